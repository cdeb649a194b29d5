"""The text of a finding with its figures filled in, and its supporting schedule."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from audits.account_names import heading_of
from audits.bill_tables import bill_tables
from audits.direction_fields import with_direction_fields
from audits.live_figures import with_figures, with_own_amount
from common.months import month_name
from common.wording import listed
from ratemaking.aca.billing import rate_names
from ratemaking.aca.explanations import in_sentence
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
    # The months in which customers' bills were wrong.
    bill_lines: tuple[Line, ...] = ()

    @property
    def effect(self) -> str:
        return effect_of(self.amount)

    @property
    def headed_lines(self) -> list[tuple[str, list[tuple[str, Cell]]]]:
        """Each figure with its heading, which a narrow screen shows beside it."""
        return [(x.label, list(zip(self.headings, x.cells, strict=True))) for x in self.lines]


def effect_of(amount: Decimal) -> str:
    """Name the effect of an amount as the report's summary of findings does."""
    return "No effect" if not amount else "Over-recovery" if amount < 0 else "Under-recovery"


def statement(kind: Kind, exception: str, discussion: str, result: AuditResult) -> Statement:
    """Fill in the text of a computed finding, and build its schedule from the result."""
    amount = result.figure(COMBINED, "finding", kind)
    headings = ("As filed", "Should be", "Effect")

    def filled(text: str) -> str:
        text = with_own_amount(with_direction_fields(text, kind, amount.key), amount)
        return with_figures(text, result.workpaper)

    return Statement(
        title=result.label(kind),
        exception=filled(exception),
        discussion=filled(discussion),
        amount=amount.value,
        amount_key=amount.key,
        headings=tuple(_billing_columns(result).values()) if kind is Kind.BILLING else headings,
        lines=tuple(
            line for division in result.divisions for line in _lines(kind, division, result)
        ),
        bill_lines=tuple(_bill_lines(result)) if kind is Kind.BILLING else (),
    )


def own_statement(
    key: str, title: str, exception: str, discussion: str, result: AuditResult
) -> Statement:
    """Fill in the text of an auditor's own finding. A non-monetary one has no schedule."""
    amount = result.get(COMBINED, "adjustment", key)
    return Statement(
        title=title,
        exception=with_figures(with_own_amount(exception, amount), result.workpaper),
        discussion=with_figures(with_own_amount(discussion, amount), result.workpaper),
        amount=amount.value if amount else Decimal(0),
        amount_key=amount.key if amount else "",
        headings=("Effect",),
        lines=tuple(
            _line(f"{heading_of(division)}, {month_name(month)}", step)
            for division in result.divisions
            for month in result.months
            if (step := result.get(division.key, month, "adjustment", key))
        ),
    )


def months_off_tariff(division: DivisionResult, result: AuditResult) -> tuple[date, ...]:
    """List the months in which the ledger's own rates, and not just some bills, were incorrect."""

    def differs(month: date, rate: str) -> bool:
        billed, due = (result.get(division.key, month, side, rate) for side in ("filed", "tariff"))
        return bool(billed and due and billed.value != due.value)

    finding = division.finding(Kind.BILLING)
    months = finding.months if finding else ()
    return tuple(
        m for m in months if any(differs(m, rate) for rate in rate_names(result.definition))
    )


def tariff_lag(result: AuditResult) -> str:
    """Say that the rates billed were tested against an order. Blank if the tariff showed it."""
    if not (orders := result.orders_ahead_of_tariff):
        return ""
    return (
        "The tariff on file does not reflect the factor that was ordered, so Staff tested the "
        f"rates billed against the {listed(orders)}."
    )


def rate_authority(result: AuditResult) -> str:
    """Name what a wrong rate violates. A company that bills a lagging tariff violates the order."""
    lags = bool(result.orders_ahead_of_tariff)
    return "the order or tariff that set the rate" if lags else "the tariff"


def _bill_lines(result: AuditResult) -> Iterator[Line]:
    for table in bill_tables(result):
        for row in table.errors:
            yield _line(f"{table.name}, {row.label}", *row.figures)


def _billing_columns(result: AuditResult) -> dict[str, str]:
    """The heading of each figure, with the two rates' sum only where a ledger gives just that."""
    has_sum = any(key.endswith(".filed.billed_rate") for key in result.workpaper.steps)
    due = "authorized" if result.orders_ahead_of_tariff else "in tariff"
    return {
        f"{side}.{rate}": f"{name} {words}"
        for rate, name in rate_names(result.definition).items()
        if has_sum or rate != "billed_rate"
        for side, words in (("filed", "billed"), ("tariff", due))
    }


_WHOLE_PERIOD = {Kind.OPENING_BALANCE: "beginning", Kind.INTEREST: "interest"}


def _lines(kind: Kind, division: DivisionResult, result: AuditResult) -> Iterator[Line]:
    if not (finding := division.finding(kind)):
        return
    if line := _WHOLE_PERIOD.get(kind):
        sides = ("filed", "audited", "difference")
        yield _line(
            heading_of(division), *(result.figure(division.key, side, line) for side in sides)
        )
        if kind is Kind.OPENING_BALANCE:
            yield from _reversals(division, result)
        return
    for month in months_off_tariff(division, result) if kind is Kind.BILLING else finding.months:
        label = f"{heading_of(division)}, {month_name(month)}"
        if kind is Kind.BILLING:
            yield _line(
                label, *(result.get(division.key, month, f) for f in _billing_columns(result))
            )
        else:
            yield from _corrections(label, kind, division, month, result)


def _reversals(division: DivisionResult, result: AuditResult) -> Iterator[Line]:
    """The entries by which the ledger booked the last audit's correction late."""
    for month in result.months:
        for line in result.definition.lines:
            if reversal := result.get(division.key, month, "reversed", line.key):
                label = f"{heading_of(division)}, {month_name(month)}, {in_sentence(line.label)}"
                sides = (result.get(division.key, month, s, line.key) for s in ("filed", "audited"))
                yield _line(label, *sides, reversal)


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
