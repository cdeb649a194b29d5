"""Reading an earlier system's table and checking it whole, before anything is written."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from pathlib import Path

from accounts.models import Commission, Industry, Utility
from accounts.profile.cases import CaseType
from accounts.profile.filings import USUAL_FILING_TYPES, FilingType
from common.documents.kinds import Unusable, media_type_of
from common.spreadsheets import Column, Kind, Review, Row, TableSpec, read_table
from common.web.downloads import UNKNOWN
from common.wording import long_date
from dockets.models import Docket, Entry

DOCKETS = TableSpec(
    "table of dockets",
    (
        Column(
            "docket", "Docket", Kind.TEXT, aliases=("Docket number", "Docket no", "Case number")
        ),
        Column("caption", "Caption", Kind.TEXT, False, ("Docket caption", "Case title")),
        Column("utility", "Utility", Kind.TEXT, False, ("Company",)),
        Column("status", "Status", Kind.TEXT, False, ("Docket status",)),
        Column("case_type", "Case type", Kind.TEXT, False, ("Docket type", "Type of case")),
        Column("industry", "Industry", Kind.TEXT, False),
        Column("entry", "Entry", Kind.NUMBER, False, ("Entry number", "Entry no", "Item")),
        Column(
            "filed", "Filed", Kind.DATE, aliases=("Date", "Date filed", "Filed on", "Filing date")
        ),
        Column("type", "Type", Kind.TEXT, False, ("Entry type", "Document type", "Kind")),
        Column("title", "Description", Kind.TEXT, aliases=("Title", "Entry title")),
        Column("filed_by", "Filed by", Kind.TEXT, False, ("Filer", "Party")),
        Column("file", "File", Kind.TEXT, False, ("File name", "Filename", "Path", "Document")),
        Column(
            "sealed",
            "Confidential",
            Kind.TEXT,
            False,
            ("Sealed", "Under seal", "Confidentiality", "Restricted", "Security"),
        ),
    ),
)
_NUMBER = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,39}")
_FLAGS = {
    **dict.fromkeys(("yes", "y", "true", "1", "x", "sealed", "confidential"), True),
    **dict.fromkeys(("", "no", "n", "false", "0", "public"), False),
}
_STATUSES = {
    **{status.value: status for status in Docket.Status},
    **dict.fromkeys(("active", "pending"), Docket.Status.OPEN),
}


@dataclass(frozen=True)
class OldFile:
    path: Path
    media_type: str
    sealed: bool

    @cached_property
    def sha256(self) -> str:
        with self.path.open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()

    @property
    def title(self) -> str:
        return unicodedata.normalize("NFC", self.path.stem)


@dataclass
class OldEntry:
    number: int | None
    filed_on: date
    kind: str
    title: str
    filed_by: str
    files: list[OldFile] = field(default_factory=list)

    @property
    def identity(self) -> object:
        """The key that identifies the same entry in another row or another run."""
        return self.number or (self.filed_on, self.title, self.filed_by)


@dataclass
class OldDocket:
    number: str
    caption: str = ""
    utility: Utility | None = None
    status: str = ""
    entries: dict[object, OldEntry] = field(default_factory=dict)
    case_type: str = ""
    industry: str = ""


@dataclass(frozen=True)
class Plan:
    dockets: list[OldDocket]
    notes: tuple[str, ...]


def read_plan(commission: Commission, data: bytes, filename: str, folder: Path) -> Plan:
    """Read and check an import table, in which each row is one file of one entry.

    Raise `TableError` with every problem and its cell.
    """
    table, review = read_table(data, filename, DOCKETS), Review(filename)
    utilities = {
        _letters(name): utility
        for utility in commission.utilities.all()
        for name in (utility.slug, utility.short_name, utility.name)
    }
    profile = commission.profile
    kinds = _by_word((*USUAL_FILING_TYPES, *profile.filing_types))
    case_types = _by_word(profile.case_types)
    dockets: dict[str, OldDocket] = {}
    today = commission.today()
    for row in table.rows:
        docket = dockets.setdefault(row.text("docket"), OldDocket(row.text("docket")))
        _describe(docket, row, utilities, review)
        _classify(docket, row, case_types, review)
        entry = _entry(row, kinds, review)
        if entry.filed_on > today:
            review.refuse(f"{long_date(entry.filed_on)} is in the future.", row.place("filed"))
        first = docket.entries.setdefault(entry.identity, entry)
        if (first.filed_on, first.title) != (entry.filed_on, entry.title):
            review.refuse(
                "An earlier row uses this number for a different entry.", row.place("entry")
            )
        if file := _file(row, folder, review):
            first.files.append(file)
    review.stop_if_refused()
    return Plan(list(dockets.values()), table.notes + review.notes)


def _describe(docket: OldDocket, row: Row, utilities: dict[str, Utility], review: Review) -> None:
    if not _NUMBER.fullmatch(docket.number):
        words = "Use up to 40 letters, digits, periods and hyphens, with no spaces."
        review.refuse(
            f"“{docket.number}” is not a valid docket number. {words}", row.place("docket")
        )
    docket.caption = docket.caption or row.text("caption")
    if name := row.text("utility"):
        docket.utility = utilities.get(_letters(name))
        if not docket.utility:
            review.refuse(f"No utility is called “{name}”. Add it first.", row.place("utility"))
    if status := row.text("status").lower():
        docket.status = _STATUSES.get(status, "")
        if not docket.status:
            review.refuse(f"“{status}” is not open, decided or closed.", row.place("status"))


def _by_word(types: Iterable[CaseType | FilingType]) -> dict[str, str]:
    return {word.lower(): each.key for each in types for word in (each.key, each.name)}


def _classify(docket: OldDocket, row: Row, case_types: dict[str, str], review: Review) -> None:
    if stated := row.text("case_type"):
        docket.case_type = case_types.get(stated.lower(), "")
        if not docket.case_type:
            words = f"“{stated}” is not one of the commission's case types, and is left out."
            review.note(words, row.place("case_type"))
    if stated := row.text("industry"):
        if stated.lower() in Industry.values:
            docket.industry = stated.lower()
        else:
            words = f"“{stated}” is not gas, electric, water or telephone, and is left out."
            review.note(words, row.place("industry"))


def _entry(row: Row, kinds: dict[str, str], review: Review) -> OldEntry:
    number = row.number("entry") if "entry" in row else None
    if number is not None and (number != int(number) or not 0 < number < 10**9):
        review.refuse(f"{number} is not a positive whole number.", row.place("entry"))
    stated = row.text("type")
    if stated and stated.lower() not in kinds:
        review.note(f"The type “{stated}” is entered as Filing.", row.place("type"))
    return OldEntry(
        number=int(number) if number else None,
        filed_on=row.day("filed"),
        kind=kinds.get(stated.lower(), Entry.Kind.FILING),
        title=row.text("title"),
        filed_by=row.text("filed_by") or "Not recorded",
    )


def _file(row: Row, folder: Path, review: Review) -> OldFile | None:
    if (sealed := _FLAGS.get(row.text("sealed").lower())) is None:
        review.refuse(f"“{row.text('sealed')}” is neither yes nor no.", row.place("sealed"))
    if not (name := row.text("file")):
        return None
    path = _as_stored(folder, name).resolve()
    if not (path.is_relative_to(folder.resolve()) and path.is_file()):
        review.refuse(f"The folder has no file “{name}”.", row.place("file"))
        return None
    try:
        with path.open("rb") as file:
            return OldFile(path, media_type_of(file, name), bool(sealed))
    except Unusable as reason:  # It is in the old record, so it is kept all the same.
        review.note(f"Kept, but not searchable: {name} {reason}", row.place("file"))
        return OldFile(path, UNKNOWN, bool(sealed))
    except OSError as error:
        review.refuse(f"“{name}” cannot be read: {error.strerror}.", row.place("file"))
        return None


def _as_stored(folder: Path, name: str) -> Path:
    """Find a file however its accents are encoded. A Mac stores them apart from the letter."""
    path = folder
    for part in Path(name.replace("\\", "/")).parts:
        forms = (part, unicodedata.normalize("NFC", part), unicodedata.normalize("NFD", part))
        path = next((path / each for each in forms if os.path.lexists(path / each)), path / part)
    return path


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", name).casefold()))
