"""The interim ex parte order that sets a quarter's primary gas rate."""

from base64 import b64encode
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from accounts.models import User
from common.refusals import Refused
from common.wording import long_date
from dockets.models import Docket
from filings.advice.deciding import decide_by_order
from filings.rates.mechanisms import months_later
from filings.rates.proposals import rates_computed
from orders.kinds import interim_text, letter_questions
from orders.kinds.base import Insert, Notice, TermsForm
from orders.kinds.interim_appendix import approved_sheets
from orders.kinds.interim_basis import OnApplication
from orders.kinds.resolution import awaits, has_alternative
from orders.models import Matter, Order, Reference
from orders.questions import Question
from orders.words import Words
from ratemaking.notation import written
from ratemaking.steps import Given, Source, Unit, Workpaper

_METHOD = "primary_gas_application"


@dataclass(frozen=True)
class Terms:
    """The order has no terms to choose: it approves the rate that the method produces."""


class Interim(OnApplication[Terms]):
    key = "interim"
    label = "An interim rate order, ex parte"
    terms_type = Terms
    form = TermsForm
    interim = True
    brief = "orders/briefs/interim.html"

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return awaits(docket, cls.key) and not cls(Matter(docket=docket), Terms()).obstacle

    @property
    def withdrawable(self) -> bool:
        return has_alternative(self.matter)

    def check(self) -> None:
        """Refuse unless the sheets contain exactly the calculated rates, which the order states."""
        super().check()
        filing = self.calculation
        if not filing or filing.method_version or filing.proposal.result.method != _METHOD:
            raise Refused(f"{self.letter} does not include a calculation of a primary gas rate.")
        stated = rates_computed(self.filing, self.filing.proposal.result).values()
        computed = {(r.series, r.value) for r in (s.row(self.letter.utility) for s in stated)}
        on_sheets = {(rate.series, rate.value) for sheet in self.sheets for rate in sheet.rates}
        changed = {(change.new.series, change.new.value) for change in self.changes}
        if not changed <= computed <= on_sheets:
            raise Refused(
                f"The rates on the sheets of {self.letter} differ from the calculated rates. "
                "Decide it by a resolution, or have the utility supplement it."
            )
        draft, follows = self.matter.latest_draft, letter_questions.FOLLOWS
        texts = (draft.words.body, *(each.text for each in draft.words.paragraphs)) if draft else ()
        is_claimed = any(follows in " ".join(text.split()) for text in texts)
        if is_claimed and follows not in letter_questions.finding_on_method(self.filing):
            raise Refused(
                f"The draft says that the application {follows}, but the checks do not show that. "
                "Remove that statement, or restore the generated text."
            )

    @cached_property
    def questions(self) -> list[Question]:
        deadline, reason = self.letter.protest_deadline, ""
        if deadline and self.commission.today() <= self.filing.effective_on <= deadline.due:
            reason = (
                "Early issuance is warranted because the rate is to take effect on "
                "{effective day}. The Order is "
                "interim, and the {short} may vary it if an objection proves to be well founded."
            )
        return [
            *letter_questions.on_checks(self.calculation),
            *letter_questions.on_protests(self.letter, self.noun, reason),
        ]

    @property
    def asked(self) -> str:
        rate = self.written(self.workpaper[interim_text.BILLED])
        return (
            f"Whether to approve, on an interim basis, a primary gas rate of {rate} per "
            f"{self.commission.profile.volume_unit} for {self.letter.utility}, effective "
            f"{long_date(self.filing.effective_on)}."
        )

    @property
    def motion(self) -> str:
        return "approve the application on an interim basis"

    def brief_context(self) -> dict[str, Any]:
        grids = (self.tables.history, self.tables.class_ranges)
        return super().brief_context() | {"grids": [grid for grid in grids if grid]}

    def generate(self) -> Words:
        return interim_text.words(self)

    def fields(self) -> dict[str, str]:
        filing, last = self.filing, self.tables.supersedes
        return super().fields() | {
            "effective day": long_date(filing.effective_on),
            "finding on the method": letter_questions.finding_on_method(filing),
            "next review": long_date(months_later(filing.mechanism, filing.effective_on)),
            "unit": self.commission.profile.volume_unit,
            "last order": last.citation if last else "",
            "day of last rate": long_date(last.effective_on) if last else "",
        }

    @cached_property
    def workpaper(self) -> Workpaper:
        paper = super().workpaper
        if len(self.rate_history) > 1:
            given = Given(self.rate_history[-2][1], Source(citation="The tariff"))
            paper.take(interim_text.LAST, "Previous billed rate", given, Unit.RATE)
        return paper

    def inserts(self) -> dict[str, Insert]:
        tables, unit = self.tables, self.commission.profile.volume_unit
        grids = {
            "table of prices": (
                "Futures prices, per gigajoule",
                next(iter(tables.price_strips), None),
            ),
            "table of quarters": ("Proposed and previous quarterly rates", tables.history),
            "table of classes": ("Change in annual bills, by class", tables.class_ranges),
        }
        charts = {
            "chart of the rate": (f"Primary gas rate, per {unit}", self.rate_history, Unit.RATE),
            "chart of the bill": (
                "Annual bill of a typical household",
                tables.bill_history,
                Unit.MONEY,
            ),
        }
        plots = {"chart of the rate": tables.rate_plot, "chart of the bill": tables.bill_plot}
        present = [(name, title, grid) for name, (title, grid) in grids.items() if grid]
        drawn = [(name, *chart) for name, chart in charts.items() if len(chart[1]) > 1]
        return {
            name: Insert(f"Table {n}: {title}", "pdf/orders/grid.html", {"grid": grid})
            for n, (name, title, grid) in enumerate(present, start=1)
        } | {
            name: Insert(
                f"Figure {n}: {title}",
                "pdf/orders/chart.html",
                # Plotting is slow, so it waits until a PDF asks for the picture.
                {
                    "svg": lambda plot=plots[name]: b64encode(plot()).decode(),
                    "points": [f"{long_date(day)}, {written(y, kind)}" for day, y in points],
                },
            )
            for n, (name, title, points, kind) in enumerate(drawn, start=1)
        }

    def appendix(self) -> Insert | None:
        schedules = approved_sheets(self.letter.book, self.sheets) or self.tables.schedules
        if not schedules:
            return None
        context = {"schedules": schedules, "last": self.tables.supersedes, "filing": self.filing}
        return Insert("Appendix A: Schedules of rates", "pdf/orders/schedules.html", context)

    def notice(self) -> Notice:
        return interim_text.notice(self)

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        last = self.tables.supersedes
        issued = Order.objects.filter(entry__docket__utility=self.docket.utility)
        superseded = [order for order in issued if last and str(order) == last.citation]
        return [(order, Reference.Relation.SUPERSEDES) for order in superseded]

    def give_effect(self, order: Order, by: User) -> None:
        decide_by_order(
            self.letter,
            approved=True,
            citation=str(order),
            entry=order.entry,
            effective_on=self.filing.effective_on,
            by=by,
        )

    def standing(self, progress: str, adopted_on: date | None, order: Order | None) -> str | None:
        if not order:
            return None  # Until then, the letter supplies the summary.
        sequels = order.sequels.filter(relation__in=Reference.SETTLING).select_related("order")
        return " ".join(
            [
                f"{order} approved this application on an interim basis.",
                *self.bill_changes[:2],
                *(f"{each.order} {each.relation} that order." for each in sequels),
            ]
        )
