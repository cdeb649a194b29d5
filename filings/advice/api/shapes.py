"""The API's representations of letters, their sheets and protests."""

from dataclasses import replace
from typing import Any

from django.db.models import OuterRef, QuerySet
from rest_framework.fields import DictField, ListField, SerializerMethodField, UUIDField

from accounts.api.resources import Resource
from accounts.roles import PUBLIC, Viewer
from common.api.shapes import (
    Day,
    Figure,
    Flag,
    Instant,
    OneOf,
    Shape,
    Text,
    Texts,
    Whole,
    page_link,
)
from common.pdf.rendering import PDF
from dockets.api.examination import Warnings
from dockets.api.resources import ENTRY, SUBMISSION
from dockets.api.shapes import DocumentShape, EntryChangeShape, FilingShape
from dockets.models import source_is_sealed
from filings.advice.models import Letter, Workpaper
from tariffs.api.shapes import RateShape, WholeSheetFields
from tariffs.models import Revision

SECTION = "Advice letters"


def _letters(viewer: Viewer) -> QuerySet[Letter]:
    sealed = source_is_sealed(PUBLIC, entry=OuterRef("entry"), media_type=PDF)
    letters = Letter.objects.visible_to(viewer).annotate(is_sealed=sealed)
    return letters.select_related("amendment", "protest_deadline").prefetch_related(
        "utility__commission", "entry__docket__commission", "disposition__docket__commission"
    )


def _sheets(viewer: Viewer) -> QuerySet[Revision]:
    visible = Revision.objects.filter(amendment__letter__in=Letter.objects.visible_to(viewer))
    return visible.whole().select_related("amendment__letter")


def _workpapers(viewer: Viewer) -> QuerySet[Workpaper]:
    """Select drafts' workpapers. Once filed, they are governed as documents of the docket."""
    return Workpaper.objects.filter(letter__in=_letters(viewer).filter(state=Letter.State.DRAFT))


LETTER = Resource(SECTION, "letters/<uuid:letter_id>/", _letters, ("pk",), "utility__commission")
SHEET = LETTER.child("sheets/<int:revision_id>/", _sheets, "amendment__letter", "pk")
WORKPAPER = LETTER.child(
    "workpapers/<int:workpaper_id>/", _workpapers, "letter", "pk", private=True
)


def _unless_sealed(paper: Any) -> str:
    return "" if paper.is_sealed else str(paper.text)


@LETTER.shown_as
class LetterShape(Shape):
    """A utility's filing to change its tariff."""

    url = LETTER.link()
    page = page_link()
    id = UUIDField()
    commission = Text(source="utility.commission.slug")
    utility = Text(source="utility.slug")
    name = Text(source="amendment.name", help_text="Blank in a draft.")
    state = OneOf(Letter.State.values)
    version = Whole()
    subject = Text()
    text = SerializerMethodField(help_text="Blank if the clerk has sealed the letter.")
    tier = Text()
    requested_on = Day()
    revenue_effect = Figure(allow_null=True, help_text="In percent.")
    rate_effect = Figure(allow_null=True, help_text="In percent.")
    supplements = UUIDField(source="supplements_id", allow_null=True)
    changes_stated = Text(
        help_text="The filer's description of a supplement's changes. Blank if the letter is "
        "sealed."
    )
    docket = Text(source="entry.docket.number", allow_null=True)
    entry = ENTRY.link(source="entry", allow_null=True)
    filed_on = Day(source="amendment.filed_on", allow_null=True)
    protests_due = Day(source="protest_deadline.due", allow_null=True)
    suspended_until = Day(allow_null=True)
    effective_on = Day(allow_null=True)
    closed_on = Day(allow_null=True)
    disposition = ENTRY.link(source="disposition", allow_null=True)
    sheets = LETTER.link("sheets/")

    def get_text(self, letter: Letter) -> str:
        return _unless_sealed(letter)

    def to_representation(self, instance: Any) -> Any:
        hidden = {"revenue_effect": None, "rate_effect": None, "changes_stated": ""}
        return super().to_representation(instance) | (hidden if instance.is_sealed else {})


@SHEET.shown_as
class LetterSheetShape(WholeSheetFields):
    """A tariff sheet as proposed in a letter."""

    url = SHEET.link()
    version = Whole()


@WORKPAPER.shown_as
class WorkpaperShape(Shape):
    id = Whole()
    title = Text()
    filename = Text()
    sha256 = Text(source="file_id")
    warnings = Warnings(lambda paper: paper.letter.utility.commission)


class MarginShape(Shape):
    revision = Whole(source="pk")
    marks = DictField(child=Text(), help_text="The margin symbols, by position.")


class LetterCheckShape(Shape):
    """The problems that must be resolved before a draft can be filed."""

    obstacles = Texts(help_text="The letter cannot be filed until these are corrected.")
    losses = Texts(
        help_text="Other filings' changes that the letter would undo. If there are any, filing "
        "requires `accept_losses`."
    )
    margins = MarginShape(many=True)


class TierShape(Shape):
    key = Text()
    name = Text()
    explanation = Text()


class LetterRulesShape(Shape):
    """The tiers and the grounds for protest that a commission recognizes."""

    tiers = TierShape(many=True)
    protest_grounds = Texts()


SENT_PROTEST = replace(SUBMISSION)


@SENT_PROTEST.shown_as
class SentProtestShape(FilingShape):
    """A protest awaiting the clerk's review. It also has the fields of a docket entry."""

    number = Whole(source="entry.number", allow_null=True, help_text="Null until it is accepted.")
    filed_on = Day(source="counts_as_filed_on")
    updated_at = Instant(source="received_at")
    struck = Flag(default=False)
    changes = EntryChangeShape(many=True, default=list)
    documents = DocumentShape(many=True, default=list)
    withheld = ListField(child=Whole(), default=list)


class ReplyShape(Shape):
    entry = Whole(source="entry.number")
    filed_by = Text(source="entry.filed_by")
    filed_on = Day(source="entry.filed_on")
    text = SerializerMethodField(help_text="Blank if the clerk has sealed it.")
    late = Flag()
    attachments = DocumentShape(source="public_attachments", many=True)

    def get_text(self, paper: Any) -> str:
        return _unless_sealed(paper)


class ProtestShape(ReplyShape):
    grounds = Texts()


class RateDifferenceShape(Shape):
    before = RateShape(source="old", allow_null=True)
    after = RateShape(source="new", allow_null=True)


class SheetDifferenceShape(Shape):
    """A sheet that a supplement adds or drops is compared with the tariff's."""

    sheet = Whole(source="redline.sheet.pk")
    title = Text(source="redline.sheet")
    how = OneOf(["changed", "added", "dropped"])
    text_before = Text(source="redline.old.text", allow_null=True)
    text_after = Text(source="redline.new.text", allow_null=True)
    rates = RateDifferenceShape(source="redline.rates", many=True)


class DifferencesShape(Shape):
    """The differences between a supplement and the letter that it supplements."""

    supplements = UUIDField(source="earlier.pk")
    requested_before = Day(source="earlier.requested_on")
    particulars = Texts(
        help_text="Sentences describing changes to the date, waiver, subject, text and workpapers."
    )
    sheets = SheetDifferenceShape(many=True)
