"""The API shapes of dockets, entries, documents, filings and search results."""

from html import unescape
from typing import Any

from django.utils.html import strip_tags
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import SerializerMethodField, UUIDField

from accounts.models import Industry
from common.api.shapes import Day, Flag, Instant, Link, OneOf, Shape, Text, Texts, Whole, page_link
from dockets.api import resources as at
from dockets.api.examination import Warnings
from dockets.models import Delivery, Disposition, Docket, Document, Entry, Method, Party, Submission
from dockets.search.finding import Hit

_stamped = at.DOCUMENT.link("stamped/").path_of
_KIND = "The key of one of the commission's filing types, such as motion or order."


class CaptionChangeShape(Shape):
    previous_caption = Text()
    reason = Text()
    made_on = Day()


@at.DOCKET.shown_as
class DocketShape(Shape):
    """One proceeding, identified by its commission and its number."""

    url = at.DOCKET.link()
    page = page_link()
    commission = Text(source="commission.slug")
    number = Text()
    kind = Text(help_text="The name of its type, as it was when the docket was opened.")
    case_type = Text(help_text="The key of one of the commission's case types, or blank.")
    industry = OneOf(Industry.values, allow_blank=True, help_text="Blank if it has none.")
    caption = Text()
    caption_changes = CaptionChangeShape(many=True)
    utility = Text(source="utility.slug", allow_null=True)
    status = OneOf(Docket.Status.values)
    standing = Text(help_text="A summary of its status and of its effect on a bill.")
    closing = Text(help_text="When and why the clerk last closed or reopened it.")
    opened_on = Day()
    updated_at = Instant(help_text="When its public record last changed.")
    related = SerializerMethodField(help_text="The numbers of related dockets.")
    entries = at.DOCKET.link("entries/")

    def get_related(self, docket: Docket) -> list[str]:
        return [other.number for other in docket.related.all()]


@at.DOCUMENT.shown_as
class DocumentShape(Shape):
    """A file attached to an entry."""

    url = at.DOCUMENT.link()
    entry = at.ENTRY.link(source="entry")
    number = Whole()
    title = Text()
    filename = Text()
    media_type = Text()
    size = Whole(source="file.size", help_text="In bytes.")
    sha256 = Text(source="file_id")
    sealed = Flag()
    is_redacted = SerializerMethodField(
        help_text="True for the public version of a sealed document."
    )
    content = at.DOCUMENT.link("content/", help_text="The file, byte for byte as it was filed.")
    stamped = Link(lambda each: each.stamped_id and _stamped(each), allow_null=True)
    text = OneOf(Document.Text.values, help_text="How much of its text is searchable.")
    unread = Text(help_text="Which parts of it were not read, and why.")

    def get_is_redacted(self, document: Document) -> bool:
        return document.redacts_id is not None


# Building a shape's fields costs more than writing a row, so all entries share this one.
_DOCUMENT = DocumentShape()


class EntryChangeShape(Shape):
    previous_title = Text(help_text="Blank where the entry was stricken.")
    previous_kind = Text(help_text="Blank unless the type was corrected.")
    previous_filed_by = Text(help_text="Blank unless the filer was corrected.")
    reason = Text()
    made_on = Day()


class WithholdingShape(Shape):
    places = Text(help_text="Where the words appeared, such as “the description”.")
    reason = Text()
    made_on = Day()


@at.ENTRY.shown_as
class EntryShape(Shape):
    """One numbered filing, order or notice in a docket."""

    url = at.ENTRY.link()
    page = page_link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    number = Whole()
    kind = Text(help_text=_KIND)
    kind_name = Text(source="get_kind_display")
    title = Text()
    filed_by = Text()
    filed_on = Day(help_text="The official filing date, in the commission's time zone.")
    received_at = Instant()
    struck = Flag()
    responds_to = Whole(
        source="responds_to.number", allow_null=True, help_text="An entry's number."
    )
    responses = SerializerMethodField(help_text="The numbers of the entries that respond to it.")
    awaits_ruling = Flag()
    outcome = OneOf(Disposition.Outcome.values, source="disposition.outcome", allow_null=True)
    disposed_of_by = Whole(
        source="disposition.entry.number", allow_null=True, help_text="An entry's number."
    )
    moved_to = at.ENTRY.link(
        source="moved_to", allow_null=True, help_text="The entry to which it was moved."
    )
    changes = EntryChangeShape(many=True)
    withholdings = WithholdingShape(many=True, help_text="Each time the clerk redacted text.")
    updated_at = Instant()
    documents = SerializerMethodField(help_text="The documents that you may open.")
    withheld = SerializerMethodField(
        help_text="The numbers of the sealed documents that you may not open."
    )

    @extend_schema_field(DocumentShape(many=True))
    def get_documents(self, entry: Any) -> list[dict[str, Any]]:
        readable = (each for each in entry.documents.all() if each.readable)
        return [_DOCUMENT.to_representation(each) for each in readable]

    def get_responses(self, entry: Entry) -> list[int]:
        return [each.number for each in entry.responses.all() if not each.struck]

    def get_withheld(self, entry: Any) -> list[int]:
        return [each.number for each in entry.documents.all() if not each.readable]


@at.DEADLINE.shown_as
class DeadlineShape(Shape):
    """Something that is due in a docket."""

    url = at.DEADLINE.link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    id = Whole()
    title = Text()
    due = Day()
    original_due = Day()
    counted = Text(help_text="How the days were counted.")
    met_on = Day(allow_null=True)
    public = Flag()


@at.PARTY.shown_as
class PartyShape(Shape):
    """A party to a docket, or a person who has requested to intervene."""

    url = at.PARTY.link()
    commission = Text(source="docket.commission.slug")
    docket = Text(source="docket.number")
    id = Whole()
    name = Text()
    standing = OneOf(Party.Standing.values)
    ruling = Text()


@at.REPRESENTATIVE.shown_as
class RepresentativeShape(Shape):
    """A person who acts for a party."""

    url = at.REPRESENTATIVE.link()
    name = Text(source="user.name")
    email = Text(source="user.email")


@at.CONTACT.shown_as
class ContactShape(Shape):
    """Someone on a service list."""

    id = Whole()
    name = Text()
    organization = Text()
    method = OneOf(Method.values)
    destination = Text()


@at.DELIVERY.shown_as
class CopyShape(ContactShape):
    """One recipient's copy of an entry."""

    state = OneOf(Delivery.State.values)
    served_on = Day(allow_null=True)


@at.ADMISSION.shown_as
class ReaderShape(Shape):
    """A person authorized under a protective order to open a docket's sealed documents."""

    id = Whole()
    name = Text(source="user.name")
    email = Text(source="user.email")
    order = Whole(source="order.number", help_text="The order's entry number.")


class FilingFileShape(Shape):
    id = Whole()
    filename = Text()
    media_type = Text()
    size = Whole(source="file.size")
    sha256 = Text(source="file_id")
    sealed = Flag()
    redacts = Whole(source="redacts_id", allow_null=True)
    content = at.SUBMITTED_FILE.link()
    warnings = Warnings(lambda file: file.submission.commission)


@at.SUBMISSION.shown_as
class FilingShape(Shape):
    """A filing submitted to the clerk. It enters the record when the clerk accepts it."""

    url = at.SUBMISSION.link()
    page = page_link()
    id = UUIDField()
    commission = Text(source="commission.slug")
    docket = Text(
        source="docket.number", allow_null=True, help_text="Null if the filing opens a new docket."
    )
    state = OneOf(Submission.State.values)
    case_type = Text(help_text="The type of the case that it is to open, or blank.")
    industry = OneOf(Industry.values, allow_blank=True, help_text="Blank for the utility's own.")
    kind = Text(help_text=_KIND)
    responds_to = Whole(source="responds_to.number", allow_null=True)
    title = Text()
    text = Text()
    grounds = Texts(help_text="The grounds of a protest.")
    personal_numbers = Texts(help_text="Apparent personal numbers in the typed text.")
    filed_by = Text()
    on_behalf_of = Text(source="on_behalf_of.slug", allow_null=True)
    files = FilingFileShape(many=True)
    receipt = Whole(allow_null=True)
    received_at = Instant(allow_null=True)
    counts_as_filed_on = Day(allow_null=True)
    rejection = Text(help_text="The clerk's reason for rejecting it.")
    entry = at.ENTRY.link(source="entry", allow_null=True)


class CitationShape(Shape):
    """A public document that cites a docket, an order or a letter."""

    document = at.DOCUMENT.link(source="document")
    entry = at.ENTRY.link(source="document.entry")
    docket = Text(source="document.entry.docket.number")
    title = Text(source="document.entry.title")
    filed_on = Day(source="document.entry.filed_on")
    reader = Link(
        lambda citation: citation.document.get_reader_url(citation.page),
        help_text="The online reader, at the first page with the citation.",
    )


class HitShape(Shape):
    """A docket, an entry or a tariff sheet that matches."""

    page = Link(lambda hit: hit.url)
    commission = Text(source="passage.commission.slug")
    utility = Text(source="passage.utility.slug", allow_null=True)
    docket = at.DOCKET.link(source="passage.docket", allow_null=True)
    entry = at.ENTRY.link(source="passage.entry", allow_null=True)
    kind = Text(source="passage.kind")
    day = Day(source="passage.day")
    title = Text()
    snippet = SerializerMethodField(help_text="The words that best match, as plain text.")
    page_number = Whole(allow_null=True, help_text="The snippet's page, in a file that has pages.")
    reader = Link(
        lambda hit: hit.reader_url,
        allow_null=True,
        help_text="The online reader, at that page.",
    )

    def get_snippet(self, hit: Hit) -> str:
        return unescape(strip_tags(hit.snippet))


class HitPageShape(Shape):
    next = Text(allow_null=True)
    older_matches = Flag(help_text="True if there are matches beyond those that are listed.")
    count = Whole(help_text="How many results are listed, on all pages.")
    correction = Text(allow_null=True, help_text="The query, with unknown words respelled.")
    results = HitShape(many=True)


class TaskShape(Shape):
    """A pending task."""

    page = Link(lambda task: task.url)
    commission = Text(source="commission.slug")
    docket = at.DOCKET.link(source="docket", allow_null=True)
    title = Text()
    due = Day(source="timing.due", allow_null=True)
