"""Creating and editing a draft filing: its details and its files."""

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
# These lists remain for callers of release 0.1.0. Use `kinds_for`, which follows the profile.
OPENING_KINDS = (Kind.PETITION, Kind.COMPLIANCE)
KINDS = (Kind.COMMENT, Kind.MOTION, Kind.TESTIMONY, Kind.INTERVENTION, *OPENING_KINDS)
PAPER_KINDS = (*KINDS, Kind.LETTER, Kind.NOTICE, Kind.MEMO, Kind.REPORT, Kind.ORDER)


@dataclass(frozen=True)
class Details:
    """The details that a filer enters in the first step of a filing."""

    kind: str
    title: str
    filed_by: str = ""
    on_behalf_of: Utility | None = None
    # The utility that a new docket concerns.
    utility: Utility | None = None
    text: str = ""
    # For the clerk: the date on which a paper filing was received.
    received_on: date | None = None
    # The type of case that it opens, and its industry where the utility does not settle that.
    case_type: str = ""
    industry: str = ""
    responds_to: Entry | None = None
    # For the clerk: the outcome of the motion that a paper ruling or order decides.
    outcome: str = ""


@transaction.atomic
def start_draft(
    commission: Commission, docket: Docket | None, details: Details, *, by: User
) -> Submission:
    """Start a draft filing. With no docket, the filing will open a new one.

    Anyone with an account may file. Only the clerk may enter a paper filing.
    """
    on_paper = details.received_on is not None
    if on_paper:
        require(by, commission, Role.CLERK)
    draft = Submission(commission=commission, docket=docket, author=by, on_paper=on_paper)
    _describe(draft, details, by)
    return draft


@transaction.atomic
def revise_draft(draft: Submission, details: Details, *, by: User) -> None:
    """Replace a draft's details."""
    take_up_draft(draft, by)
    _describe(draft, details, by)


@transaction.atomic
def add_files(draft: Submission, files: Sequence[Received], *, by: User) -> None:
    """Add public files, refusing a failed redaction. A file is not added twice."""
    _add(draft, files, by, sealed=False)


@transaction.atomic
def add_confidential(draft: Submission, sealed: Received, redacted: Received, *, by: User) -> None:
    """Add a confidential file together with its public, redacted version."""
    take_up_draft(draft, by)
    if sealed.file == redacted.file:
        raise Refused("The two files are the same. The public version must be redacted.")
    if draft.files.filter(file__in=[sealed.file, redacted.file]).exists():
        raise Refused("One of these files is already in the filing. Remove it first.")
    (original,) = _add(draft, [sealed], by, sealed=True)
    _add(draft, [redacted], by, redacts=original)


@transaction.atomic
def remove_file(draft: Submission, file: SubmittedFile, *, by: User) -> None:
    """Remove a file from a draft. A confidential file and its public version go together."""
    take_up_draft(draft, by)
    draft.files.filter(pk=file.redacts_id or file.pk).delete()


@transaction.atomic
def discard_draft(draft: Submission, *, by: User) -> None:
    """Delete a draft that has not been submitted."""
    take_up_draft(draft, by)
    draft.delete()


@transaction.atomic
def redraft(rejected: Submission, *, by: User) -> Submission:
    """Copy a rejected filing and its files to a new draft. The rejected filing is unchanged."""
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
    """Lock and reload a submission, and refuse a user who does not own it."""
    if not Submission.objects.select_for_update().filter(pk=submission.pk).values_list("pk"):
        raise Refused("This draft has been discarded.")
    submission.refresh_from_db()
    if not Submission.objects.owned_by(user).filter(pk=submission.pk).exists():
        raise PermissionDenied("This filing belongs to someone else.")


def take_up_draft(draft: Submission, user: User) -> None:
    """Lock a draft for its owner to change. Refuse one that has been submitted."""
    require_owner(draft, user)
    if not draft.is_draft:
        raise Refused("This filing has been submitted and can no longer be changed.")


def _describe(draft: Submission, details: Details, by: User) -> None:
    commission, principal = draft.commission, details.on_behalf_of
    require_open(draft.docket)
    for subject in (draft.docket, principal, details.utility):
        if subject and subject.commission != commission:
            raise Refused(f"{subject} is not before the {commission}.")
    if principal and not draft.on_paper:
        require_filer(by, principal)
    if not (principal or details.filed_by):
        raise Refused(
            "Enter the name of the person or organization for whom this is filed.", field="filed_by"
        )
    if details.received_on and draft.on_paper:
        if details.received_on > commission.today():
            raise Refused("Enter today's date or an earlier date.", field="received_on")
        # The time is unknown. The start of the day is before any cut-off.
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
        raise Refused(
            f"A filing can have at most {MOST_FILES} files. Submit the rest as a separate filing."
        )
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
