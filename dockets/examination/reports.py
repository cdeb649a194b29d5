"""Reports on examined files: the warnings, whether the file is refused, and any declaration."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from accounts.models import Commission
from accounts.roles import Viewer, files_for, holds
from common.documents.concerns import Concern, ConcernKind
from common.documents.examining import Caution, cautions_about, examine
from common.record.models import StoredFile
from dockets.models import Declaration, Entry, Examination, Submission
from dockets.models.documents import SEALED_READERS

# How long a person waits for one file. A job finishes the examination of a longer one.
SECONDS_WHILE_WAITING = 20

_FAILED_REDACTIONS = {ConcernKind.COVERED, ConcernKind.MARKED}
_GRAVE = {*_FAILED_REDACTIONS, ConcernKind.BLACKED_OUT, ConcernKind.PERSONAL_NUMBER}
_SUSPECT = {*_GRAVE, ConcernKind.TRACKED, ConcernKind.HIDDEN_SHEET}
# Workpapers and forms commonly have these, so they interrupt no one.
_ROUTINE = {ConcernKind.HIDDEN_CELLS, ConcernKind.UNEXAMINED}


@dataclass(frozen=True)
class Report:
    """The result of examining one file that is to be published."""

    name: str
    examination: Examination
    # True for the public version of a confidential file.
    is_redacted: bool = False
    declaration: Declaration | None = None
    held: bool = False

    @property
    def cautions(self) -> list[Caution]:
        return cautions_about(self.examination.concerns)

    @property
    def failed_redactions(self) -> list[Caution]:
        """The failed redactions. Black shading counts only in a file offered as redacted."""
        kinds = _FAILED_REDACTIONS | ({ConcernKind.BLACKED_OUT} if self.is_redacted else set())
        return [each for each in self.cautions if each.kind in kinds]

    @property
    def is_refused(self) -> bool:
        return bool(self.failed_redactions) and not self.declaration

    @property
    def is_grave(self) -> bool:
        return any(each.kind in _GRAVE for each in self.cautions)

    @property
    def is_suspect(self) -> bool:
        """Whether to hold an imported file. The test is stricter, since no filer is warned."""
        return any(each.kind in _SUSPECT for each in self.cautions)

    @property
    def is_routine(self) -> bool:
        return all(each.kind in _ROUTINE for each in self.cautions)

    @property
    def refusal(self) -> str:
        found = " ".join(each.message for each in self.failed_redactions)
        return (
            f"{self.name} cannot be published. {found} Remove the text with a redaction tool, and "
            "upload the file again. If the text is not confidential, upload the file again with a "
            "declaration that says so."
        )


def examination_of(
    sha256: str, read: Callable[[], bytes], seconds: int = SECONDS_WHILE_WAITING
) -> Examination:
    """Examine a file, unless that has been done. Call it outside a transaction if you can."""
    if known := Examination.objects.filter(pk=sha256).first():
        return known
    return keep_examination(sha256, examine(read(), seconds=seconds))


def keep_examination(sha256: str, concerns: Iterable[Concern]) -> Examination:
    """Store what was found in a file, unless it has been examined before."""
    found = examination_with(concerns).found
    return Examination.objects.get_or_create(pk=sha256, defaults={"found": found})[0]


def examination_with(concerns: Iterable[Concern]) -> Examination:
    """Make an examination that is not stored."""
    examination = Examination()
    examination.concerns = concerns
    return examination


def report_on(
    file: StoredFile, name: str, commission: Commission, *, is_redacted: bool = False
) -> Report:
    """Return the report on a stored file that is to be published by `commission`."""
    examination = examination_of(file.pk, file.read)
    return Report(name, examination, is_redacted, _declaration(examination, commission))


def reports_on(rows: Iterable[Any], commission: Commission) -> list[Report]:
    """Return the reports that have warnings, for the public files among a draft's rows.

    A row has a `file` and a `filename`. It may also be `sealed`, or have a `redacts_id`.
    """
    reports = (
        report_on(
            row.file, row.filename, commission, is_redacted=bool(getattr(row, "redacts_id", None))
        )
        for row in rows
        if not getattr(row, "sealed", False)
    )
    return [report for report in reports if report.cautions]


def reports_for(entry: Entry, viewer: Viewer) -> list[Report] | None:
    """Return the reports on those of an entry's files that have warnings.

    Only its filer and the commission's readers of sealed files get them, since a report shows
    where to look. Anyone else gets None.
    """
    if not viewer.is_authenticated:
        return None
    if entry.utility:
        is_own = files_for(viewer, entry.utility)
    else:
        on_paper = Submission.objects.filter(entry=entry, on_paper=True)
        is_own = entry.entered_by_id == viewer.pk and not on_paper.exists()
    if not (is_own or holds(viewer, entry.docket.commission, *SEALED_READERS)):
        return None
    return [
        Report(
            each.document.filename if each.document else each.name,
            each.examination,
            bool(each.document and each.document.redacts_id),
            _declaration(each.examination, entry.docket.commission),
            each.held,
        )
        for each in entry.examined_files.select_related("examination", "document")
        if each.examination.found
    ]


def _declaration(examination: Examination, commission: Commission) -> Declaration | None:
    if not examination.found:
        return None
    return examination.declarations.filter(commission=commission).select_related("made_by").last()
