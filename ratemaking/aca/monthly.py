"""One month's activity: as filed, and as it should have been.

Where a test finds a fault, the month gets a figure `correction.<kind>`: the fault's effect on
the ending balance. A difference within tolerance gets the figure `passed.<test>` instead.
"""

from collections.abc import Collection, Mapping, Sequence

from ratemaking.aca import formulas
from ratemaking.aca.definitions import COST, RECOVERED, Definition
from ratemaking.aca.differences import (
    PASSED,
    WITHDRAWN,
    correct,
    standing,
    within_tolerance,
)
from ratemaking.aca.explanations import in_sentence
from ratemaking.aca.inputs import Adjustment, AuditInputs, Invoice, LedgerMonth
from ratemaking.aca.recoveries import audit_recovery as audit_recovery
from ratemaking.aca.results import Kind
from ratemaking.aca.sheet import Sheet, found, keys_for
from ratemaking.steps import Step, Unit
from ratemaking.terms import Term


def enter_filed(sheet: Sheet, row: LedgerMonth, without: Collection[str] = ()) -> dict[str, Sheet]:
    """Write the month's figures as filed, except those named in `without`.

    Returns the sheet of each class, where the month has a row for each.
    """
    keys = keys_for((each.name for each in row.classes), "unnamed")
    classes = {name: sheet.part(f"class.{key}", name) for name, key in keys.items()}
    for name, (label, unit) in _columns(sheet.definition).items():
        if name in without:
            continue
        place = f"filed.{name}", f"{label}, as filed"
        parts = [
            classes[each.name].take(*place, each.figures[name], unit)
            for each in row.classes
            if name in each.figures
        ]
        given = row.figure(name)
        if parts and unit in (Unit.MONEY, Unit.VOLUME):
            sheet.paper.total(*sheet.at(*place), parts)
        elif parts and (given or unit is Unit.PERCENT):
            sheet.paper.carry(*sheet.at(*place), parts[0])
        elif given:
            sheet.take(*place, given, unit)
    return classes


def enter_adjustments(sheet: Sheet, adjustments: list[Adjustment]) -> list[Step]:
    """Write each of the month's own findings, and as `adjusted.<line>` their sum on each line.

    Returns what joins the cost line.
    """
    by_line: dict[str, list[Step]] = {}
    for key, label in {each.key: each.label for each in adjustments}.items():
        name, own = f"adjustment.{key}", [each for each in adjustments if each.key == key]
        if len(own) == 1:
            parts = [sheet.take(name, label, own[0].amount)]
        else:
            parts = [sheet.take(f"{name}.{n}", label, a.amount) for n, a in enumerate(own, 1)]
            sheet.paper.total(*sheet.at(name, label), parts)
        for each, step in zip(own, parts, strict=True):
            by_line.setdefault(each.line, []).append(step)
    for line, steps in by_line.items():
        label = f"The auditors' own findings on {in_sentence(sheet.definition.line(line).label)}"
        sheet.paper.total(*sheet.at(f"adjusted.{line}", label), steps)
    return found([sheet], f"adjusted.{COST}")


def departs_from_invoiced(sheets: Sequence[Sheet]) -> bool:
    """Tell whether a one-state ledger's cost is by habit not its own invoiced cost.

    One or two differing months are errors. In most months, the cost includes something else.
    """
    pairs = [
        (invoiced.value, filed.value)
        for sheet in sheets
        if (invoiced := sheet.get("filed.invoiced_cost")) and not sheet.get("filed.system_usage")
        if (filed := invoiced_lines(sheet))
    ]
    differing = sum(invoiced != filed for invoiced, filed in pairs)
    return differing > max(2, len(pairs) / 2)


def audit_gas_cost(
    sheet: Sheet,
    invoices: Sequence[Invoice] | None,
    adjustments: list[Step],
    inputs: AuditInputs,
    *,
    departs: bool = False,
) -> None:
    """Test the lines that invoices support, and correct the cost line for any fault in them.

    `invoices` is None where none were supplied for the month, so that they go untested. With
    `departs`, what the cost has beyond the ledger's invoiced cost is left untested.
    """
    place = sheet.at("audited.gas_cost", f"{sheet.definition.line(COST).label}, audited")
    filed, invoiced = invoiced_lines(sheet), sheet.get("filed.invoiced_cost")
    if not filed:
        sheet.paper.total(*place, [sheet["filed.gas_cost"], *adjustments])
        return
    supported = None
    if invoices is not None:
        supported = sheet.get("invoices_for_cost") or invoice_total(sheet, invoices)
    two_states = sheet.get("filed.system_usage") is not None
    faults: dict[Kind, tuple[Step, Step]] = {}
    share = None

    if invoiced and two_states:
        share = _state_share(sheet, "share_of_invoiced", "State's share of invoiced cost", invoiced)
        if not within_tolerance(filed, share, inputs.rules):
            faults[Kind.ALLOCATION] = share, filed
        if supported and supported.value != invoiced.value:
            due = _state_share(sheet, "share_of_invoices", "State's share of invoices", supported)
            faults[Kind.INVOICE] = due, share
    elif invoiced and departs and not (supported and supported.value == filed.value):
        label = "Cost above or below the invoiced cost"
        sheet.paper.total(*sheet.at("beyond_invoiced", label), [filed], [invoiced])
        if supported and supported.value != invoiced.value:
            faults[Kind.INVOICE] = supported, invoiced
    elif cost := supported or invoiced:
        due = _state_share(sheet, "share_of_invoices", "State's share of invoices", cost)
        if two_states and within_tolerance(filed, due, inputs.rules):
            share = due
        elif due.value != filed.value or (invoiced and invoiced.value != cost.value):
            faults[Kind.INVOICE] = due, filed

    if share and share.value != filed.value and Kind.ALLOCATION not in faults:
        sheet.paper.total(*sheet.at("passed.cost", PASSED), [share], [filed])
    corrections = [
        correct(sheet, kind, [right], [wrong])
        for kind, (right, wrong) in faults.items()
        if kind not in inputs.withdrawn
    ]
    sheet.paper.total(
        *place,
        [sheet["filed.gas_cost"], *corrections, *adjustments],
        note=WITHDRAWN
        if len(corrections) < len(faults)
        else ""
        if faults
        else standing(share, filed),
    )


def audit_other_lines(sheet: Sheet) -> None:
    """Write the audited amount of any other line that a finding changes."""
    for line in sheet.definition.lines:
        changes = [*found([sheet], f"reversed.{line.key}"), *found([sheet], f"adjusted.{line.key}")]
        if changes and line.key not in (COST, RECOVERED):
            filed = found([sheet], f"filed.{line.key}")
            sides = ([*filed, *changes], []) if line.sign > 0 else (filed, changes)
            sheet.paper.total(*sheet.at(f"audited.{line.key}", f"{line.label}, audited"), *sides)


def audit_footing(sheet: Sheet, previous: Sheet | None, inputs: AuditInputs) -> None:
    """Test that the month foots and that it begins at the previous month's ending balance."""
    plus, minus = activity(sheet, "filed")
    footed = sheet.paper.total(
        *sheet.at("footed", "Ending balance that the filed figures add up to"),
        [sheet["filed.beginning"], *plus, *found([sheet], "filed.interest")],
        minus,
    )
    right = {"ending": footed} | ({"beginning": previous["filed.ending"]} if previous else {})
    wrong = {
        line: filed
        for line, step in right.items()
        if (filed := sheet[f"filed.{line}"]).value != step.value
    }
    if Kind.ARITHMETIC in inputs.withdrawn:
        for line, filed in wrong.items():
            place = sheet.at(f"standing.{line}", f"Error in the {line} balance")
            sheet.paper.total(*place, [filed], [right[line]], note=WITHDRAWN)
    elif wrong:
        correct(sheet, Kind.ARITHMETIC, [right[line] for line in wrong], list(wrong.values()))


def activity(sheet: Sheet, side: str) -> tuple[list[Step], list[Step]]:
    """List what adds to the balance and what takes from it, before interest.

    A line that no finding changes has no audited figure, and is used as filed.
    """
    return _by_sign(
        sheet,
        {
            f"{side if sheet.get(f'{side}.{line.key}') else 'filed'}.{line.key}": line.sign
            for line in sheet.definition.lines
        },
    )


def invoice_total(sheet: Sheet, invoices: Sequence[Invoice]) -> Step:
    """Write each of a month's invoices, and their total, unless that is done already."""
    if total := sheet.get("invoices"):
        return total
    amounts = [
        sheet.take(f"invoice.{n}", f"Invoice {each.number} from {each.supplier}", each.amount)
        for n, each in enumerate(invoices, start=1)
    ]
    return sheet.paper.total(*sheet.at("invoices", "Invoices, each counted once"), amounts)


def _columns(definition: Definition) -> dict[str, tuple[str, Unit]]:
    return {name: (label, Unit.MONEY) for name, label in definition.line_labels.items()} | {
        "sales_volume": ("Sales volume", Unit.VOLUME),
        "system_usage": ("System usage", Unit.VOLUME),
        "invoiced_cost": ("Invoiced cost", Unit.MONEY),
        "pga_rate": (f"{definition.words.cost_rate} rate billed", Unit.RATE),
        "aca_rate": (f"{definition.words.factor} rate billed", Unit.RATE),
        "billed_rate": ("Total rate billed", Unit.RATE),
        "interest_rate": ("Interest rate", Unit.PERCENT),
    }


def _by_sign(sheet: Sheet, signs: Mapping[str, int]) -> tuple[list[Step], list[Step]]:
    steps = [(step, sign) for name, sign in signs.items() if (step := sheet.get(name))]
    return [s for s, sign in steps if sign > 0], [s for s, sign in steps if sign < 0]


def invoiced_lines(sheet: Sheet) -> Step | None:
    """Net the lines that invoices support. It is None if the account has no such line."""
    if written := sheet.get("filed.invoiced_lines"):
        return written
    signs = {f"filed.{line.key}": line.sign for line in sheet.definition.lines if line.invoiced}
    if not signs:
        return None
    plus, minus = _by_sign(sheet, signs)
    if plus == [sheet["filed.gas_cost"]] and not minus:
        return plus[0]
    place = sheet.at("filed.invoiced_lines", "Cost that invoices support, as filed")
    return sheet.paper.total(*place, plus, minus)


def _state_share(sheet: Sheet, name: str, label: str, cost: Step) -> Step:
    sales, system = sheet["filed.sales_volume"], sheet.get("filed.system_usage")
    if not system:
        return cost
    return sheet.paper.compute(
        *sheet.at(name, label),
        formulas.state_share(*map(Term.of, (cost, sales, system))),
        places=2,
        note="The system serves two states, which share its cost by usage. Rounded to the cent.",
    )
