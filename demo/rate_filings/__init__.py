"""The demonstration's rate filings."""

from demo.stage import Stage


def build(stages: dict[str, Stage]) -> None:
    pass
