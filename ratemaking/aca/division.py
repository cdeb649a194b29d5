"""The audit of one account: test each month, roll the balance, name the findings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from common.wording import listed_months
from ratemaking.aca import monthly
from ratemaking.aca.balances import roll_forward
from ratemaking.aca.billing import Billed
from ratemaking.aca.bills.steps import enter_bills
from ratemaking.aca.checks import checks_performed
from ratemaking.aca.counted_once import enter_invoices, reverse_late_correction
from ratemaking.aca.coverage import divide_balance
from ratemaking.aca.factors import set_factor
from ratemaking.aca.inputs import Account, AuditInputs
from ratemaking.aca.interest_rates import rate_in
from ratemaking.aca.invoices import invoices_of
from ratemaking.aca.rates_billed import RatesBilled
from ratemaking.aca.results import DivisionResult, Finding, Kind
from ratemaking.aca.sheet import Sheet, found
from ratemaking.notation import written
from ratemaking.steps import Given, Source, Step, Workpaper

_MONTHLY_KINDS = (Kind.INVOICE, Kind.ALLOCATION, Kind.RECOVERY, Kind.ARITHMETIC)


@dataclass
class DivisionAudit:
    account: Account
    sheet: Sheet
    inputs: AuditInputs
    # By the first month in which each applies.
    interest_rates: dict[date, Step]
    # A division's bills are entered once, with the last of its sub-accounts to be audited.
    with_bills: bool = True
    audited_before: Sequence[Sheet] = ()

    def __post_init__(self) -> None:
        self.paper, self.definition = self.sheet.paper, self.sheet.definition
        self.months = {row.month: self.sheet.month(row.month) for row in self.account.months}
        self.sheets = list(self.months.values())
        self.classes: dict[date, dict[str, Sheet]] = {}
        self.rates_billed = RatesBilled(self.account, self.inputs.tariff, self.months, self.classes)
        own = self.account.division, self.account.name
        self.adjustments = [a for a in self.inputs.adjustments if (a.division, a.account) == own]
        self.vouched = [v for v in self.inputs.vouched if (v.division, v.account) == own]
        self.dropped = [d for d in self.inputs.dropped if (d.division, d.account) == own]
        self.findings: list[Finding] = []
        self.notes: list[str] = []

    def run(self) -> DivisionResult:
        """Test each month, roll the balance forward, and return the account's findings."""
        self._enter_months()
        opening = self._opening()
        self._test_months()
        if self._is_only_rounding(opening):
            self._let_stand(opening)
            self._total_period()
        else:
            self._roll_forward(self.paper, opening)
            self._total_period()
            self._find_opening(opening)
            self._find_monthly()
        if self.with_bills and (bills := self.inputs.bills):
            self.notes += enter_bills(
                bills, self.account.division, self.sheet, self.months, self.audited_before
            )
        self._find_billing()
        self._find_interest()
        projected = self.inputs.projected_volume.get(self.account.title)
        self.notes += set_factor(self.sheet, self.sheets, projected)

        labels = {each.key: each.label for each in self.adjustments}
        amounts = [self.paper[finding.key] for finding in self.findings]
        for key, label in labels.items():
            name = f"adjustment.{key}"
            amounts.append(self.paper.total(*self.sheet.at(name, label), found(self.sheets, name)))
        self.paper.total(*self.sheet.at("findings", "Net of all findings"), amounts)
        if withdrawn := [k.phrase_in(self.definition) for k in Kind if k in self.inputs.withdrawn]:
            self.notes.append(
                "The account is accepted as filed on these withdrawn findings: "
                f"{'; '.join(withdrawn)}."
            )
        checks = checks_performed(
            self.sheet,
            self.months,
            self.account.unstated,
            no_invoices=self._why_no_invoices(),
            with_bills=self.with_bills,
        )
        return DivisionResult(
            self.account.division,
            self.sheet.key,
            tuple(self.findings),
            checks,
            tuple(self.notes),
            labels,
            self.account.name,
            untested=divide_balance(
                self.sheet,
                self.months,
                self.vouched,
                self._why_no_invoices(),
                is_shared=self.account.division in self.inputs.shared,
            ),
            dropped=tuple(self.dropped),
            is_class=self.account.is_class,
        )

    def _withdrawn(self, month: date | None = None) -> tuple[Kind, ...]:
        """The kinds on which the account stands as filed in a month, or throughout."""
        dropped = (each.kind for each in self.dropped if each.month in (None, month))
        return (*self.inputs.withdrawn, *dropped)

    def _why_no_invoices(self) -> str:
        listed = any(each.division == self.account.division for each in self.inputs.invoices)
        if self.account.name and listed:
            return "the invoice list does not identify this sub-account's invoices"
        return "no invoices were supplied"

    def _enter_months(self) -> None:
        without = []
        if not self.definition.interest.accrues:
            booked = any(row.interest.value for row in self.account.months)
            without = ["interest_rate"] if booked else ["interest_rate", "interest"]
        elif "interest" in self.account.unstated:
            self.notes.append("The ledger states no interest, so the interest filed is zero.")
        for row, sheet in zip(self.account.months, self.sheets, strict=True):
            self.classes[row.month] = monthly.enter_filed(sheet, row, without)

    def _test_months(self) -> None:
        invoices, notes = invoices_of(self.account, self.inputs)
        self.notes += notes + enter_invoices(self.months, invoices)
        departs, previous = monthly.departs_from_invoiced(self.sheets), None
        for row, sheet in zip(self.account.months, self.sheets, strict=True):
            inputs = replace(self.inputs, withdrawn=self._withdrawn(row.month))
            classes = list(self.classes[row.month].values())
            own = [each for each in self.adjustments if each.month == row.month]
            on_cost = monthly.enter_adjustments(sheet, own)
            monthly.audit_gas_cost(sheet, invoices.get(row.month), on_cost, inputs, departs=departs)
            monthly.audit_recovery(sheet, classes, inputs, self.rates_billed.recent(row))
            monthly.audit_other_lines(sheet)
            monthly.audit_footing(sheet, previous, inputs)
            previous = sheet
        if found(self.sheets, "beyond_invoiced"):
            self.notes.append(
                "In most months, the ledger's cost differs from its own invoiced cost, which may "
                "reflect storage activity. The difference is listed as untested."
            )
        if blended := [month for month, sheet in self.months.items() if sheet.get("cycle_billing")]:
            self.notes.append(
                f"The recoveries of {listed_months(blended)} fall between the amounts calculated "
                "at the old rates and at the new rates, which is consistent with cycle billing. "
                "They are accepted as filed, and the difference is listed as untested."
            )

    def _opening(self) -> Step:
        filed = self.sheets[0]["filed.beginning"]
        if given := self.inputs.opening.get(self.account.title):
            audited = self.sheet.take("last_audited_balance", "Last audited balance", given)
            if Kind.OPENING_BALANCE not in self._withdrawn():
                if difference := audited.value - filed.value:
                    self.notes += reverse_late_correction(self.months, difference)
                return audited
        return filed

    def _roll_forward(self, paper: Workpaper, opening: Step) -> list[Step]:
        return roll_forward(paper, self.months, opening, self.interest_rates, self._withdrawn())

    def _is_only_rounding(self, opening: Step) -> bool:
        substantive = (Kind.INVOICE, Kind.ALLOCATION, Kind.RECOVERY)
        if (
            opening.value != self.sheets[0]["filed.beginning"].value
            or any(found(self.sheets, f"correction.{kind}") for kind in substantive)
            or self._months_at_wrong_rate()
            or self.adjustments
        ):
            return False
        earned = self._roll_forward(Workpaper(), opening)
        filed = found(self.sheets, "filed.interest")
        interest = [right.value - step.value for right, step in zip(earned, filed, strict=True)]
        footing = [step.value for step in found(self.sheets, f"correction.{Kind.ARITHMETIC}")]
        allowance = self.inputs.rules.rounding_allowance
        # Large errors that happen to cancel are not rounding.
        return (
            any(interest + footing)
            and all(abs(difference) <= allowance for difference in interest + footing)
            and abs(sum(interest, Decimal(0))) + abs(sum(footing, Decimal(0))) <= allowance
        )

    def _let_stand(self, opening: Step) -> None:
        trial, last = Workpaper(), self.sheets[-1]
        self._roll_forward(trial, opening)
        difference = trial[f"{last.key}.audited.ending"].value - last["filed.ending"].value
        source = Source(citation="The ending balance as recomputed, less the one filed")
        self.sheet.take("passed.rounding", "Rounding passed", Given(difference, source))
        what = "interest and footing differ" if self.interest_rates else "the footing differs"
        note = (
            f"Accepted as filed: {what} only by rounding, which is no more than "
            f"{written(self.inputs.rules.rounding_allowance)} in all."
        )
        self.notes.append(note)
        for sheet in self.sheets:
            for line in ("beginning", "interest", "ending"):
                if filed := sheet.get(f"filed.{line}"):
                    label = f"{self.definition.line_labels[line]}, audited"
                    self.paper.carry(*sheet.at(f"audited.{line}", label), filed, note=note)

    def _total_period(self) -> None:
        spans = {"beginning": self.sheets[:1], "ending": self.sheets[-1:]}
        for line, label in self.definition.line_labels.items():
            sheets = spans.get(line, self.sheets)
            filed = found(sheets, f"filed.{line}")
            either = (each.get(f"audited.{line}") or each.get(f"filed.{line}") for each in sheets)
            if not (audited := list(filter(None, either))):
                continue
            at, total = self.sheet.at, self.paper.total
            before = total(*at(f"filed.{line}", f"{label}, as filed"), filed)
            after = total(*at(f"audited.{line}", f"{label}, audited"), audited)
            total(*at(f"difference.{line}", f"{label}, audited less filed"), [after], [before])
        for sheet in self.sheets:
            place = sheet.at("difference.ending", "Ending balance, audited less filed")
            self.paper.total(*place, [sheet["audited.ending"]], [sheet["filed.ending"]])

    def _find(self, kind: Kind, amounts: list[Step], months: list[date], note: str = "") -> None:
        place = self.sheet.at(f"finding.{kind}", f"Finding ({kind.phrase_in(self.definition)})")
        step = self.paper.total(*place, amounts, note=note)
        self.findings.append(Finding(kind, step.key, tuple(months)))

    def _find_opening(self, opening: Step) -> None:
        if opening.value != self.sheet["filed.beginning"].value:
            amounts = [self.sheet["difference.beginning"]]
            for line in self.definition.lines:
                amounts += found(self.sheets, f"reversed.{line.key}")
            self._find(Kind.OPENING_BALANCE, amounts, list(self.months)[:1])

    def _find_monthly(self) -> None:
        for kind in _MONTHLY_KINDS:
            name = f"correction.{kind}"
            months = [month for month, sheet in self.months.items() if sheet.get(name)]
            if months:
                self._find(kind, found(self.sheets, name), months)

    def _find_billing(self) -> None:
        billed = {row.month: self.rates_billed.compare(row) for row in self.account.months}
        if between := [m for m, outcome in billed.items() if outcome is Billed.BETWEEN_RATES]:
            self.notes.append(
                f"The tariff changed within or shortly before {listed_months(between)}. "
                "The rates billed fall between the old and the new rates."
            )
        wrong = [
            month
            for month, sheet in self.months.items()
            if billed[month] is Billed.OFF_TARIFF
            or any(step.value for step in found([sheet], "bills.wrong"))
        ]
        if wrong := [month for month in wrong if Kind.BILLING not in self._withdrawn(month)]:
            note = (
                "The account records what was billed, so an incorrect rate has no effect on its "
                "balance."
            )
            self._find(Kind.BILLING, [], wrong, note)

    def _find_interest(self) -> None:
        difference, months = self.sheet.get("difference.interest"), self._months_at_wrong_rate()
        if difference and (difference.value or months):
            self._find(Kind.INTEREST, [difference], months)

    def _months_at_wrong_rate(self) -> list[date]:
        if Kind.INTEREST in self._withdrawn():
            return []
        return [month for month in self.months if self._is_at_wrong_rate(month)]

    def _is_at_wrong_rate(self, month: date) -> bool:
        """Where the account bears no interest, any that was booked is at a wrong rate."""
        sheet = self.months[month]
        if rate := rate_in(self.interest_rates, month):
            filed = found([sheet, *self.classes[month].values()], "filed.interest_rate")
            return any(step.value != rate.value for step in filed)
        return any(step.value for step in found([sheet], "filed.interest"))
