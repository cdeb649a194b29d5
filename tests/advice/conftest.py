from tests.tariffs.desk import ca, ny  # noqa: F401
