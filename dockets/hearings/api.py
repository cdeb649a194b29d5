"""A case's hearing officer, schedule, hearings and exhibits in the API."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from accounts.api.resources import CLERK
from accounts.models import User
from accounts.roles import Viewer
from common.api import filters
from common.api.fields import InstantField, Rows
from common.api.inputs import Input
from common.api.shapes import Day, Flag, Instant, OneOf, Shape, Text, Texts, Whole, page_link
from common.refusals import Refused
from common.web.forms import DayField, LineField
from dockets.api.reading import in_docket
from dockets.api.resources import DOCKET, ENTRY
from dockets.forms import ReasonForm
from dockets.hearings import exhibits, schedules
from dockets.hearings import forms as pages
from dockets.hearings.lines import COMMENTS, DEADLINE, MOST_LINES, Line, milestones_of
from dockets.hearings.models import Exhibit, Hearing, Milestone
from dockets.hearings.officers import KEEPERS, assign_officer, officer_of
from dockets.models import Docket, Entry

SECTION = "Schedules, hearings and exhibits"
_KINDS = [DEADLINE, COMMENTS, *Hearing.Kind.values]
_ASSIGNED = "A hearing officer must be assigned to the case."


def _hearings(viewer: Viewer) -> QuerySet[Hearing]:
    return Hearing.objects.prefetch_related("docket__commission", "notice__docket__commission")


def _exhibits(viewer: Viewer) -> QuerySet[Exhibit]:
    return Exhibit.objects.prefetch_related(
        "docket__commission", "entry__docket__commission", "document"
    )


HEARING = DOCKET.child("hearings/<int:hearing_id>/", _hearings, "docket", "pk", section=SECTION)
EXHIBIT = DOCKET.child("exhibits/<int:exhibit_id>/", _exhibits, "docket", "pk", section=SECTION)


@HEARING.shown_as
class HearingShape(Shape):
    """An evidentiary hearing, a public comment hearing or a prehearing conference."""

    url = HEARING.link()
    page = page_link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    id = Whole()
    kind = OneOf(Hearing.Kind.values)
    starts_at = Instant()
    held_on = Day(help_text="In the commission's time zone.")
    when = Text(help_text="The local date and time, in words.")
    place = Text()
    link = Text()
    cancelled = Flag()
    notice = ENTRY.link(source="notice", help_text="The entry that last set or changed it.")


@EXHIBIT.shown_as
class ExhibitShape(Shape):
    """An entry, or one of its documents, that was offered in evidence."""

    url = EXHIBIT.link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    number = Text()
    sponsor = Text()
    description = Text()
    entry = ENTRY.link(source="entry")
    document = Whole(source="document.number", allow_null=True)
    state = OneOf(Exhibit.State.values)
    offered_on = Day()
    ruled_on = Day(allow_null=True)


class ScheduledDeadlineShape(Shape):
    id = Whole(source="deadline.pk")
    title = Text(source="deadline.title")
    due = Day(source="deadline.due")
    met_on = Day(source="deadline.met_on", allow_null=True)
    filing_kind = Text(help_text="The type of filing that is due. It may be blank.")
    filer = Text(help_text="Who must file: applicant or others. It is blank for every party.")
    closes_comment = Flag()


class ScheduleVersionShape(Shape):
    entry = ENTRY.link(source="entry")
    made_on = Day(source="entry.filed_on")
    changes = Texts(source="sentences")


class ProceduralScheduleShape(Shape):
    """A case's hearing officer, its dates, and the history of changes to them."""

    hearing_officer = Text(allow_null=True)
    deadlines = ScheduledDeadlineShape(many=True)
    hearings = HearingShape(many=True)
    history = ScheduleVersionShape(many=True)


def _schedule(docket: Docket, viewer: Viewer) -> dict[str, Any]:
    versions = docket.schedule_versions.select_related("entry__docket__commission")
    return {
        "hearing_officer": (officer := officer_of(docket)) and officer.name,
        "deadlines": milestones_of(docket),
        "hearings": _hearings(viewer).filter(docket=docket),
        "history": versions,
    }


def _number(label: str, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=1, max_value=2**31 - 1, **options)


class LineForm(forms.Form):
    id = _number("The id of the existing deadline or hearing, if any", required=False)
    kind = forms.ChoiceField(choices=[(each, each) for each in _KINDS], initial=DEADLINE)
    on = DayField(label="Date")
    title = LineField(required=False)
    filing_kind = LineField(label="The type of filing that is due", max_length=40, required=False)
    filer = forms.ChoiceField(label="Who must file", choices=Milestone.Filer, required=False)
    hour = forms.TimeField(label="The local time of a hearing", required=False)
    place = LineField(required=False)
    link = pages.link_field()


LINES = Rows(
    LineForm,
    most=MOST_LINES,
    required=False,
    label="All the dates that are to remain open. Any that is omitted is removed or canceled",
)


def lines_from(rows: list[dict[str, Any]]) -> list[Line]:
    """Convert the API's rows to dates, ignoring any filing details that are sent for a hearing."""
    blank: dict[str, Any] = {"title": "", "filing_kind": "", "filer": ""}
    return [Line(**row | (blank if row["kind"] in Hearing.Kind.values else {})) for row in rows]


class ScheduleForm(forms.Form):
    lines = LINES
    under = _number("The entry number of the ruling or order that sets them", required=False)


class OfferForm(pages.MarkingForm):
    entry = _number("The number of the entry")
    document = forms.IntegerField(
        label="The number of one of its documents", min_value=1, max_value=32767, required=False
    )


def _entry(docket: Docket, number: int, field: str) -> Entry:
    if entry := docket.entries.filter(number=number).first():
        return entry
    raise Refused(f"{docket} has no entry {number}.", field=field)


def _enter(docket: Docket, lines: list[dict[str, Any]], under: int | None, by: User) -> None:
    ruling = _entry(docket, under, "under") if under else None
    schedules.enter_schedule(docket, lines=lines_from(lines), under=ruling, by=by)


def _offer(docket: Docket, entry: int, **given: Any) -> Exhibit:
    return exhibits.offer_exhibit(docket, entry=_entry(docket, entry, "entry"), **given)


_OFFICER = Input(pages.OfficerForm, lambda docket, user: {"docket": docket})

operations = [
    DOCKET.view(
        "schedule/", "Read a case's schedule", ProceduralScheduleShape, _schedule, section=SECTION
    ),
    DOCKET.act(
        "hearing-officer/",
        "Assign a hearing officer",
        CLERK,
        assign_officer,
        _OFFICER,
        section=SECTION,
        note="Name the officer by the appointment's `person`, or no one to end the assignment.",
    ),
    DOCKET.act(
        "schedule/",
        "Enter a schedule",
        CLERK,
        _enter,
        ScheduleForm,
        section=SECTION,
        note="A hearing officer sets one by a ruling, drafted at `matters/schedule/`.",
    ),
    HEARING.listing(
        "hearings/",
        "List hearings",
        in_docket()
        | {"kind": filters.one_of("kind", Hearing.Kind.values)}
        | {
            "starts_from": filters.Filter(
                "starts_at__gte", InstantField(label="At or after", required=False)
            ),
            "starts_to": filters.Filter(
                "starts_at__lte", InstantField(label="At or before", required=False)
            ),
        },
    ),
    HEARING.read("Read a hearing"),
    DOCKET.act(
        "hearings/",
        "Set a hearing",
        KEEPERS,
        schedules.schedule_hearing,
        pages.HearingForm,
        gives=HEARING,
        note=_ASSIGNED,
    ),
    HEARING.act(
        "", "Reschedule a hearing", KEEPERS, schedules.reschedule_hearing, pages.ReschedulingForm
    ),
    HEARING.act("cancel/", "Cancel a hearing", KEEPERS, schedules.cancel_hearing, ReasonForm),
    EXHIBIT.siblings("exhibits/", "List a case's exhibits"),
    EXHIBIT.read("Read an exhibit"),
    DOCKET.act(
        "exhibits/", "Add an exhibit", KEEPERS, _offer, OfferForm, gives=EXHIBIT, note=_ASSIGNED
    ),
    EXHIBIT.act(
        "ruling/", "Rule on an exhibit", KEEPERS, exhibits.rule_on_exhibit, pages.ExhibitRulingForm
    ),
]

tables = [HEARING.table("hearings"), EXHIBIT.table("exhibits")]
