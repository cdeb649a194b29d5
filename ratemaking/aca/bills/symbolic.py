"""Runs the billing engine on a bill whose usage is not yet known, and so writes it as SQL.

A figure is a whole number in SQL times an exact fraction, so the query divides only to round, and
agrees with the engine to the cent. The numbers that depend on the dates become columns `k0`, `k1`
and so on. Most of a register's billing periods therefore share one query.
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm

from ratemaking.billing.arithmetic import Arithmetic
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Source, Unit
from ratemaking.terms import in_units_of


@dataclass(frozen=True)
class Symbol:
    """The value of `sql` times `scale`. With no SQL, it is `scale` itself."""

    writer: "SqlWriter"
    scale: Fraction
    sql: str = ""

    def __add__(self, other: "Symbol") -> "Symbol":
        if not (self.sql or other.sql):
            return Symbol(self.writer, self.scale + other.scale)
        return self.writer.combine("({} + {})", self, other)

    def __sub__(self, other: "Symbol") -> "Symbol":
        return self + other * -1

    def __mul__(self, other: "Symbol | int") -> "Symbol":
        if isinstance(other, int):
            return Symbol(self.writer, self.scale * other, self.sql)
        sql = " * ".join(filter(None, (self.sql, other.sql)))
        return Symbol(self.writer, self.scale * other.scale, sql)

    def __truediv__(self, other: "Symbol | int") -> "Symbol":
        if isinstance(other, int):
            return Symbol(self.writer, self.scale / other, self.sql)
        if other.sql:
            raise CannotCalculate("The tariff divides by a figure that differs from bill to bill.")
        return Symbol(self.writer, self.scale / other.scale, self.sql)


class SqlWriter(Arithmetic[Symbol]):
    """An arithmetic that writes SQL.

    `unknowns` are the inputs that are columns, each with the amount that 1 in its column means.
    """

    def __init__(self, unknowns: dict[str, Fraction]) -> None:
        self.unknowns = unknowns
        self.zero = Symbol(self, Fraction(0))
        self.constants: list[int] = []
        # Column `s0` and those after it, each of which may use those before.
        self.steps: list[str] = []
        # A bill can be priced only where each of these is zero.
        self.guards: list[str] = []

    def given(
        self, key: str, label: str, value: Decimal | int, source: Source, unit: Unit
    ) -> Symbol:
        if key in self.unknowns:
            return Symbol(self, self.unknowns[key], f'"{key}"')
        return Symbol(self, Fraction(value))

    def named(self, key: str, label: str, figure: Symbol, unit: Unit) -> Symbol:
        return figure

    def rounded(self, key: str, label: str, figure: Symbol, unit: Unit, places: int) -> Symbol:
        last_place = Fraction(1, 10**places)
        if not figure.sql:
            return Symbol(self, in_units_of(figure.scale, places) * last_place)
        above, below = map(self.constant, (figure.scale / last_place).as_integer_ratio())
        number = self._step(f"{figure.sql} * {above}")
        # DuckDB's `//` truncates toward zero, so this rounds half away from it.
        half_up = f"(2 * {number} + sign({number}) * {below}) // (2 * {below})"
        return Symbol(self, last_place, self._step(half_up))

    def lower(self, first: Symbol, second: Symbol) -> Symbol:
        if not (first.sql or second.sql):
            return Symbol(self, min(first.scale, second.scale))
        return self.combine("least({}, {})", first, second)

    def greater(self, first: Symbol, second: Symbol) -> Symbol:
        if not (first.sql or second.sql):
            return Symbol(self, max(first.scale, second.scale))
        return self.combine("greatest({}, {})", first, second)

    def is_zero(self, figure: Symbol) -> bool:
        return not figure.scale

    def forbid(self, figure: Symbol, message: str) -> None:
        if figure.sql:
            self.guards.append(figure.sql)
        else:
            super().forbid(figure, message)

    def constant(self, number: int) -> str:
        """Record a number that depends on the billing period, and return its column's name."""
        self.constants.append(number)
        return f"k{len(self.constants) - 1}"

    def counted(self, figure: Symbol, unit: Fraction) -> str:
        """Write how many of `unit` a figure is, which must be a whole number of them."""
        factor = self.constant(int(figure.scale / unit))
        return f"{figure.sql} * {factor}" if figure.sql else factor

    def combine(self, pattern: str, first: Symbol, second: Symbol) -> Symbol:
        """Put two figures in a common unit, and join them with the SQL in `pattern`."""
        (a, b), (c, d) = first.scale.as_integer_ratio(), second.scale.as_integer_ratio()
        unit = Fraction(gcd(a, c) or 1, lcm(b, d))
        sql = pattern.format(self.counted(first, unit), self.counted(second, unit))
        return Symbol(self, unit, sql)

    def _step(self, sql: str) -> str:
        self.steps.append(sql)
        return f"s{len(self.steps) - 1}"
