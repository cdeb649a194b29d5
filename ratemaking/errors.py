"""How a calculation declines to give a result."""


class CannotCalculate(Exception):
    """An input is missing or unusable. The message names it, for the person who can supply it."""
