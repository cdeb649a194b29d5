"""Issued orders, their directives, and the calendar of conferences."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import SerializerMethodField

from accounts.api.resources import CLERK, FILER
from accounts.api.shapes import COMMISSION, whose
from accounts.models import User
from accounts.roles import AUDIT_STAFF, Viewer
from common.api import filters
from common.api.shapes import Day, Flag, Instant, OneOf, Shape, Text, Texts, Whole, page_link
from common.pdf.rendering import PDF
from common.web.downloads import download
from dockets.api.reading import in_docket
from dockets.api.resources import DOCUMENT, ENTRY
from orders import conferences, publishing
from orders.directives import file_compliance, rule_on_compliance
from orders.forms.deciding import ConferenceForm
from orders.forms.following import ComplianceForm, RulingForm
from orders.models import (
    DELIBERATING,
    Compliance,
    Conference,
    ConferencePaper,
    Directive,
    Matter,
    Order,
    Reference,
    Vote,
)
from orders.tally import Outcome, Tally

ORDERS, CONFERENCES = "Orders", "Conferences"


def _orders(viewer: Viewer) -> QuerySet[Order]:
    orders = Order.objects.visible_to(viewer).select_related("matter__latest_draft")
    return orders.prefetch_related(
        "entry__docket__commission",
        "entry__docket__utility",
        "entry__documents",
        "matter__panel__seats__votes",
        "matter__panel__conference",
        "sequels__order__entry__docket__commission",
        "directives__deadline",
        "directives__steps",
    )


def _directives(viewer: Viewer) -> QuerySet[Directive]:
    related = ("order__entry__docket__commission", "deadline", "steps")
    return Directive.objects.visible_to(viewer).prefetch_related(*related)


def _conferences(viewer: Viewer) -> QuerySet[Conference]:
    return Conference.objects.prefetch_related("commission", "papers")


ORDER = ENTRY.child("order/", _orders, "entry", section=ORDERS)
DIRECTIVE = ORDER.child("paragraphs/<int:paragraph_number>/", _directives, "order", "number")
CONFERENCE = COMMISSION.child(
    "conferences/<int:conference_id>/", _conferences, "commission", "pk", section=CONFERENCES
)
PAPER = CONFERENCE.child(
    "papers/<int:paper_id>/", lambda viewer: ConferencePaper.objects.all(), "conference", "pk"
)


class SeatShape(Shape):
    seat = Whole(source="seat.pk")
    name = Text(source="seat.name")
    title = Text(source="seat.title")
    choice = OneOf(Vote.Choice.values, source="vote.choice", allow_null=True)
    opinion = Text(source="vote.opinion", allow_null=True)
    cast_on = Day(source="vote.cast_on", allow_null=True)


class TallyShape(Shape):
    """A panel and its votes."""

    conference_on = Day()
    outcome = OneOf([outcome.name.lower() for outcome in Outcome])
    seats = SeatShape(many=True)

    def to_representation(self, instance: Tally) -> Any:
        return super().to_representation(
            {
                "conference_on": instance.panel.conference.held_on,
                "outcome": instance.outcome.name.lower(),
                "seats": [{"seat": seat, "vote": vote} for seat, vote in instance.lines],
            }
        )


def tally_of(matter: Matter) -> Any:
    return TallyShape(tally).data if (tally := Tally.of(matter)) else None


class ComplianceShape(Shape):
    step = OneOf(Compliance.Step.values)
    taken_on = Day()


@DIRECTIVE.shown_as
class DirectiveShape(Shape):
    """One ordering paragraph, with its compliance history."""

    url = DIRECTIVE.link()
    order = ORDER.link(source="order")
    number = Whole()
    text = Text()
    owner = Text(
        help_text="The responsible party: utility or staff. Blank if no action is required."
    )
    due = Day(source="deadline.due", allow_null=True)
    closed = Flag()
    steps = ComplianceShape(many=True)


class SequelShape(Shape):
    relation = OneOf(Reference.Relation.values)
    order = ORDER.link(source="order")


@ORDER.shown_as
class OrderShape(Shape):
    """An issued order or resolution, with its vote and its ordering paragraphs."""

    url = ORDER.link()
    page = page_link()
    commission = Text(source="entry.docket.commission.slug")
    utility = Text(source="entry.docket.utility.slug", allow_null=True)
    docket = Text(source="entry.docket.number")
    entry = ENTRY.link(source="entry")
    noun = Text()
    number = Text()
    title = Text()
    kind = Text(source="matter.kind")
    asked = Text(source="matter.draft.asked")
    issued_on = Day(source="entry.filed_on")
    interim = Flag()
    struck = Flag(source="entry.struck")
    pdf = DOCUMENT.link("content/", source="entry.pdf", allow_null=True)
    vote = SerializerMethodField(help_text="Null if a hearing officer issued it.")
    directives = DirectiveShape(many=True)
    sequels = SequelShape(many=True, help_text="Later orders that confirm, vary or correct it.")

    @extend_schema_field(TallyShape(allow_null=True))
    def get_vote(self, order: Order) -> Any:
        return tally_of(order.matter)


class AgendaItemShape(Shape):
    docket = Text()
    caption = Text()
    asked = Text()
    panel = Text()
    events = Texts(help_text="In the minutes, the actions taken on the matter.")


class ConferencePaperShape(Shape):
    pdf = PAPER.link()
    published_at = Instant()
    items = AgendaItemShape(source="listing.items", many=True)


@CONFERENCE.shown_as
class ConferenceShape(Shape):
    """A meeting of the commissioners, with its published agenda and minutes."""

    url = CONFERENCE.link()
    page = page_link()
    commission = Text(source="commission.slug")
    held_on = Day()
    starts_at = Text(allow_null=True, help_text="The local time, such as 13:30:00.")
    place = Text()
    cancelled = Flag()
    agenda = ConferencePaperShape(allow_null=True)
    minutes = ConferencePaperShape(allow_null=True)


class PublishForm(forms.Form):
    kind = forms.TypedChoiceField(choices=ConferencePaper.Kind, coerce=ConferencePaper.Kind)


def _paper(paper: ConferencePaper, viewer: Viewer) -> FileResponse:
    return download(paper.file.open(), f"{paper.kind}-{paper.conference.held_on}.pdf", PDF)


def _packet(conference: Conference, user: User) -> FileResponse:
    return download(publishing.packet(conference, user), f"packet-{conference.held_on}.pdf", PDF)


operations = [
    ORDER.listing(
        "orders/",
        "List orders",
        {
            **in_docket("entry__docket"),
            "number": filters.text("number", "An order's number"),
            "sha256": filters.text(
                "file", "The SHA-256 of a copy, to verify that it is the issued file"
            ),
            **filters.days("entry__filed_on", "issued"),
        },
    ),
    ORDER.read("Read an order"),
    DIRECTIVE.listing(
        "directives/",
        "List ordering paragraphs",
        in_docket("order__entry__docket") | filters.days("deadline__due", "due"),
    ),
    DIRECTIVE.read("Read an ordering paragraph"),
    DIRECTIVE.act("compliance/", "File compliance", FILER, file_compliance, ComplianceForm),
    DIRECTIVE.act("ruling/", "Rule on compliance", AUDIT_STAFF, rule_on_compliance, RulingForm),
    CONFERENCE.listing(
        "conferences/",
        "List conferences",
        {"commission": whose()["commission"], **filters.days("held_on", "held")},
        ("-held_on", "-pk"),
    ),
    CONFERENCE.read("Read a conference"),
    PAPER.download("", "Download an agenda or minutes", _paper),
    CONFERENCE.download(
        "packet/", "Download a packet", _packet, roles=DELIBERATING, throttle="act"
    ),
    COMMISSION.act(
        "conferences/",
        "Schedule a conference",
        CLERK,
        conferences.schedule_conference,
        ConferenceForm,
        gives=CONFERENCE,
    ),
    CONFERENCE.act("", "Reschedule", CLERK, conferences.reschedule_conference, ConferenceForm),
    CONFERENCE.act("cancel/", "Cancel a conference", CLERK, conferences.cancel_conference),
    CONFERENCE.act(
        "publish/", "Publish an agenda or minutes", CLERK, publishing.publish, PublishForm
    ),
]

tables = [ORDER.table("orders", batch=200), CONFERENCE.table("conferences")]
