"""The later order that confirms interim orders, or varies the rate that one of them set."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from django import forms
from django.db.models import QuerySet

from common.refusals import Refused
from common.web.forms import DayField
from common.wording import listed, long_date
from dockets.hooks import Link
from dockets.models import Docket
from filings.rates.models import RateFiling
from orders import ordered_tariffs
from orders.kinds import interim
from orders.kinds.base import Kind, Notice, TermsForm, any_of
from orders.kinds.resolution import tell_customers
from orders.models import Matter, Order, Reference
from orders.ordered_tariffs import OrderedRate
from orders.words import Owner, Paragraph, Words
from ratemaking.notation import shown
from ratemaking.steps import Given, Source, Step, Unit, Workpaper

_DAYS_TO_FILE = 30


@dataclass(frozen=True)
class Terms:
    orders: list[int]
    base_rate: Decimal | None = None
    rider: Decimal | None = None
    effective_on: date | None = None


def _unconfirmed(docket: Docket) -> QuerySet[Order]:
    orders = Order.objects.unconfirmed().filter(entry__docket__utility=docket.utility)
    return orders.select_related("entry__docket__commission").order_by("pk")


def _rate(label: str) -> forms.DecimalField:
    return forms.DecimalField(label=label, required=False, max_digits=7, decimal_places=4)


class Form(TermsForm):
    orders = any_of(
        "Interim orders",
        help_text="These orders are confirmed as issued, unless you vary the latest of them below.",
    )
    base_rate = _rate("Varied base rate, in dollars")
    rider = _rate("Varied rider, in dollars")
    effective_on = DayField(label="Effective date of the varied rates", required=False)

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        self.offer(
            "orders", [(order.pk, f"{order}: {order.title}") for order in _unconfirmed(docket)]
        )


class Confirmation(Kind[Terms]):
    key = "confirmation"
    label = "An order that confirms or varies interim orders"
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return _unconfirmed(docket).exists()

    @cached_property
    def orders(self) -> list[Order]:
        return list(Order.objects.filter(pk__in=self.terms.orders).order_by("pk"))

    @property
    def varied(self) -> Order | None:
        return self.orders[-1] if self.terms.effective_on else None

    @property
    def confirmed(self) -> list[Order]:
        return [order for order in self.orders if order != self.varied]

    def check(self) -> None:
        terms = self.terms
        if not terms.orders or not set(terms.orders) <= {o.pk for o in _unconfirmed(self.docket)}:
            raise Refused("Choose from the utility's unconfirmed interim orders.", field="orders")
        given = [each is not None for each in (terms.base_rate, terms.rider, terms.effective_on)]
        if any(given) and not all(given):
            raise Refused(
                "To vary an order, enter the base rate, the rider and the effective date."
            )
        if terms.effective_on and terms.effective_on < (first := self._filing.effective_on):
            message = (
                f"The rates of {self.varied} took effect on {long_date(first)}. Choose that date "
                "or a later one."
            )
            raise Refused(message, field="effective_on")

    @property
    def asked(self) -> str:
        return f"Whether to {self.motion}."

    @property
    def subject(self) -> str:
        return f"the interim rates of {self.docket.utility}"

    @property
    def motion(self) -> str:
        steps = [f"confirm {listed(self.confirmed)}"] * bool(self.confirmed)
        return listed(steps + [f"vary {self.varied}"] * bool(self.varied))

    def papers(self) -> list[Link]:
        return [Link(str(order), order.get_absolute_url()) for order in self.orders]

    def fields(self) -> dict[str, str]:
        day = self.terms.effective_on
        return {
            "interim orders": listed(f"{o} of {long_date(o.entry.filed_on)}" for o in self.orders),
            "confirmed orders": listed(self.confirmed),
            "varied order": str(self.varied or ""),
            "effective day": long_date(day) if day else "",
            "unit": self.commission.profile.volume_unit,
        }

    @cached_property
    def workpaper(self) -> Workpaper:
        paper, terms = Workpaper(), self.terms
        if terms.base_rate is not None and terms.rider is not None:
            decided = Source(citation="Decided in this order")
            base = paper.take(
                "rate.base_rate", "Base rate", Given(terms.base_rate, decided), Unit.RATE
            )
            rider = paper.take("rate.rider", "Rider", Given(terms.rider, decided), Unit.RATE)
            paper.total("rate.billed_rate", "Billed rate", [base, rider])
            was = Given(
                self._filing.proposal.result["rate.billed_rate"], Source(citation=str(self.varied))
            )
            paper.take("rate.interim_rate", "Interim billed rate", was, Unit.RATE)
        return paper

    def headline_figures(self) -> list[Step]:
        return list(self.workpaper.steps.values())

    def generate(self) -> Words:
        body = (
            "In {interim orders}, the {short} set the primary gas rate of {company} on an interim "
            "ex parte basis. The {short} has now reviewed the interim rates."
        )
        paragraphs = []
        if self.confirmed:
            text = "The rates set in {confirmed orders} are confirmed as final."
            paragraphs.append(Paragraph(text, effect="confirmation", essential=True))
        if self.varied:
            text = (
                "{varied order} is varied. Effective {effective day}, the base rate is "
                "{rate.base_rate} and the rider is {rate.rider}, resulting in a billed rate of "
                "{rate.billed_rate} per {unit} in place of {rate.interim_rate}. Within {days} days "
                "of the date of this Order, {company} shall file a tariff that reflects these "
                "rates."
            )
            effect, owner = ordered_tariffs.EFFECT, Owner.UTILITY.value
            paragraphs += [
                Paragraph(text, owner, _DAYS_TO_FILE, effect, True),
                tell_customers(self),
            ]
        doing = listed(["confirming"] * bool(self.confirmed) + ["varying"] * bool(self.varied))
        return Words(f"Order {doing} interim rates of {{company}}", body, tuple(paragraphs))

    def notice(self) -> Notice | None:
        if not self.terms.effective_on:
            return None
        new, old = (shown(self.workpaper[f"rate.{key}_rate"]) for key in ("billed", "interim"))
        day, unit = long_date(self.terms.effective_on), self.commission.profile.volume_unit
        return Notice(
            f"Your gas rate effective {day}",
            [f"Effective {day}, the primary gas rate is {new} per {unit}, in place of {old}."],
            "The earlier rate was set on an interim basis, without a hearing. It has now been "
            "reviewed and changed.",
        )

    def on_adoption(self, day: date) -> None:
        if not self.terms.effective_on:
            return
        division, link = self._filing.division, self.matter.get_absolute_url()
        rates = [
            OrderedRate(
                each.component,
                self.workpaper[each.output].value,
                link,
                division.name if division else "",
                each.rider,
            )
            for each in self._filing.mechanism.sets
        ]
        subject = f"Primary gas rate as varied from {self.varied}"
        ordered_tariffs.order_tariff(
            self.matter, rates, effective_on=self.terms.effective_on, subject=subject, day=day
        )

    def earlier_orders(self) -> list[tuple[Order, Reference.Relation]]:
        relation = Reference.Relation
        return [
            (o, relation.VARIES if o == self.varied else relation.CONFIRMS) for o in self.orders
        ]

    @cached_property
    def _filing(self) -> RateFiling:
        return interim.Interim(self.orders[-1].matter, interim.Terms()).filing
