"""Which database a command met, and what an operator must do about its error."""

from django.db import DatabaseError, connection

from config.migrating import is_migrated


def database_name() -> str:
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return str(name)
    return f"{name} on {connection.settings_dict['HOST'] or 'this machine'}"


def database_trouble() -> str:
    """Blank if the database answers and is up to date, so that the fault lies elsewhere."""
    connection.close()
    try:
        migrated = is_migrated()
    except DatabaseError as error:
        cause = str(error).strip().partition("\n")[0]
        setting = "TRUEUP_DATA" if connection.vendor == "sqlite" else "DATABASE_URL"
        return f"The database {database_name()} cannot be used: {cause}\nCheck {setting}."
    if migrated:
        return ""
    return (
        f"The database {database_name()} is empty, or older than this version. If it is the one "
        "you mean, start the web server or run `trueup migrate`. If not, set DATABASE_URL or "
        "TRUEUP_DATA as the site has them."
    )
