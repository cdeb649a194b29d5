"""A filing before it is sent: its details and its files."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time

from django.core.exceptions import PermissionDenied
from django.db import transaction

from accounts.models import Commission, Role, User, Utility
from accounts.roles import require, require_filer
from common import clock
from common.refusals import Refused
from dockets.door import require_open as require_open
from dockets.examination.acts import finish_later, screen
from dockets.filing.eligibility import check_case, check_kind, check_response
from dockets.filing.eligibility import kinds_for as kinds_for
from dockets.intake import Received
from dockets.models import Docket, Entry, Submission, SubmittedFile

MOST_FILES = 30

Kind = Entry.Kind
# What was offered before the profile listed its filing types. `kinds_for` says what is offered.
OPENING_KINDS = (Kind.PETITION, Kind.COMPLIANCE)
KINDS = (Kind.COMMENT, Kind.MOTION, Kind.TESTIMONY, Kind.INTERVENTION, *OPENING_KINDS)
PAPER_KINDS = (*KINDS, Kind.LETTER, Kind.NOTICE, Kind.MEMO, Kind.REPORT, Kind.ORDER)


@dataclass(frozen=True)
class Details:
    kind: str
    title: str
    filed_by: str = ""
    on_behalf_of: Utility | None = None
    # The utility that a new docket concerns.
    utility: Utility | None = None
    text: str = ""
    # For the clerk: the day on which a paper filing reached the office.
    received_on: date | None = None
    # The type of case that it opens, and its industry where the utility does not settle that.
    case_type: str = ""
    industry: str = ""
    responds_to: Entry | None = None
    # For the clerk: what a paper ruling or order does with the motion to which it responds.
    outcome: str = ""


@transaction.atomic
def start_draft(
    commission: Commission, docket: Docket | None, details: Details, *, by: User
) -> Submission:
    """Anyone with an account may file. With no docket, the filing asks to open one."""
    on_paper = details.received_on is not None
    if on_paper:
        require(by, commission, Role.CLERK)
    draft = Submission(commission=commission, docket=docket, author=by, on_paper=on_paper)
    _describe(draft, details, by)
    return draft


@transaction.atomic
def revise_draft(draft: Submission, details: Details, *, by: User) -> None:
    take_up_draft(draft, by)
    _describe(draft, details, by)


@transaction.atomic
def add_files(draft: Submission, files: Sequence[Received], *, by: User) -> None:
    """Add public files, refusing a failed redaction. A file is not added twice."""
    _add(draft, files, by, sealed=False)


@transaction.atomic
def add_confidential(draft: Submission, sealed: Received, redacted: Received, *, by: User) -> None:
    """A confidential file comes with a version that the public may read."""
    take_up_draft(draft, by)
    if sealed.file == redacted.file:
        raise Refused("The two files are the same. The public one must be redacted.")
    if draft.files.filter(file__in=[sealed.file, redacted.file]).exists():
        raise Refused("The filing has one of these files already. Remove it first.")
    (original,) = _add(draft, [sealed], by, sealed=True)
    _add(draft, [redacted], by, redacts=original)


@transaction.atomic
def remove_file(draft: Submission, file: SubmittedFile, *, by: User) -> None:
    """A confidential file and its public version go together."""
    take_up_draft(draft, by)
    draft.files.filter(pk=file.redacts_id or file.pk).delete()


@transaction.atomic
def discard_draft(draft: Submission, *, by: User) -> None:
    take_up_draft(draft, by)
    draft.delete()


@transaction.atomic
def redraft(rejected: Submission, *, by: User) -> Submission:
    """A new draft with all that a rejected filing had. The rejected one stays as it was."""
    require_owner(rejected, by)
    if rejected.state != Submission.State.REJECTED:
        raise Refused("Only a rejected filing can be corrected.")
    earlier = rejected.responds_to
    details = Details(
        rejected.kind,
        rejected.title,
        rejected.filed_by,
        rejected.on_behalf_of,
        rejected.utility,
        rejected.text,
        case_type=rejected.case_type,
        industry=rejected.industry,
        responds_to=earlier if earlier and not earlier.struck else None,
    )
    draft = start_draft(rejected.commission, rejected.docket, details, by=by)
    copies: dict[int | None, SubmittedFile] = {}
    for each in rejected.files.all():
        copies[each.pk] = draft.files.create(
            file_id=each.file_id,
            filename=each.filename,
            media_type=each.media_type,
            sealed=each.sealed,
            redacts=copies.get(each.redacts_id),
        )
    return draft


def require_owner(submission: Submission, user: User) -> None:
    """Also locks the submission, and reads it afresh."""
    if not Submission.objects.select_for_update().filter(pk=submission.pk).values_list("pk"):
        raise Refused("This draft has been discarded.")
    submission.refresh_from_db()
    if not Submission.objects.owned_by(user).filter(pk=submission.pk).exists():
        raise PermissionDenied("This filing is someone else's.")


def take_up_draft(draft: Submission, user: User) -> None:
    require_owner(draft, user)
    if not draft.is_draft:
        raise Refused("This filing has been sent, and can no longer change.")


def _describe(draft: Submission, details: Details, by: User) -> None:
    commission, principal = draft.commission, details.on_behalf_of
    require_open(draft.docket)
    for subject in (draft.docket, principal, details.utility):
        if subject and subject.commission != commission:
            raise Refused(f"{subject} is not before the {commission}.")
    if principal and not draft.on_paper:
        require_filer(by, principal)
    if not (principal or details.filed_by):
        raise Refused("Say for whom this is filed.", field="filed_by")
    if details.received_on and draft.on_paper:
        if details.received_on > commission.today():
            raise Refused("Enter today or an earlier day.", field="received_on")
        # The hour is unknown. The start of the day is before any cut-off.
        zone = commission.profile.days.time_zone
        draft.received_at = clock.instant_at(details.received_on, time(0), zone)

    draft.kind, draft.title, draft.text = details.kind, details.title, details.text
    draft.on_behalf_of, draft.utility = principal, details.utility or principal
    draft.case_type, draft.industry = details.case_type, details.industry
    draft.responds_to, draft.outcome = details.responds_to, details.outcome
    draft.filed_by = principal.name if principal else details.filed_by
    check_case(draft)
    check_kind(draft, by)
    check_response(draft, by)
    draft.save()


def _add(
    draft: Submission, files: Sequence[Received], by: User, **marks: object
) -> list[SubmittedFile]:
    take_up_draft(draft, by)
    if draft.files.count() + len(files) > MOST_FILES:
        raise Refused(f"A filing holds at most {MOST_FILES} files. Send the rest as another.")
    for each in () if marks.get("sealed") else files:
        report = screen(
            each.file,
            each.name,
            draft.commission,
            is_redacted="redacts" in marks,
            declaration=each.declaration,
            by=by,
        )
        finish_later(report)
    return [
        draft.files.get_or_create(
            file=each.file, defaults={"filename": each.name, "media_type": each.media_type, **marks}
        )[0]
        for each in files
    ]
