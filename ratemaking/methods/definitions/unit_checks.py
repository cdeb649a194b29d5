"""Warnings of formulas whose units do not agree, such as dollars added to a rate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from ratemaking.methods.definitions.faults import Fault, Span
from ratemaking.methods.definitions.plan import plan_of
from ratemaking.methods.definitions.references import is_account
from ratemaking.methods.definitions.structure import Definition, StepSpec
from ratemaking.methods.definitions.syntax import (
    COMPARISONS,
    Call,
    Chain,
    Name,
    Negation,
    Node,
    Number,
    written_number,
)
from ratemaking.methods.definitions.units import Dimension, dimension_of, is_percent

# Beyond this, a unit is no longer followed through a formula.
_MOST_BITS = 200
_HIGHEST_POWER = 4
_HUNDREDS = (Fraction(100), Fraction(1, 100), Fraction(1, 1200))
_PERCENT = (
    "A figure in % already counts as its hundredth part (5% is 0.05), and a step in % shows 0.05 "
    "as 5%. Remove the 100, or the result will be wrong by a factor of 100."
)
_ANNUAL = (
    "This appears to be a monthly rate. ROLLFORWARD takes the annual rate and divides it by 12 "
    "itself, so the interest would be a twelfth of what is meant."
)


@dataclass(frozen=True)
class _Kind:
    """What is known of the unit of a part of a formula."""

    # None for a number that is written out, which takes the unit of whatever it is added to.
    dimension: Dimension | None = None
    written: str = ""
    # The product of the written numbers that could convert a unit, as 100 turns dollars to cents.
    factor: Fraction = Fraction(1)
    has_percent: bool = False
    # The unit cannot be told, or has already drawn a warning.
    unknown: bool = False

    @classmethod
    def of(cls, unit: str) -> "_Kind":
        return cls(dimension_of(unit), unit, has_percent=is_percent(unit))

    @property
    def sizes(self) -> set[Fraction]:
        size = (self.dimension or Dimension()).size
        return {size / self.factor, size}

    def __str__(self) -> str:
        dimension = self.dimension or Dimension()
        if self.written or dimension.powers:
            return f"in {self.written or dimension}"
        return str(dimension)


_UNKNOWN = _Kind(unknown=True)


def definition_warnings(definition: Definition) -> list[Fault]:
    """List the places where units do not agree. A method with warnings can still be run."""
    steps = [each for block in plan_of(definition) for each in block.steps]
    kinds = {("", key): _Kind.of(spec.unit) for key, spec in definition.inputs.items()}
    for name, table in definition.tables.items():
        kinds |= {(name, key): _Kind.of(spec.unit) for key, spec in table.columns.items()}
    for step, tree in steps:
        kinds[step.each, step.key] = _Kind.of(step.unit) if step.unit else _UNKNOWN
        if is_account(tree, with_interest=True):
            kinds[step.each, step.interest_key] = kinds[step.each, step.key]
    warnings: list[Fault] = []
    for step, tree in steps:
        found = _Checker(step, kinds, warnings).result(tree)
        if not step.unit:
            kinds[step.each, step.key] = found
    return warnings


@dataclass(frozen=True)
class _Checker:
    step: StepSpec
    kinds: dict[tuple[str, str], _Kind]
    warnings: list[Fault]

    def result(self, tree: Node) -> _Kind:
        found, stated = self._kind(tree), _Kind.of(self.step.unit)
        if not self.step.unit or found.unknown:
            return found
        if difference := _difference(found, stated):
            words = f"The result is {found}, but the step's unit is {self.step.unit}."
            return self._warn(tree.span, words + difference.rstrip())
        if stated.has_percent and found.factor == 100:
            return self._warn(tree.span, _PERCENT)
        scale = max(found.factor, 1 / found.factor)
        if scale in (100, 1000) and found.dimension == stated.dimension != Dimension():
            words = f"This needs no conversion to {self.step.unit}, but a number in it changes it"
            return self._warn(tree.span, f"{words} by a factor of {scale}.")
        if stated.has_percent and written_number(tree) and not found.has_percent:
            return self._warn(tree.span, "Write a percentage with its sign: 5% and not 5.")
        return stated

    def _warn(self, span: Span, message: str) -> _Kind:
        self.warnings.append(Fault.in_formula(self.step, span, message))
        return _UNKNOWN

    def _kind(self, node: Node) -> _Kind:
        if isinstance(node, Number):
            converts = not node.is_percent and (_is_power_of_ten(node) or node.value == 1200)
            return _Kind(
                factor=Fraction(node.value if converts else 1), has_percent=node.is_percent
            )
        if isinstance(node, Name):
            own = self.kinds.get((node.table or self.step.each, node.key))
            return own or self.kinds["", node.key]
        if isinstance(node, Negation):
            return self._kind(node.operand)
        if isinstance(node, Call):
            return self._call(node)
        sign, operands = node.rest[0][0], [node.first, *(operand for _, operand in node.rest)]
        if sign in ("*", "/"):
            return self._product(node)
        if sign == "^":
            return self._power(operands)
        alike = self._alike(operands, "compared with" if sign in COMPARISONS else "combined with")
        return _Kind() if sign in COMPARISONS else alike

    def _call(self, call: Call) -> _Kind:
        arguments = call.arguments
        if call.name in ("AND", "OR", "NOT", "COUNT"):
            for each in arguments:
                self._kind(each)
            return _Kind()
        if call.name == "IF":
            self._kind(arguments[0])
            return self._alike(arguments[1:], "the alternative to")
        if call.name == "ROLLFORWARD":
            for rate in arguments[3:]:
                kind = self._kind(rate)
                if not (kind.has_percent or kind.unknown or written_number(rate) == 0):
                    self._warn(rate.span, "The interest rate should be in %, such as 5% for 0.05.")
                elif _is_monthly(rate, kind):
                    self._warn(rate.span, _ANNUAL)
            return self._alike(arguments[:3], "combined with")
        verb = "compared with" if call.name in ("MIN", "MAX") else "combined with"
        return self._alike(arguments[:1] if call.name == "ROUND" else arguments, verb)

    def _alike(self, nodes: Sequence[Node], verb: str) -> _Kind:
        kinds = [self._kind(node) for node in nodes]
        if any(kind.unknown for kind in kinds):
            return _UNKNOWN
        known = [kind for kind in kinds if kind.dimension]
        if not known:
            return _Kind(has_percent=any(kind.has_percent for kind in kinds))
        first = known[0]
        in_percent = any(is_percent(kind.written) for kind in known)
        for node, kind in zip(nodes, kinds, strict=True):
            if difference := _difference(kind, first):
                words = f"This is {kind}, but it is {verb} a figure that is {first}."
                return self._warn(node.span, words + difference.rstrip())
            number = abs(written_number(node) or Decimal(0))
            if in_percent and number > 1 and not kind.has_percent:
                words = f"This is {verb} a percentage, and counts as {number * 100:,f}%."
                return self._warn(node.span, f"{words} Write it with a % sign if that is meant.")
        # A figure that was not multiplied shows which unit the others were converted to.
        return next((kind for kind in known if kind.factor == 1), first)

    def _product(self, chain: Chain) -> _Kind:
        kinds = [(1, self._kind(chain.first))]
        kinds += [(1 if sign == "*" else -1, self._kind(node)) for sign, node in chain.rest]
        dimension, factor = Dimension(), Fraction(1)
        for power, kind in kinds:
            dimension = dimension.times(kind.dimension or Dimension(), power)
            factor *= kind.factor**power
            if kind.unknown or _is_unwieldy(dimension.size) or _is_unwieldy(factor):
                return _UNKNOWN
        has_percent = any(kind.has_percent for _, kind in kinds)
        measured = [kind for _, kind in kinds if kind.dimension]
        target = dimension_of(self.step.unit)
        is_conversion = dimension.size != 1 or (dimension.powers and target.size != 1)
        if has_percent and factor in _HUNDREDS and measured and not is_conversion:
            return self._warn(chain.span, _PERCENT)
        same = (k.written for p, k in kinds if p == 1 and k.dimension == dimension and factor == 1)
        return _Kind(dimension if measured else None, next(same, ""), factor, has_percent)

    def _power(self, operands: Sequence[Node]) -> _Kind:
        base, *_ = [self._kind(node) for node in operands]
        if base.unknown or not base.dimension or base.dimension == Dimension():
            return replace(base, factor=Fraction(1), written="", has_percent=False)
        power = written_number(operands[1])
        if len(operands) > 2 or power is None or power % 1 or abs(power) > _HIGHEST_POWER:
            return _UNKNOWN
        dimension = Dimension().times(base.dimension, int(power))
        return _UNKNOWN if _is_unwieldy(dimension.size) else _Kind(dimension)


def _difference(found: _Kind, wanted: _Kind) -> str:
    """Give nothing if the units agree, and otherwise a space and any advice."""
    if not found.dimension or not wanted.dimension:
        return ""
    if found.dimension.powers != wanted.dimension.powers:
        return " "
    if found.sizes & wanted.sizes:
        return ""
    ratio = found.dimension.size / found.factor / (wanted.dimension.size / wanted.factor)
    verb, by = ("Multiply", ratio) if ratio > 1 else ("Divide", 1 / ratio)
    return f" {verb} it by {by} to convert it."


def _is_monthly(rate: Node, kind: _Kind) -> bool:
    """Tell whether an interest rate is stated by the month, or has been divided by 12."""
    divisors = (n for sign, n in rate.rest if sign == "/") if isinstance(rate, Chain) else ()
    if isinstance(rate, Name):
        return "month" in kind.written.casefold()
    return any(written_number(each) == 12 for each in divisors)


def _is_power_of_ten(number: Number) -> bool:
    return number.value.normalize().as_tuple().digits == (1,)


def _is_unwieldy(value: Fraction) -> bool:
    return max(value.numerator, value.denominator).bit_length() > _MOST_BITS
