"""How much of a run's ending balance was tested, arranged for pages and for the report."""

from dataclasses import dataclass
from functools import cached_property

from audits.account_names import heading_of
from common.wording import listed, listed_months
from ratemaking.aca.coverage import SHARES, line_labels
from ratemaking.aca.explanations import in_sentence
from ratemaking.aca.inputs import Vouching
from ratemaking.aca.results import COMBINED, AuditResult, DivisionResult, Untested
from ratemaking.notation import written
from ratemaking.steps import Step

_HEADINGS = dict(zip(SHARES, ("Audited", "Tested", "Vouched manually", "Not tested"), strict=True))


@dataclass(frozen=True)
class UntestedAmount:
    """One account's untested entries of one kind."""

    result: AuditResult
    account: DivisionResult
    entries: Untested

    @property
    def key(self) -> str:
        return f"{self.account.key}.untested.{self.entries.item}"

    @property
    def amount(self) -> Step:
        return self.result.figure(self.key)

    @property
    def choice(self) -> str:
        """Its value in a form, which includes the amount so that a changed one is refused."""
        return f"{self.key}={self.amount.value}"

    @property
    def name(self) -> str:
        where = f"{heading_of(self.account)}: " * (len(self.result.divisions) > 1)
        return f"{where}{self.entries.label}"

    @property
    def when(self) -> str:
        return listed_months(self.entries.months)

    @property
    def can_be_disallowed(self) -> bool:
        """An opening balance is corrected by entering the audited one."""
        return self.entries.line != "beginning"

    @property
    def by_month(self) -> list[Vouching]:
        account, item = self.account, self.entries.item
        steps = {
            m: self.result.figure(account.key, m, "untested", item) for m in self.entries.months
        }
        return [Vouching(account.name, account.account, item, m, s.value) for m, s in steps.items()]


@dataclass(frozen=True)
class Coverage:
    """The tested and untested parts of a balance, for a result that `divides_balance`."""

    result: AuditResult

    @cached_property
    def untested(self) -> list[UntestedAmount]:
        accounts = self.result.divisions
        return [UntestedAmount(self.result, a, each) for a in accounts for each in a.untested]

    @cached_property
    def headings(self) -> dict[str, str]:
        """The heading of each share of the balance. That for work by hand is there if any is."""
        by_hand = any(".vouched." in key for key in self.result.workpaper.steps)
        return {share: words for share, words in _HEADINGS.items() if by_hand or share != "by_hand"}

    @property
    def rows(self) -> list[tuple[str, list[tuple[str, Step | None]]]]:
        """Each line of the combined account, with its headed shares. The last is their total."""
        return [
            (label, [(h, self.result.get(COMBINED, s, line)) for s, h in self.headings.items()])
            for line, label in line_labels(self.result.definition).items()
            if self.result.get(COMBINED, "effect", line)
        ]

    @property
    def passed(self) -> Step:
        return self.result.figure(COMBINED, "passed")

    @property
    def passed_unsigned(self) -> str:
        return written(abs(self.passed.value))

    @property
    def passed_gross(self) -> Step:
        return self.result.figure(COMBINED, "passed_gross")

    @property
    def untested_in_words(self) -> str:
        """`gas cost of $205,500.00 and other adjustments of $50,000.00`, or blank."""
        by_item: dict[str, list[UntestedAmount]] = {}
        for each in self.untested:
            by_item.setdefault(each.entries.item, []).append(each)
        return listed(self._in_words(item, own) for item, own in by_item.items())

    def _in_words(self, item: str, own: list[UntestedAmount]) -> str:
        label = in_sentence(own[0].entries.label)
        amount = written(abs(self.result.figure(COMBINED, "untested", item).value))
        if len({month.amount < 0 for each in own for month in each.by_month}) > 1:
            plural = "s" * (item == "beginning")
            return f"{label}{plural} (debits and credits with a net amount of {amount})"
        return f"{'a ' * (item == 'beginning')}{label} of {amount}"
