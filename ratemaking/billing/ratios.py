"""An exact ratio that is never reduced, which makes it several times quicker than a `Fraction`.

A bill rounds each line after a few operations, so its terms have no time to grow.
"""

from decimal import Decimal

from ratemaking.terms import nearest


class Ratio:
    __slots__ = ("above", "below")

    def __init__(self, above: int, below: int = 1) -> None:
        """Make the ratio `above / below`. `below` must be positive."""
        self.above, self.below = above, below

    def __add__(self, other: "Ratio") -> "Ratio":
        if self.below == other.below:
            return Ratio(self.above + other.above, self.below)
        return Ratio(self.above * other.below + other.above * self.below, self.below * other.below)

    def __sub__(self, other: "Ratio") -> "Ratio":
        return Ratio(self.above * other.below - other.above * self.below, self.below * other.below)

    def __mul__(self, other: "Ratio | int") -> "Ratio":
        if isinstance(other, int):
            return Ratio(self.above * other, self.below)
        return Ratio(self.above * other.above, self.below * other.below)

    def __truediv__(self, other: "Ratio | int") -> "Ratio":
        above, below = other.as_integer_ratio()
        sign = -1 if above < 0 else 1
        return Ratio(sign * self.above * below, sign * self.below * above)

    def __lt__(self, other: "Ratio") -> bool:
        return self.above * other.below < other.above * self.below

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and not (self - other).above

    def __hash__(self) -> int:
        return hash(self.above / self.below)

    def as_integer_ratio(self) -> tuple[int, int]:
        return self.above, self.below

    def as_decimal(self, places: int) -> Decimal:
        """Round it half away from zero."""
        return Decimal(f"{self.rounded(places).above}e-{places}")

    def rounded(self, places: int) -> "Ratio":
        scale = 10**places
        if self.below == scale:
            return self
        return Ratio(nearest(self.above * scale, self.below), scale)
