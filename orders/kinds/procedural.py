"""A ruling on motions, requests to intervene, or any other matter of procedure."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from django import forms
from django.utils.html import format_html, format_html_join

from accounts.models import User
from common.refusals import Refused
from common.web.forms import LineField, ProseField
from common.wording import full_stop, listed, long_date
from dockets.awaiting import response_deadline
from dockets.hooks import Link
from dockets.models import RULED, Deadline, Disposition, Docket, Entry, Party
from dockets.motions import awaiting_ruling, dispose_of
from dockets.parties import decide_intervention
from orders.kinds.base import Kind, TermsForm
from orders.models import Matter, Order
from orders.words import Paragraph, Words

Outcome = Disposition.Outcome
_ON_INTERVENTION = [each for each in RULED if each[0] in (Outcome.GRANTED, Outcome.DENIED)]


@dataclass(frozen=True)
class Decision:
    # The number of the entry that holds the motion or the request.
    entry: int
    outcome: str


@dataclass(frozen=True)
class Deciding:
    """The terms that every procedural ruling has."""

    decisions: tuple[Decision, ...] = ()
    reasons: str = ""


@dataclass(frozen=True)
class Terms(Deciding):
    subject: str = ""
    direction: str = ""


D = TypeVar("D", bound=Deciding)


def asking_parties(docket: Docket) -> dict[int, Party]:
    """Find the parties whose intervention is pending, by the entry number of each request."""
    asking = docket.parties.filter(standing=Party.Standing.ASKING, entry__struck=False)
    return {party.entry.number: party for party in asking.select_related("entry") if party.entry}


def open_requests(docket: Docket) -> list[Entry]:
    """List the motions and the requests to intervene that await a ruling."""
    requests = docket.entries.filter(number__in=asking_parties(docket))
    return sorted({*awaiting_ruling(docket), *requests}, key=lambda entry: entry.number)


class DecidingForm(TermsForm):
    """A form with a choice of outcome for each request that awaits a ruling."""

    reasons = ProseField(
        rows=4,
        required=False,
        help_text="The reasons open the draft, which you can edit in the next step.",
    )

    def offer_requests(self, entries: list[Entry]) -> None:
        self.requests = {f"entry{each.number}": each for each in entries}
        drafted = {each["entry"]: each["outcome"] for each in self.initial.get("decisions", ())}
        for name, entry in self.requests.items():
            outcomes = _ON_INTERVENTION if entry.kind == Entry.Kind.INTERVENTION else RULED
            self.fields[name] = forms.ChoiceField(
                label=f"Entry {entry.number}: {entry.title}",
                help_text=_briefing(entry),
                choices=[*outcomes, ("", "Leave it pending")],
                initial=drafted.get(entry.number, ""),
                required=False,
                widget=forms.RadioSelect,
            )
        self.order_fields(list(self.requests))

    @property
    def decisions(self) -> tuple[Decision, ...]:
        given = ((entry.number, self.cleaned_data[name]) for name, entry in self.requests.items())
        return tuple(Decision(number, outcome) for number, outcome in given if outcome)


class Form(DecidingForm):
    subject = LineField(
        label="Another matter to rule on",
        required=False,
        max_length=200,
        help_text="Complete the phrase “Ruling on …”, for example “the order of witnesses”.",
    )
    direction = ProseField(
        label="Further directions",
        rows=3,
        required=False,
        max_length=10_000,
        help_text="These become the last ordering paragraph.",
    )
    field_order = ["subject", "direction", "reasons"]

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        # A petition for rehearing of an order that issued here has a kind of order of its own.
        is_reviewable = docket.entries.filter(order__isnull=False).exists()
        self.offer_requests(
            [e for e in open_requests(docket) if not (is_reviewable and is_for_rehearing(e))]
        )

    def chosen(self) -> dict[str, Any]:
        typed = {name: self.cleaned_data[name] for name in ("subject", "direction", "reasons")}
        return typed | {"decisions": self.decisions}


def is_for_rehearing(entry: Entry) -> bool:
    return entry.kind == Entry.Kind.REHEARING


class Procedural(Kind[D]):
    """A ruling when the hearing officer signs it, and an order when a panel votes on it."""

    officer_decides = True

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.matter.with_officer:
            self.noun, self.entry_kind = "Ruling", Entry.Kind.RULING

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return True

    @cached_property
    def decided(self) -> list[tuple[Entry, Outcome]]:
        outcomes = {each.entry: Outcome(each.outcome) for each in self.terms.decisions}
        entries = self.docket.entries.filter(number__in=outcomes)
        return [(entry, outcomes[entry.number]) for entry in entries]

    def check(self) -> None:
        waiting = {entry.number for entry in open_requests(self.docket)}
        for each in self.terms.decisions:
            if each.entry not in waiting:
                raise Refused(f"Entry {each.entry} is not awaiting a ruling, or is listed twice.")
            waiting.remove(each.entry)
        for entry, outcome in self.decided:
            if entry.kind == Entry.Kind.INTERVENTION and outcome not in dict(_ON_INTERVENTION):
                raise Refused(f"Grant or deny the request to intervene in entry {entry.number}.")
            if is_for_rehearing(entry) and self.matter.with_officer:
                raise Refused("Only the commissioners can rule on a petition for rehearing.")

    @property
    def asked(self) -> str:
        return full_stop(f"To rule on {self.subject}")

    def papers(self) -> list[Link]:
        return [Link(f"Entry {e.number}", e.get_absolute_url()) for e, _ in self.decided]

    def fields(self) -> dict[str, str]:
        return {f"request {entry.number}": _described(entry) for entry, _ in self.decided}

    def decisions(self) -> list[Paragraph]:
        return [
            Paragraph(
                f"The {{request {entry.number}}} is {outcome.label.lower()}.",
                effect=f"{outcome}:{entry.number}",
                essential=True,
            )
            for entry, outcome in self.decided
        ]

    def disposes_of(self) -> list[Entry]:
        return [entry for entry, _ in self.decided]

    def deadline(self) -> Deadline | None:
        return self.docket.deadlines.filter(rehearing__entry__in=self.disposes_of()).first()

    def give_effect(self, order: Order, by: User) -> None:
        asking, motions = asking_parties(self.docket), set(awaiting_ruling(self.docket))
        for entry, outcome in self.decided:
            if party := asking.get(entry.number):
                granted, ruling = outcome == Outcome.GRANTED, f"{outcome.label} by {order}."
                decide_intervention(party, granted=granted, ruling=ruling, by=by)
            if entry in motions:
                dispose_of(entry, entry=order.entry, outcome=outcome, by=by)


class ProceduralRuling(Procedural[Terms]):
    key = "ruling"
    label = "An order on motions or requests to intervene"
    officer_label = "A ruling on motions, intervention or procedure"
    terms_type = Terms
    form = Form

    def check(self) -> None:
        super().check()
        if not (self.terms.decisions or self.terms.subject):
            raise Refused("Decide a motion or a request, or enter another matter.", field="subject")
        if self.terms.subject and not self.terms.direction:
            raise Refused("Enter the directions on this matter.", field="direction")

    @property
    def subject(self) -> str:
        entries = [entry for entry, _ in self.decided]
        askers = [each.filed_by for each in entries if each.kind == Entry.Kind.INTERVENTION]
        motions = [each for each in entries if each.kind != Entry.Kind.INTERVENTION]
        named = [f"the {_named(each)}{_relief(each) * (len(motions) == 1)}" for each in motions]
        if askers:
            named.insert(
                0, f"the request{'s' * (len(askers) > 1)} of {listed(askers)} to intervene"
            )
        return listed([*dict.fromkeys(named), *filter(None, [self.terms.subject])])

    def fields(self) -> dict[str, str]:
        return super().fields() | {"subject": self.subject}

    def generate(self) -> Words:
        further = [Paragraph(self.terms.direction)] if self.terms.direction else []
        paragraphs = (*self.decisions(), *further)
        return Words(f"{self.noun} on {{subject}}", self.terms.reasons, paragraphs)


def _named(entry: Entry) -> str:
    if entry.kind == Entry.Kind.INTERVENTION:
        return f"request of {entry.filed_by} to intervene"
    return f"{entry.get_kind_display().lower()} of {entry.filed_by}"


def _relief(motion: Entry) -> str:
    """Take what a motion asks for from a short title such as `Motion to compel`."""
    asked = re.fullmatch(r"[Mm]otion( (?:to|for) .{1,120}?)\.?", motion.title)
    return asked[1] if asked else ""


def _briefing(entry: Entry) -> str:
    """Say who filed a request, who has responded, and whether others still may."""
    filed = entry.filed_by, long_date(entry.filed_on), _link(entry)
    said: list[str] = [format_html("Filed by {} on {} as {}.", *filed)]
    for each in entry.docket.entries.filter(responds_to=entry, struck=False):
        said.append(format_html("{} responded in {}.", each.filed_by, _link(each)))
    if deadline := response_deadline(entry):
        said.append(f"The time to respond runs until {long_date(deadline.due)}.")
    return format_html_join(" ", "{}", zip(said))


def _link(entry: Entry) -> str:
    return format_html('<a href="{}">entry {}</a>', entry.get_absolute_url(), entry.number)


def _described(entry: Entry) -> str:
    title = "" if entry.kind == Entry.Kind.INTERVENTION else f" entitled “{entry.title}”"
    return f"{_named(entry)}{title} (entry {entry.number}, filed on {long_date(entry.filed_on)})"
