"""The public view of a docket's comments: counts, text, search and the CSV download."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.conf import settings
from django.db.models import (
    Case,
    Count,
    Exists,
    F,
    Min,
    OuterRef,
    Prefetch,
    Q,
    QuerySet,
    When,
    Window,
)
from django.db.models.functions import RowNumber

from common.documents.cleaning import cleaned
from common.documents.personal_numbers import without_numbers
from common.record.masking import WITHHELD
from common.spreadsheets.writing import Writable, write_csv
from dockets.comments.differences import CommonText
from dockets.filing.review import is_cover
from dockets.models import Docket, Document, DocumentPage, Entry
from dockets.search.finding import Search

ORIGINAL = "original"
_SAMPLE = 5
# A spreadsheet's cell holds 32,767 characters.
_LONGEST_TEXT, _MOST_PAGES = 32_000, 30
_CUT_SHORT = "[The rest is in the entry's documents.]"
_HEADINGS = ("Entry", "Filed", "Filed by", "Description", "Form letter", "Text", "Page")


@dataclass(frozen=True)
class FormLetter:
    # The entry number of its first copy, by which the public knows it.
    number: int
    count: int
    group: int


@dataclass(frozen=True)
class Tally:
    total: int
    letters: list[FormLetter]
    # Those that were imported or are sealed, or whose files have yet to be read.
    not_compared: int

    @property
    def copies(self) -> int:
        return sum(each.count for each in self.letters)

    @property
    def original(self) -> int:
        return self.total - self.copies - self.not_compared


@dataclass(frozen=True)
class Published:
    entry: Entry
    text: str
    form_letter: int | None


def tally_of(docket: Docket) -> Tally:
    """Count the comments in the record. Stricken and moved ones are left out."""
    groups = _grouped(docket).order_by().values_list("group")
    rows = list(groups.annotate(first=Min("number"), size=Count("pk")))
    letters = [FormLetter(first, size, pk) for pk, first, size in rows if pk and size > 1]
    letters.sort(key=lambda each: (-each.count, each.number))
    return Tally(sum(row[2] for row in rows), letters, sum(row[2] for row in rows if not row[0]))


def find_comments(docket: Docket, tally: Tally, q: str = "", letter: str = "") -> QuerySet[Any]:
    """Select comments by their words, and by a form letter's number or `ORIGINAL`."""
    entries = _grouped(docket)
    if letter == ORIGINAL:
        groups = [each.group for each in tally.letters]
        entries = entries.filter(group__isnull=False).exclude(group__in=groups)
    elif letter:
        entries = entries.filter(
            group__in=[e.group for e in tally.letters if str(e.number) == letter]
        )
    if q:
        passages = Search(q=q, docket=docket, kind=Entry.Kind.COMMENT).passages()
        entries = entries.filter(pk__in=set(passages.values_list("entry", flat=True)))
    documents = Prefetch("documents", Document.objects.select_related("examined"))
    return entries.select_related("submission").prefetch_related(documents).order_by("-number")


def published(entries: Iterable[Entry], tally: Tally) -> list[Published]:
    """Give each of the entries from `find_comments` with those of its words that are public."""
    entries, numbers = list(entries), {each.group: each.number for each in tally.letters}
    files = [d for e in entries for d in e.documents.all() if not (d.sealed or _is_printed(d))]
    pages = DocumentPage.objects.filter(document__in=files, number__lte=_MOST_PAGES + 1)
    read = defaultdict(list)
    for entry_id, number, text in pages.values_list("document__entry", "number", "text"):
        read[entry_id].append(text if number <= _MOST_PAGES else _CUT_SHORT)
    return [
        Published(each, _joined([_typed(each), *read[each.pk]]), numbers.get(vars(each)["group"]))
        for each in entries
    ]


def texts_of(docket: Docket, tally: Tally, letters: list[FormLetter]) -> list[str]:
    """Give each form letter's common text, from the public words of its first few copies."""
    copies = find_comments(docket, tally).filter(group__in=[each.group for each in letters])
    place = Window(RowNumber(), partition_by=F("group"), order_by="number")
    sample = published(copies.annotate(place=place).filter(place__lte=_SAMPLE), tally)
    return [
        str(CommonText([c.text for c in sample if c.text and c.form_letter == each.number]))
        for each in letters
    ]


def comments_csv(docket: Docket, q: str = "", letter: str = "") -> bytes:
    """Write comments as a table. It has no e-mail address, and nothing sealed or withheld."""
    tally = tally_of(docket)
    return write_csv(_HEADINGS, _rows(find_comments(docket, tally, q, letter), tally))


def _grouped(docket: Docket) -> QuerySet[Any]:
    """Annotate each comment's group, except where the group would reveal nonpublic text."""
    public_version = Document.objects.filter(redacts=OuterRef("pk"))
    sealed = Document.objects.filter(~Exists(public_version), entry=OuterRef("pk"), sealed=True)
    is_public = Q(~Exists(sealed)) & ~Q(submission__text=WITHHELD)
    return docket.comments.annotate(group=Case(When(is_public, "submission__comment__group")))


def _rows(entries: QuerySet[Entry], tally: Tally) -> Iterator[list[Writable]]:
    remaining = entries.order_by("number").iterator(500)
    while some := published(islice(remaining, 500), tally):
        for each in some:
            entry, page = each.entry, settings.SITE_URL + each.entry.get_absolute_url()
            described: list[Writable] = [entry.number, entry.filed_on, entry.filed_by, entry.title]
            yield [*described, each.form_letter, each.text, page]


def _is_printed(document: Document) -> bool:
    return is_cover(document) and not hasattr(document, "examined")


def _typed(entry: Entry) -> str:
    """Typed words are public unless the last PDF that was printed from them is sealed."""
    printed = [each for each in entry.documents.all() if _is_printed(each)]
    if not hasattr(entry, "submission") or (printed and printed[-1].sealed):
        return ""
    return without_numbers(cleaned(entry.submission.text))


def _joined(parts: list[str]) -> str:
    text = "\n\n".join(filter(None, parts))
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]} {_CUT_SHORT}"
