"""Finding the motions that await a ruling, and recording the outcome of each."""

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import Viewer, files_for, require
from common.refusals import Refused
from dockets.entries import lock
from dockets.models import RULED, Disposition, Docket, Entry, Submission
from dockets.models.record import IN_EFFECT
from dockets.participants import participants_for
from dockets.state import refresh_docket

# A proposed order decides nothing.
RULING_KINDS = (Entry.Kind.RULING, Entry.Kind.ORDER)


def motion_kinds(commission: Commission) -> list[str]:
    """List the keys of the filing types that await a ruling."""
    return [each.key for each in commission.profile.filing_types if each.awaits_ruling]


def awaiting_ruling(docket: Docket) -> QuerySet[Entry]:
    """List the motions, and the like, that are not ruled on, withdrawn or stricken."""
    kinds = motion_kinds(docket.commission)
    disposed = Disposition.objects.filter(IN_EFFECT, motion=OuterRef("pk"))
    waiting = docket.entries.filter(~Exists(disposed), kind__in=kinds, struck=False)
    return waiting if docket.takes_filings else waiting.none()


def dispose_of(motion: Entry, *, entry: Entry, outcome: str, by: User | None) -> Disposition:
    """Record how `entry` decides a motion. Call it inside the act that has the authority."""
    docket = motion.docket
    lock(docket)
    if not awaiting_ruling(docket).filter(pk=motion.pk).exists():
        raise Refused(f"Entry {motion.number} is not awaiting a ruling.")
    if entry.docket_id != docket.pk or entry.struck or entry.filed_on < motion.filed_on:
        raise Refused(
            f"Choose an entry in this docket that was not filed before entry {motion.number} and "
            "has not been stricken.",
            field="entry",
        )
    if outcome != Disposition.Outcome.WITHDRAWN:
        require_ruling(entry.kind, outcome)
    disposition = Disposition.objects.create(motion=motion, entry=entry, outcome=outcome)
    words = disposition.get_outcome_display().lower()
    summary = f"Recorded entry {motion.number} as {words} by entry {entry.number}"
    record(docket, by, "motion.disposed", summary, outcome=outcome)
    motion.touch()
    return disposition


def require_ruling(kind: str, outcome: str) -> None:
    """Refuse an outcome that a ruling cannot have, or an entry that is not a ruling or order."""
    if outcome not in dict(RULED):
        raise Refused("Choose the outcome of the motion.", field="outcome")
    if kind not in RULING_KINDS:
        raise Refused("Only a ruling or an order can dispose of a motion.", field="outcome")


def follow_response(entry: Entry, *, outcome: str, by: User) -> None:
    """Let a filing that was just entered withdraw, or rule on, the motion to which it responds."""
    motion = entry.responds_to
    if not (motion and awaiting_ruling(entry.docket).filter(pk=motion.pk).exists()):
        return
    if entry.kind == Entry.Kind.WITHDRAWAL and is_filer_of(motion, entry.filed_by):
        dispose_of(motion, entry=entry, outcome=Disposition.Outcome.WITHDRAWN, by=by)
    elif outcome and entry.kind in RULING_KINDS:
        dispose_of(motion, entry=entry, outcome=outcome, by=by)


def may_withdraw(viewer: Viewer, entry: Entry) -> bool:
    """Say whether the viewer filed an entry, or acts for the party that did."""
    if not viewer.is_authenticated:
        return False
    if entry.utility:
        return files_for(viewer, entry.utility)
    if Submission.objects.filter(entry=entry, author=viewer, on_paper=False).exists():
        return True
    return any(is_filer_of(entry, each.name) for each in participants_for(viewer, entry.docket))


def is_filer_of(entry: Entry, name: str) -> bool:
    return entry.filed_by.casefold() == name.casefold()


@transaction.atomic
def record_disposition(motion: Entry, *, entry: Entry, outcome: str, by: User) -> Disposition:
    """Record that a ruling or an order already in the docket disposed of a motion."""
    require(by, motion.docket.commission, Role.CLERK)
    require_ruling(entry.kind, outcome)
    disposition = dispose_of(motion, entry=entry, outcome=outcome, by=by)
    refresh_docket(motion.docket)
    return disposition


@transaction.atomic
def void_disposition(motion: Entry, *, reason: str, by: User) -> None:
    """Remove an outcome that was recorded in error, so that the motion awaits a ruling again."""
    docket = motion.docket
    require(by, docket.commission, Role.CLERK)
    lock(docket)
    if not (disposition := motion.dispositions.filter(IN_EFFECT).first()):
        raise Refused(f"No outcome is recorded for entry {motion.number}.")
    disposition.voided = True
    disposition.save(update_fields=["voided"])
    summary = f"Removed the outcome recorded for entry {motion.number}"
    record(docket, by, "motion.restored", summary, reason=reason)
    motion.touch()
    refresh_docket(docket)
