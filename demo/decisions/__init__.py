"""The demonstration's decisions."""

from demo.stage import Stage


def build(stages: dict[str, Stage]) -> None:
    pass
