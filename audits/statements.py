"""A finding as it reads: its words with their figures filled in, and its schedule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from audits.live_figures import with_figures
from common.months import month_name
from ratemaking.aca.results import COMBINED, AuditResult, DivisionResult, Kind
from ratemaking.notation import written
from ratemaking.steps import Step


@dataclass(frozen=True)
class Cell:
    """A figure as written, and the key of its step. Blank where there is no such figure."""

    text: str = ""
    key: str = ""


@dataclass(frozen=True)
class Line:
    label: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Statement:
    title: str
    exception: str
    discussion: str
    amount: Decimal
    amount_key: str
    headings: tuple[str, ...]
    lines: tuple[Line, ...]

    @property
    def effect(self) -> str:
        return effect_of(self.amount)


def effect_of(amount: Decimal) -> str:
    return "No effect" if not amount else "Over-recovery" if amount < 0 else "Under-recovery"


def statement(kind: Kind, exception: str, discussion: str, result: AuditResult) -> Statement:
    amount = result.figure(COMBINED, "finding", kind)
    headings = ("As filed", "Should be", "Effect")
    return Statement(
        title=kind.label,
        exception=with_figures(exception, result.workpaper),
        discussion=with_figures(discussion, result.workpaper),
        amount=amount.value,
        amount_key=amount.key,
        headings=_BILLING_HEADINGS if kind is Kind.BILLING else headings,
        lines=tuple(
            line for division in result.divisions for line in _lines(kind, division, result)
        ),
    )


_BILLING_HEADINGS = ("PGA billed", "PGA in tariff", "ACA billed", "ACA in tariff")
_BILLING_FIGURES = ("filed.pga_rate", "tariff.pga_rate", "filed.aca_rate", "tariff.aca_rate")
_WHOLE_PERIOD = {Kind.OPENING_BALANCE: "beginning", Kind.INTEREST: "interest"}


def _lines(kind: Kind, division: DivisionResult, result: AuditResult) -> Iterator[Line]:
    if not (finding := division.finding(kind)):
        return
    if line := _WHOLE_PERIOD.get(kind):
        sides = ("filed", "audited", "difference")
        yield _line(division.name, *(result.figure(division.key, side, line) for side in sides))
        return
    for month in finding.months:
        label = f"{division.name}, {month_name(month)}"
        if kind is Kind.BILLING:
            yield _line(label, *(result.get(division.key, month, f) for f in _BILLING_FIGURES))
        else:
            yield from _corrections(label, kind, division, month, result)


def _corrections(
    label: str, kind: Kind, division: DivisionResult, month: date, result: AuditResult
) -> Iterator[Line]:
    """A correction's inputs are the right figures, then the wrong ones that they replace."""
    correction = result.figure(division.key, month, "correction", kind)
    inputs = result.workpaper.inputs_of(correction)
    right, wrong = inputs[: len(inputs) // 2], inputs[len(inputs) // 2 :]
    if kind is Kind.RECOVERY:  # Recoveries are subtracted, so their correction is turned round.
        right, wrong = wrong, right
    for filed, due in zip(wrong, right, strict=True):
        which = f", {filed.key.rpartition('.')[2]} balance" if kind is Kind.ARITHMETIC else ""
        yield _line(label + which, filed, due, correction if filed is wrong[-1] else None)


def _line(label: str, *steps: Step | None) -> Line:
    cells = (Cell(written(s.value, s.unit, symbol=False), s.key) if s else Cell() for s in steps)
    return Line(label, tuple(cells))
