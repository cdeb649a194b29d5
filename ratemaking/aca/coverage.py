"""Divides an audited ending balance into what was tested and what was not.

Every figure here is an effect on the balance. For each line, and for `ending` as their sum:
`effect.<line>` = `tested.<line>` + `by_hand.<line>` + `not_tested.<line>`. What was not tested is
also listed by its cause, as `untested.<item>`. Amounts of opposite sign can cancel, so
`untested_gross` and `passed_gross` add them without regard to sign.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from ratemaking.aca.definitions import COST, RECOVERED, Definition, Line
from ratemaking.aca.explanations import in_sentence
from ratemaking.aca.inputs import Vouching
from ratemaking.aca.results import Untested
from ratemaking.aca.sheet import Sheet, found
from ratemaking.steps import Step
from ratemaking.terms import Term, net

ALLOCATED, BEYOND_INVOICED, CYCLE_BILLING = "allocated", "beyond-invoiced", "cycle-billing"
# The line for what a footing error or rounding, left as filed, adds to the balance.
LEFT_AS_FILED = "left-as-filed"
SHARES = {
    "effect": "effect on the balance",
    "tested": "tested by the recalculation",
    "by_hand": "vouched manually",
    "not_tested": "not tested",
}
TOTALS = {
    "untested_gross": "Entries not tested, without regard to sign",
    "passed": "Differences passed as within tolerance, net",
    "passed_gross": "Differences passed as within tolerance, without regard to sign",
}


@dataclass(frozen=True)
class _Gap:
    """An amount of one month that the recalculation could not test."""

    item: str
    line: str
    label: str
    reason: str
    amount: Term


def line_labels(definition: Definition) -> dict[str, str]:
    """Label the lines into which a balance is divided, by key."""
    labels = definition.line_labels
    ending = labels.pop("ending")
    return labels | {LEFT_AS_FILED: "Footing differences left as filed", "ending": ending}


def combined_labels(definition: Definition, items: Mapping[str, str]) -> dict[str, str]:
    """Label the figures that add up across accounts. `items` labels the causes."""
    return (
        {
            f"{share}.{line}": f"{label}, {words}"
            for line, label in line_labels(definition).items()
            for share, words in SHARES.items()
        }
        | {f"untested.{item}": f"{label}, not tested" for item, label in items.items()}
        | TOTALS
    )


def divide_balance(
    account: Sheet,
    months: Mapping[date, Sheet],
    vouched: Sequence[Vouching],
    no_invoices: str,
    *,
    is_shared: bool = False,
) -> tuple[Untested, ...]:
    """Write the figures, once the account is audited, and list what remains untested."""
    paper, sheets = account.paper, list(months.values())
    supported = {(each.item, each.month, Fraction(each.amount)) for each in vouched}
    by_line: dict[tuple[str, str], list[Step]] = {}
    by_item: dict[str, tuple[_Gap, dict[date, Step]]] = {}
    for month, sheet in months.items():
        gaps = [*_opening(account)] if sheet is sheets[0] else []
        for gap in (*gaps, *_gaps(sheet, no_invoices, is_shared)):
            if not gap.amount.value:
                continue
            if (gap.item, month, gap.amount.value) in supported:
                share, place = "by_hand", (f"vouched.{gap.item}", f"{gap.label}, vouched manually")
            else:
                share, place = "not_tested", (f"untested.{gap.item}", f"{gap.label}, not tested")
            step = paper.compute(*sheet.at(*place), gap.amount)
            by_line.setdefault((share, gap.line), []).append(step)
            if share == "not_tested":
                by_item.setdefault(gap.item, (gap, {}))[1][month] = step

    _write_lines(account, by_line)
    for item, (gap, steps) in by_item.items():
        place = account.at(f"untested.{item}", f"{gap.label}, not tested")
        paper.total(*place, list(steps.values()), note=gap.reason)
    _gross(account, "untested_gross", [s for _, own in by_item.values() for s in own.values()])
    passed = [*found(sheets, "passed.cost"), *found(sheets, "passed.recovery")]
    passed += found([account], "passed.rounding")
    paper.total(*account.at("passed", TOTALS["passed"]), passed)
    _gross(account, "passed_gross", passed)
    return tuple(
        Untested(item, gap.line, gap.label, gap.reason, tuple(steps))
        for item, (gap, steps) in by_item.items()
    )


def _write_lines(account: Sheet, amounts: Mapping[tuple[str, str], list[Step]]) -> None:
    paper, labels = account.paper, line_labels(account.definition)
    signs = {line.key: line.sign for line in account.definition.lines}

    def place(share: str, line: str) -> tuple[str, str]:
        return account.at(f"{share}.{line}", f"{labels[line]}, {SHARES[share]}")

    effects = {
        line: paper.compute(*place("effect", line), _signed(audited, signs.get(line, 1)))
        for line in labels
        if line != "ending" and (audited := account.get(f"audited.{line}"))
    }
    rest = net([Term.of(account["audited.ending"])], map(Term.of, effects.values()))
    if rest.value:
        effects[LEFT_AS_FILED] = paper.compute(*place("effect", LEFT_AS_FILED), rest)
    for line, effect in effects.items():
        others = [
            paper.total(*place(share, line), amounts[share, line])
            for share in ("by_hand", "not_tested")
            if (share, line) in amounts
        ]
        paper.total(*place("tested", line), [effect], others)
    for share in SHARES:
        parts = [step for line in effects if (step := account.get(f"{share}.{line}"))]
        paper.total(*place(share, "ending"), parts)


def _gross(account: Sheet, name: str, steps: list[Step]) -> None:
    plus, minus = [s for s in steps if s.value > 0], [s for s in steps if s.value < 0]
    account.paper.total(*account.at(name, TOTALS[name]), plus, minus)


def _signed(step: Step, sign: int) -> Term:
    return Term.of(step) if sign > 0 else net([], [Term.of(step)])


def _opening(account: Sheet) -> Iterator[_Gap]:
    if not account.get("last_audited_balance"):
        reason = "There is no audited balance for the preceding period."
        amount = Term.of(account["audited.beginning"])
        yield _Gap("beginning", "beginning", "Beginning balance", reason, amount)


def _gaps(sheet: Sheet, no_invoices: str, is_shared: bool) -> Iterator[_Gap]:
    for line in sheet.definition.lines:
        if not sheet.get(f"filed.{line.key}"):
            continue
        found_by_staff = sheet.get(f"adjusted.{line.key}")
        for gap in _gaps_in(line, sheet, no_invoices, is_shared):
            # What an auditor's own finding takes out of an amount is no longer untested.
            if found_by_staff and (found_by_staff.value < 0) != (gap.amount.value < 0):
                if abs(found_by_staff.value) < abs(gap.amount.value):
                    left = gap.amount + Term.of(found_by_staff)
                    yield _Gap(gap.item, gap.line, gap.label, gap.reason, left)
                found_by_staff = None
            else:
                yield gap


def _gaps_in(line: Line, sheet: Sheet, no_invoices: str, is_shared: bool) -> Iterator[_Gap]:
    """What the month's tests leave of a line, before the auditors' own findings."""
    key, amount = line.key, _signed(sheet[f"filed.{line.key}"], line.sign)
    if key == RECOVERED:
        if not sheet.get("recomputed_recovery"):
            yield _Gap(key, key, line.label, "The ledger does not report the rates billed.", amount)
        elif blend := sheet.get("cycle_billing"):
            reason = (
                "The recoveries fall between the amounts calculated at the old rates and at the "
                "new rates, which is consistent with cycle billing. Only the billing records can "
                "show the exact amount."
            )
            label = "Recoveries attributed to cycle billing"
            yield _Gap(CYCLE_BILLING, key, label, reason, Term.of(blend))
    elif line.invoiced:
        if key == COST and (beyond := sheet.get("beyond_invoiced")):
            reason = (
                "The ledger's cost differs from its own invoiced cost in most months, which may "
                "reflect storage activity. The difference cannot be agreed to invoices."
            )
            label = f"{line.label} above or below the invoiced cost"
            yield _Gap(BEYOND_INVOICED, key, label, reason, Term.of(beyond))
            amount -= Term.of(beyond)
        for name in ("correction.invoice", "correction.allocation") if key == COST else ():
            amount = net([amount, *map(Term.of, found([sheet], name))], [])
        if not sheet.get("invoices"):
            yield _Gap(key, key, line.label, f"{no_invoices[0].upper()}{no_invoices[1:]}.", amount)
        elif is_shared and not sheet.get("filed.system_usage"):
            reason = (
                "The system also serves another state, and the ledger does not report total "
                "system usage. The invoices alone do not establish this state's share of the cost."
            )
            item = ALLOCATED if key == COST else f"{ALLOCATED}-{key}"
            yield _Gap(item, key, f"Allocated {in_sentence(line.label)}", reason, amount)
    elif not sheet.get(f"reversed.{key}"):
        credited = map(Term.of, found([sheet], f"credited.{key}"))
        reason = "The entries were not agreed to any supporting document."
        yield _Gap(key, key, line.label, reason, net([amount], credited))
