"""The scope of an audit and its opinion, from the recalculation and the additional procedures."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from audits.account_names import heading_for, phrase_for
from audits.coverage_tables import Coverage
from audits.live_figures import with_figures
from audits.models import Drop, HandWork, OwnWording, Recalculation
from audits.statements import Statement
from audits.tests_made import Scope, tests_made
from common.months import month_name
from common.record.packing import pack
from common.wording import listed
from ratemaking.aca import checks
from ratemaking.aca.coverage import ALLOCATED
from ratemaking.aca.definitions import COST, RECOVERED
from ratemaking.aca.inputs import Vouching
from ratemaking.notation import written

STANDARD_SCOPE = (
    "Staff recalculated the account for each month of the audit period from the Company's ledger. "
    "The table below lists the audit tests and shows whether each was performed. Staff provides "
    "no assurance as to any test that was not performed."
)
# For each test, the untested item whose vouching substitutes for it.
_VOUCHES = {
    checks.OPENING: "beginning",
    checks.INVOICES: COST,
    checks.SHARE: ALLOCATED,
    checks.RECOVERIES: RECOVERED,
}


@dataclass(frozen=True)
class WorkDone:
    work: HandWork
    description: str
    # Says which of the amounts that it supported have changed since. Blank if none has.
    lapse: str


@dataclass(frozen=True)
class LineDropped:
    drop: Drop
    name: str
    reason: str


class AuditScope:
    """The scope and the opinion for a run, given the findings that its report would contain."""

    def __init__(self, run: Recalculation, findings: Sequence[Statement]) -> None:
        self.audit, self.result, self.findings = run.audit, run.result, findings

    @cached_property
    def coverage(self) -> Coverage | None:
        return Coverage(self.result) if self.result.divides_balance else None

    @cached_property
    def own_wording(self) -> OwnWording:
        return OwnWording.objects.filter(audit=self.audit).first() or OwnWording(audit=self.audit)

    @cached_property
    def work(self) -> list[WorkDone]:
        return [
            WorkDone(each, self._filled(each.description), self._lapse(each))
            for each in self.audit.hand_work.filter(is_removed=False).select_related("recorded_by")
        ]

    @cached_property
    def dropped(self) -> list[LineDropped]:
        """The dropped lines that the run left as filed."""
        if not (in_force := [line for each in self.result.divisions for line in each.dropped]):
            return []
        drops = Drop.objects.filter(finding__audit=self.audit).select_related("finding", "division")
        return [
            LineDropped(each, _name_of(each), self._filled(each.reason))
            for each in drops
            if each.line in in_force
        ]

    @property
    def sampled_bills(self) -> bool:
        return any(each.work.kind == HandWork.Kind.BILLS for each in self.work)

    @property
    def tests(self) -> list[Scope]:
        """The recalculation's tests, with those that the auditors made by hand marked so."""
        divisions = self.audit.filing.upload.utility.divisions.all()
        shared = [each.name for each in divisions if each.other_state_names]
        return [self._with_hand_work(test) for test in tests_made(self.result, shared)]

    @property
    def introduction(self) -> str:
        return self._filled(self.own_wording.scope) or STANDARD_SCOPE

    @property
    def limitation(self) -> str:
        """Say what was not tested. It is blank if everything was, and auditors cannot reword it."""
        if not (self.coverage and self.coverage.untested):
            return ""
        interest = " or the related interest" * self.result.definition.interest.accrues
        return (
            f"The audited ending balance includes {self.coverage.untested_in_words}, which Staff "
            f"did not test. Staff expresses no opinion on the untested amounts{interest}."
        )

    @property
    def standard_opinion(self) -> str:
        exceptions = []
        if self.findings:
            exceptions.append(f"the finding{'s' * (len(self.findings) > 1)} in the audit report")
        if self.limitation:
            exceptions.append("any errors that the untested amounts may contain")
        lead = f"Except for {' and for '.join(exceptions)}, and within" if exceptions else "Within"
        return (
            f"{lead} the scope of its audit, Staff is of the opinion that the Company has "
            "maintained its account in accordance with the rule and that its "
            f"{self.result.definition.words.cost_rate} mechanism is operating as intended."
        )

    @property
    def opinion(self) -> str:
        return self._filled(self.own_wording.opinion) or self.standard_opinion

    @property
    def basis(self) -> str:
        """Digest what an opinion rests on: the findings' amounts, and what was not tested."""
        untested = self.coverage.untested if self.coverage else []
        content = (
            [(each.title, f"{each.amount:.2f}") for each in self.findings],
            [(each.key, f"{each.amount.value:.2f}") for each in untested],
        )
        return sha256(pack(content).encode()).hexdigest()

    @property
    def opinion_is_outdated(self) -> bool:
        return bool(self.own_wording.opinion) and self.own_wording.written_for != self.basis

    @property
    def content(self) -> list[object]:
        """What it adds to the report, for a manager's approval to cover."""
        own = self.own_wording
        return [
            *(each.work.pk for each in self.work),
            *((each.name, each.reason) for each in self.dropped),
            *([(own.scope, own.opinion)] if own.scope or own.opinion else []),
        ]

    @property
    def passages(self) -> list[tuple[str, str, str]]:
        """Staff's own prose: what each passage is, the page on which to change it, and its text."""
        docket, own = self.audit.docket, self.own_wording
        page = f"{self.audit.get_absolute_url()}#hand-work"
        return [
            (
                "The scope and the opinion",
                docket.url("edit-opinion"),
                f"{own.scope}\n{own.opinion}",
            ),
            *(("The additional procedures", page, each.work.description) for each in self.work),
        ]

    @property
    def reasons(self) -> list[tuple[str, str, str]]:
        """Why each line was dropped, in the form of `passages`."""
        page = self.audit.get_absolute_url()
        return [(f"The excluded line “{d.name}”", page, d.drop.reason) for d in self.dropped]

    def _filled(self, text: str) -> str:
        return with_figures(text, self.result.workpaper)

    def _holds(self, vouching: Vouching) -> bool:
        return any(
            self.result.get(each.key, vouching.month, "vouched", vouching.item)
            for each in self.result.divisions
            if (each.name, each.account) == (vouching.division, vouching.account)
        )

    def _lapse(self, work: HandWork) -> str:
        if not (lapsed := [each for each in work.vouchings if not self._holds(each)]):
            return ""
        amounts = listed(
            f"{written(abs(each.amount))} for {phrase_for(each.division, each.account)} in "
            f"{month_name(each.month)}"
            for each in lapsed
        )
        changed = "Those amounts have" if len(lapsed) > 1 else "That amount has"
        return (
            f"This procedure supported {amounts}. {changed} since changed, and the procedure does "
            "not support the account as it is now stated."
        )

    def _with_hand_work(self, test: Scope) -> Scope:
        if test.name == checks.BILLS and self.sampled_bills and not test.performed:
            return Scope(test.name, True, "", "Performed manually on a sample")
        item = _VOUCHES.get(test.name)
        if not any(v.item == item and self._holds(v) for w in self.work for v in w.work.vouchings):
            return test
        if any(each.item == item for own in self.result.divisions for each in own.untested):
            return Scope(
                test.name, True, "some amounts were vouched manually, and others remain untested"
            )
        return Scope(test.name, True, "", f"Performed manually{' in part' * test.performed}")


def _name_of(drop: Drop) -> str:
    month = f", {month_name(drop.month)}" if drop.month else ""
    return f"{drop.finding.title}: {heading_for(drop.division.name, drop.account)}{month}"
