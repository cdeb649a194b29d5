"""The API's representations of sheets, rates and loads."""

from django.db.models import QuerySet

from accounts.api.figures import OriginShape, StepShape
from accounts.api.shapes import UTILITY
from accounts.roles import Viewer
from common.api.shapes import Day, Figure, Flag, Link, Month, OneOf, Shape, Text, Whole
from tariffs.models import Basis, Revision, Schedule
from tariffs.voiding import every_load

SECTION = "Tariffs and rates"


def _revisions(viewer: Viewer) -> QuerySet[Revision]:
    return (
        Revision.objects.public().whole().prefetch_related("amendment__book__utility__commission")
    )


REVISION = UTILITY.child(
    "tariff/revisions/<int:revision_id>/",
    _revisions,
    "amendment__book__utility",
    "pk",
    section=SECTION,
)


LOAD = UTILITY.child(
    "tariff/loads/<int:load_id>/", lambda viewer: every_load(), "utility", "pk", section=SECTION
)


@LOAD.shown_as
class LoadShape(Shape):
    """Sheets or rates that staff loaded, without a filing."""

    id = Whole()
    url = LOAD.link()
    citation = Text()
    filename = Text()
    loaded_on = Day(source="entered_on")
    sheet_count = Whole()
    rate_count = Whole()
    voided_on = Day(source="voiding.voided_on", allow_null=True)
    void_reason = Text(source="voiding.reason", allow_null=True)


class RateShape(Shape):
    """A rate. If its division is null, or its class or service is blank, it applies to all."""

    component = Text()
    division = Text(source="division.name", allow_null=True)
    customer_class = Text()
    service = Text()
    rider = Flag()
    basis = OneOf(Basis.values)
    unit = Text(
        help_text="The unit of volume or demand. For other charges it is blank, `day` or `year`."
    )
    block = Text(help_text="Such as `first 3`, `4-50` or `over 10.9 per day`.")
    season = Text(help_text="Such as `Nov-Mar`.")
    hours = Text(help_text="Such as `weekdays 16-21 except holidays`.")
    ratchet = Text(help_text="Such as `80%`.")
    charged_on = Text(
        help_text="The charges to which a percentage or a minimum applies, one on each line."
    )
    last_day = Day(allow_null=True)
    terms = Text(help_text="All of the rate's terms, as the sheet states them.")
    value = Figure(
        source="given.value", help_text="In dollars, or percent. A positive RA is a credit."
    )
    in_cents = Flag(help_text="True if the sheet states it in cents.")
    written = Text(help_text="As the sheet shows it.")
    flow_month = Month(allow_null=True)
    origin = OriginShape(source="given.source")


class DatedRateShape(Shape):
    """A utility's rate, with the dates on which it is in effect."""

    commission = Text(source="rate.utility.commission.slug")
    utility = Text(source="rate.utility.slug")
    rate = RateShape()
    starts_on = Day()
    last_day = Day(allow_null=True)
    revision = Whole(
        source="revision_id",
        allow_null=True,
        help_text="The id of the revision that shows the rate.",
    )


class SheetFields(Shape):
    id = Whole()
    sheet = Whole(
        source="sheet_id", help_text="The id of the sheet, which all of its revisions share."
    )
    schedule = Text(source="sheet.schedule.code")
    schedule_title = Text(source="sheet.schedule.title")
    kind = OneOf(Schedule.Kind.values, source="sheet.schedule.kind")
    position = Whole(source="sheet.position")
    number = Text()
    name = Text(source="label")
    state = OneOf(Revision.State.values)
    effective_on = Day(allow_null=True)


class SheetInEffectShape(SheetFields):
    url = REVISION.link()


class TariffShape(Shape):
    """A utility's tariff as of a date."""

    on = Day()
    designation = Text()
    sheets = SheetInEffectShape(many=True)


class TenureShape(Shape):
    starts_on = Day()
    last_day = Day(allow_null=True)


class WholeSheetFields(SheetFields):
    text = Text(help_text="As typed, with its marks for headings, emphasis and tables.")
    rates = RateShape(many=True)
    discontinues = Flag(help_text="True if it removes the sheet from the tariff.")


@REVISION.shown_as
class RevisionShape(WholeSheetFields):
    """One filed revision of a tariff sheet."""

    url = REVISION.link()
    page = Link(lambda each: each.amendment.book.utility.url("revision", each.pk))
    commission = Text(source="amendment.book.utility.commission.slug")
    utility = Text(source="amendment.book.utility.slug")
    docket = Text(source="amendment.docket.number", allow_null=True)
    filed_on = Day(source="amendment.filed_on", allow_null=True)
    cancels = Whole(source="cancels_id", allow_null=True)
    in_effect = TenureShape(source="tenures", many=True)


class InterestRateShape(Shape):
    """A quarter's annual rate of interest on deferred balances, in percent."""

    first_month = Month()
    rate = StepShape()
    prime = StepShape(many=True)
