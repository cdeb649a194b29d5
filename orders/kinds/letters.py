"""The base of the orders that decide a letter which changes a tariff."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any, TypeVar

from common.refusals import Refused
from common.wording import counted, full_stop, listed, long_date
from dockets.hooks import Link
from filings.advice.comparing import redlines_against_tariff
from filings.advice.models import Letter, Protest
from filings.advice.protests import protests_in, replies_in
from filings.advice.states import latest_in
from filings.advice.supplements import differences_of
from filings.rates.bills.annual import typical_impact
from filings.rates.freshness import require_current_checks
from filings.rates.mechanisms import bill_rules
from filings.rates.models import RateFiling
from filings.rates.proposals import followed_by
from orders.kinds.base import Kind
from orders.tally import Tally
from ratemaking.errors import CannotCalculate
from ratemaking.methods.results import Result
from ratemaking.notation import written
from ratemaking.rounding import rounded
from ratemaking.steps import Step, Unit, Workpaper
from tariffs.dated_rates import rates_on
from tariffs.models import Rate, Revision
from tariffs.prose import as_html

T = TypeVar("T")
# A typical bill is an estimate, so its change is given in whole dollars unless it is small.
_ROUNDED_FROM = 10


@dataclass(frozen=True)
class Change:
    """A rate that a letter changes, with the rate that it replaces."""

    new: Rate
    old: Rate | None


class OnLetter(Kind[T]):
    """An order on a letter, with the letter's sheets, rate changes and protests."""

    brief = "orders/briefs/letter.html"

    @cached_property
    def letter(self) -> Letter:
        """The docket's letter, or its latest supplement."""
        letter = latest_in(self.docket)
        assert letter
        return letter

    @cached_property
    def calculation(self) -> RateFiling | None:
        made = RateFiling.objects.filter(letter__amendment__docket=self.docket)
        return made.order_by("letter__amendment__sequence").last()

    @cached_property
    def sheets(self) -> list[Revision]:
        filed = Revision.objects.filter(amendment__docket=self.docket)
        return (
            filed.exclude(state__in=(Revision.State.WITHDRAWN, Revision.State.REPLACED))
            .whole()
            .in_order()
        )

    @cached_property
    def changes(self) -> list[Change]:
        """List the rates that change. The old rate may be one that was loaded without a sheet."""
        before, changes = self._rates_before, []
        for rate in dict.fromkeys(rate for sheet in self.sheets for rate in sheet.rates):
            old = next((each for each in before if each.key == rate.key), None)
            if not old or (old.value, old.unit) != (rate.value, rate.unit):
                changes.append(Change(rate, old or followed_by(rate, before)))
        return changes

    @cached_property
    def typical(self) -> Result | None:
        """The annual bill of the profile's typical household, before and after."""
        new = [change.new for change in self.changes]
        kept = [old for old in self._rates_before if not any(rate.succeeds(old) for rate in new)]
        division = next((rate.division_id for rate in new if rate.division_id), None)
        rules = bill_rules(self.letter.utility)
        try:
            return typical_impact(self._rates_before, [*kept, *new], rules, division)
        except CannotCalculate:
            return None

    @cached_property
    def protests(self) -> list[Protest]:
        """List the protests that the panel considered, omitting any filed after its vote."""
        tally = Tally.of(self.matter)
        until = tally.completed_on if tally and tally.adopted else date.max
        return [each for each in protests_in(self.letter) if each.entry.filed_on <= until]

    def estimate_of_bills(self) -> str:
        if not (typical := self.typical):
            return ""
        exact = abs(typical["change"])
        change = f"${rounded(exact, 0):,}" if exact >= _ROUNDED_FROM else written(exact)
        percent = typical.measures["percent"].written(abs(typical["percent"]))
        usage = written(typical["annual_usage"], Unit.VOLUME)
        unit = self.commission.profile.volume_unit
        plural = "s" * (unit.isalpha() and unit.islower())  # Therms, but CCF and m³.
        home = f"A typical household, which uses {usage} {unit}{plural} a year,"
        if not typical["change"]:
            return f"{home} will pay about the same as now."
        direction = "more" if typical["change"] > 0 else "less"
        return f"{home} will pay about {change} {direction} a year, or {percent}."

    def require_current(self) -> None:
        require_current_checks(self.letter)

    def check(self) -> None:
        if not self.letter.is_open:
            raise Refused(f"{self.letter} is already {self.letter.state}.")

    @property
    def subject(self) -> str:
        return f"{self.letter} of {self.letter.utility}"

    def brief_context(self) -> dict[str, Any]:
        recomputed = self.calculation.recomputations.last() if self.calculation else None
        protest_by = self.letter.protest_deadline
        return {
            "letter": self.letter,
            "purpose": as_html(self.letter.text),
            "differences": differences_of(self.letter),
            "redlines": redlines_against_tariff(self.sheets),
            "changes": self.changes,
            "protests": protests_in(self.letter),
            "replies": replies_in(self.letter),
            "protests_open": protest_by and protest_by.due >= self.commission.today(),
            "recomputed": recomputed,
        }

    def papers(self) -> list[Link]:
        links = [Link(str(self.letter), self.letter.get_absolute_url())]
        if self.calculation:
            links.append(Link("Rate calculation", self.calculation.get_absolute_url()))
        return links

    def fields(self) -> dict[str, str]:
        letter = self.letter
        assert letter.entry
        return {
            "letter": str(letter),
            "its subject": letter.subject.removesuffix("."),
            "date of filing": long_date(letter.entry.filed_on),
            "day requested": long_date(letter.requested_on),
            "protests": self._protests_in_words(),
            "effect on bills": self.effect_on_bills,
        }

    @cached_property
    def results(self) -> dict[str, Result]:
        """Return the calculation's and the bill's results, by their figures' prefix in a draft."""
        found = {"": self.calculation and self.calculation.proposal.result, "bill.": self.typical}
        return {prefix: result for prefix, result in found.items() if result}

    @cached_property
    def workpaper(self) -> Workpaper:
        paper = Workpaper()
        for prefix, result in self.results.items():
            for key, step in result.paper.steps.items():
                paper.steps[prefix + key] = replace(step, key=prefix + key)
        for number, change in enumerate(self.changes, start=1):
            for side, rate in (("new", change.new), ("old", change.old)):
                if rate:
                    paper.take(f"change.{number}.{side}", f"{rate}, {side}", rate.given, Unit.RATE)
        return paper

    def written(self, step: Step) -> str:
        for prefix, result in self.results.items():
            if step.key.startswith(prefix) and (key := step.key[len(prefix) :]) in result.paper:
                return result.measures[key].written(step.value)
        return super().written(step)

    def headline_figures(self) -> list[Step]:
        outputs = [
            prefix + output.step
            for prefix, result in self.results.items()
            for output in result.outputs
            if output.step
        ]
        changes = [key for key in self.workpaper.steps if key.startswith("change.")]
        return [self.workpaper[key] for key in (*outputs, *changes)]

    @cached_property
    def _rates_before(self) -> list[Rate]:
        days = (self.letter.requested_on, self.letter.effective_on or date.max)
        in_effect = rates_on(self.letter.utility, min(days) - timedelta(days=1))
        # The sheets that it revises count too, even if they take effect on its own date.
        shown = (rate for sheet in self.sheets if sheet.based_on for rate in sheet.based_on.rates)
        return list({rate.key: rate for rate in (*in_effect, *shown)}.values())

    def _protests_in_words(self) -> str:
        if not self.protests:
            return "No protest has been filed."
        names = listed(dict.fromkeys(each.entry.filed_by for each in self.protests))
        late = sum(each.late for each in self.protests)
        words = (
            f"The {self.commission.names.short} has received "
            f"{counted(len(self.protests), 'protest')}"
        )
        words += full_stop(f", from {names}")
        words += (
            f" {counted(late, 'protest').capitalize()} {'was' if late == 1 else 'were'} filed late."
            * bool(late)
        )
        replied = replies_in(self.letter).exists()
        return f"{words} The Company {'has replied' if replied else 'has not replied'}."
