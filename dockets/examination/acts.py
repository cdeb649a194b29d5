"""Refusing failed redactions, recording declarations, and referring files to the clerk."""

from dataclasses import replace

from django.db import transaction

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import require
from common.documents.concerns import Concern, ConcernKind
from common.documents.examining import examine
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.record.models import StoredFile
from common.refusals import Refused
from dockets.clerks_work import FILES_FLAGGED, FILES_REVIEWED, flagged_entries, refresh_clerks_work
from dockets.examination.reports import Report, examination_with, keep_examination, report_on
from dockets.models import Document, Entry, Examination, ExaminedFile


def screen(
    file: StoredFile,
    name: str,
    commission: Commission,
    *,
    is_redacted: bool = False,
    declaration: str = "",
    by: User | None = None,
) -> Report:
    """Refuse a file whose redaction has failed, unless a declaration covers it."""
    report = report_on(file, name, commission, is_redacted=is_redacted)
    if report.failed_redactions and declaration and by:
        made, _ = report.examination.declarations.get_or_create(
            commission=commission, made_by=by, reason=declaration
        )
        report = replace(report, declaration=made)
    if report.is_refused:
        raise Refused(report.refusal)
    return report


def finish_later(report: Report) -> None:
    """Queue a job to finish an examination that ran out of time."""
    if report.examination.is_unfinished:
        finish_examination.enqueue(report.examination.pk)


@job(slow=True)
def finish_examination(attempt: Attempt, sha256: str) -> None:
    """Examine a whole file, and alert the clerk to any serious new concern."""
    concerns = examine(StoredFile.objects.get(pk=sha256).read())
    with attempt.finishing():
        _add_concerns(sha256, concerns, is_whole=True)


def note_concerns(document: Document, concerns: list[Concern]) -> None:
    """Add what reading a document's text found and its examination did not, such as by OCR.

    A file that entered the record before files were examined gets its examination here.
    """
    found = [each for each in concerns if each.kind != ConcernKind.UNEXAMINED]
    if not found:
        return
    if examined := ExaminedFile.objects.filter(document=document).first():
        known = {(each.kind, each.detail) for each in examined.examination.concerns}
        if new := [each for each in found if (each.kind, each.detail) not in known]:
            _add_concerns(examined.examination_id, new, is_whole=False)
    elif document.text != Document.Text.WAITING and Report("", examination_with(found)).is_grave:
        examination = keep_examination(document.file_id, found)
        document.entry.examined_files.create(examination=examination, document=document)
        alert_clerk(document.entry)


def alert_clerk(entry: Entry, *, held: bool = False) -> None:
    """Put an entry's files in the clerk's queue."""
    summary = f"Referred the files of entry {entry.number} to the clerk"
    record(entry.docket, None, FILES_FLAGGED, summary, entry=entry.number, held=held)
    refresh_clerks_work(entry.docket)


@transaction.atomic
def finish_review(entry: Entry, *, by: User) -> None:
    """Take an entry's files out of the clerk's queue. A held file stays sealed until unsealed."""
    docket = entry.docket
    require(by, docket.commission, Role.CLERK)
    if entry.number in flagged_entries(docket):
        summary = f"Reviewed the files of entry {entry.number}"
        record(docket, by, FILES_REVIEWED, summary, entry=entry.number)
        refresh_clerks_work(docket)


def _add_concerns(sha256: str, concerns: list[Concern], *, is_whole: bool) -> None:
    examination = Examination.objects.select_for_update().get(pk=sha256)
    earlier = examination.concerns
    added = examination_with(each for each in concerns if each not in earlier)
    kept = [each for each in earlier if not is_whole or each.kind != ConcernKind.UNEXAMINED]
    examination.concerns = [*kept, *concerns]
    examination.save()
    if Report("", added).is_grave:
        for use in examination.uses.select_related("entry__docket"):
            alert_clerk(use.entry, held=use.held)
