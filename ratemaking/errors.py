"""The exceptions that a calculation raises when it cannot produce a result."""


class CannotCalculate(Exception):
    """An input is missing or unusable. The message names it, for the person who can supply it."""


class BadNotation(CannotCalculate, ValueError):
    """A tariff's term cannot be read, or contradicts another. The message says how to write it."""


class InputNeeded(CannotCalculate):
    """A bill needs something more of the customer. `name` is the field of `Usage` that gives it."""

    def __init__(self, name: str, message: str) -> None:
        super().__init__(message)
        self.name = name
