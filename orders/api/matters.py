"""A matter before the commissioners, as those who deliberate see it."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import SerializerMethodField

from accounts.roles import Viewer
from common.api.shapes import Flag, Shape, Text, Texts, Whole, page_link
from dockets.api.resources import DOCKET
from orders.api.public import ORDER, TallyShape, tally_of
from orders.kinds import kind_of
from orders.models import Matter
from orders.wording import Wording

SECTION = "Drafting and voting"


def _matters(viewer: Viewer) -> QuerySet[Matter]:
    """Return the matters whose drafts the viewer may read. Drafts never become public."""
    return Matter.objects.with_drafts_for(viewer).prefetch_related(
        "docket__commission", "latest_draft", "order__entry__docket__commission"
    )


MATTER = DOCKET.child(
    "matters/<int:matter_id>/", _matters, "docket", "pk", section=SECTION, private=True
)


class ParagraphShape(Shape):
    text = Text()
    owner = Text()
    days = Whole(allow_null=True)
    essential = Flag(help_text="Whether the paragraph is required and cannot be deleted.")


class AttachmentShape(Shape):
    title = Text()
    sha256 = Text()


class DraftOrderShape(Shape):
    """A draft order. Its text refers to figures by field name and does not contain their values."""

    title = Text(source="words.title")
    body = Text(source="words.body")
    paragraphs = ParagraphShape(source="words.paragraphs", many=True)
    attachments = AttachmentShape(many=True)
    typed_figures = Texts(
        help_text="Typed figures that match no computed figure and that the drafter confirmed."
    )


class QuestionForRulingShape(Shape):
    """A disputed finding, a failed check, or a protest period that is still running."""

    key = Text()
    subject = Text()
    dispositions = Texts(help_text="The rulings that can be made.")
    disposition = Text(allow_null=True, help_text="The ruling in the draft, if it has one.")
    reason = Text(allow_null=True)


class ListedMatterShape(Shape):
    url = MATTER.link()
    page = page_link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    kind = Text()
    asked = Text(source="draft.asked")
    version = Whole(source="draft.version", help_text="A vote applies to only one version.")
    withdrawn = Flag()
    with_officer = Flag(help_text="The hearing officer drafts and signs it, without a vote.")
    order = ORDER.link(source="order", allow_null=True)


@MATTER.shown_as
class MatterShape(ListedMatterShape):
    """A question before the commissioners, with its draft order and its vote."""

    draft = DraftOrderShape()
    commands = SerializerMethodField(
        help_text="The ordering paragraphs with their fields filled in. Empty once it issues."
    )
    questions = SerializerMethodField(
        help_text="The questions that need a ruling. Empty once it issues."
    )
    vote = SerializerMethodField()

    @extend_schema_field(QuestionForRulingShape(many=True))
    def get_questions(self, matter: Matter) -> list[dict[str, Any]]:
        if matter.withdrawn or hasattr(matter, "order"):
            return []
        return [
            {
                "key": question.key,
                "subject": question.subject,
                "dispositions": list(question.sentences),
                "disposition": ruling and ruling.disposition,
                "reason": ruling and ruling.reason,
            }
            for question, ruling in kind_of(matter).rulings_by_question
        ]

    def get_commands(self, matter: Matter) -> list[str]:
        if matter.withdrawn or hasattr(matter, "order"):
            return []
        wording = Wording(kind_of(matter), matter.draft.words, matter.docket.commission.today())
        return [command.text for command in wording.commands]

    @extend_schema_field(TallyShape(allow_null=True))
    def get_vote(self, matter: Matter) -> Any:
        return tally_of(matter)
