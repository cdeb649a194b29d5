"""The functions that a formula may call."""

from dataclasses import dataclass

MOST_ARGUMENTS = 50


@dataclass(frozen=True)
class Function:
    usage: str
    meaning: str
    fewest: int = 1
    most: int = 1
    # It takes whole columns as well as single figures.
    aggregate: bool = False


def _aggregate(name: str, meaning: str) -> Function:
    return Function(f"{name}(table.column, …)", meaning, most=MOST_ARGUMENTS, aggregate=True)


FUNCTIONS = {
    "SUM": _aggregate("SUM", "The sum of the columns and figures."),
    "AVERAGE": _aggregate("AVERAGE", "The mean of the columns and figures."),
    "MIN": _aggregate("MIN", "The lowest of the columns and figures."),
    "MAX": _aggregate("MAX", "The highest of the columns and figures."),
    "COUNT": Function("COUNT(table.column)", "The number of rows."),
    "FIRST": Function("FIRST(table.column)", "The column's figure in the first row."),
    "LAST": Function("LAST(table.column)", "The column's figure in the last row."),
    "ABS": Function("ABS(figure)", "The figure without its sign."),
    "ROUND": Function("ROUND(figure, places)", "The figure, rounded half away from zero.", 2, 2),
    "IF": Function(
        "IF(condition, then, otherwise)", "One figure if true, and the other if false.", 3, 3
    ),
    "AND": Function("AND(condition, …)", "True if every condition is true.", most=MOST_ARGUMENTS),
    "OR": Function("OR(condition, …)", "True if any condition is true.", most=MOST_ARGUMENTS),
    "NOT": Function("NOT(condition)", "True if the condition is false."),
    "PREVIOUS": Function(
        "PREVIOUS(column, value in the first row)", "The column's figure in the row above.", 2, 2
    ),
    "ROLLFORWARD": Function(
        "ROLLFORWARD(opening balance, additions, deductions, annual interest rate)",
        "An account's closing balance in each month, with interest on the average balance.",
        3,
        4,
    ),
}
