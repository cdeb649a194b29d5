"""The acts of drafting a method: starting, saving, submitting and discarding it."""

from django.db import transaction

from accounts.commissions import lock_commission
from accounts.history import record
from accounts.models import Commission, User
from accounts.roles import require
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from dockets.models import Task
from dockets.queues import clear_task, set_task
from filings.rates.defined.models import RATE_STAFF, MethodDraft, MethodVersion, versions_of
from filings.rates.defined.outlines import Outline
from filings.rates.defined.readiness import obstacles
from filings.rates.defined.tidying import tidied


@transaction.atomic
def start_draft(commission: Commission, outline: Outline, *, by: User) -> MethodDraft:
    """Start a new method, from a blank outline or a copy. It is given a key that is not taken."""
    require(by, commission, *RATE_STAFF)
    lock_commission(commission)
    outline.require_within_limits()
    outline = tidied(outline)
    taken = set(commission.method_versions.values_list("key", flat=True))
    keys = (outline.key, *(f"{outline.key}_{n}" for n in range(2, len(taken) + 3)))
    outline.key = next(key for key in keys if key not in taken)
    return _create(commission, outline, None, by)


@transaction.atomic
def start_revision(version: MethodVersion, *, by: User) -> MethodDraft:
    """Start a method's next version from its latest. A method has one such draft at a time."""
    commission = version.commission
    require(by, commission, *RATE_STAFF)
    lock_commission(commission)
    latest = versions_of(commission, version.key).last() or version
    draft = commission.method_drafts.filter(follows=latest).first()
    return draft or _create(commission, tidied(Outline.of(latest.definition)), latest, by)


@transaction.atomic
def save_draft(
    draft: MethodDraft, outline: Outline, *, version: int | None = None, by: User
) -> None:
    """Save a draft, even with errors. A change takes it out of the approval queue."""
    take_draft(draft, by)
    outline.require_within_limits()
    outline = tidied(outline)
    if draft.follows:
        outline.key = draft.follows.key
    if outline == draft.outline:
        return
    if version not in (None, draft.version):
        raise EditedMeanwhile("This draft", draft.version, is_shown=False)
    draft.packed_outline, draft.submitted = pack(outline), False
    draft.version += 1
    draft.save()
    draft.authors.add(by)
    clear_tasks(draft)


@transaction.atomic
def submit_draft(draft: MethodDraft, *, by: User) -> None:
    """Put a draft in the work queue of each member of staff who may approve it."""
    take_draft(draft, by)
    if found := obstacles(draft):
        raise Refused(" ".join(found))
    clear_tasks(draft)
    draft.submitted, draft.returned = True, ""
    draft.save()
    title, url = f"Review the rate method “{draft}”", draft.url("review-method")
    # While no one else can approve it, it waits for whoever is given one of the roles.
    reviewers: list[User | None] = [*draft.reviewers]
    for reviewer in reviewers or [None]:
        queue_for(draft, reviewer, title, url)
    record(draft.commission, by, "method.submitted", f"Submitted “{draft}” for approval")


@transaction.atomic
def discard_draft(draft: MethodDraft, *, by: User) -> None:
    """Delete a draft. The log keeps its text."""
    take_draft(draft, by)
    clear_tasks(draft)
    summary = f"Discarded the draft “{draft}”"
    record(draft.commission, by, "method.discarded", summary, text=draft.text)
    draft.delete()


def take_draft(draft: MethodDraft, by: User) -> None:
    """Check the user's role, lock the commission, and reload the draft."""
    require(by, draft.commission, *RATE_STAFF)
    lock_commission(draft.commission)
    if not MethodDraft.objects.filter(pk=draft.pk).exists():
        raise Refused("This draft has been approved or discarded.")
    draft.refresh_from_db()


def queue_for(draft: MethodDraft, person: User | None, title: str, url: str) -> None:
    """Put a task about a draft in one person's work queue, or in that of all rate staff."""
    set_task(
        _task(draft) + str(person.pk if person else ""),
        draft.commission,
        title,
        url,
        RATE_STAFF,
        assignee=person,
    )


def clear_tasks(draft: MethodDraft) -> None:
    """Remove a draft's tasks from every work queue."""
    queued = Task.objects.filter(commission=draft.commission, key__startswith=_task(draft))
    for key in set(queued.values_list("key", flat=True)):
        clear_task(key)


def _task(draft: MethodDraft) -> str:
    return f"method-draft:{draft.pk}:"


def _create(
    commission: Commission, outline: Outline, follows: MethodVersion | None, by: User
) -> MethodDraft:
    draft = commission.method_drafts.create(packed_outline=pack(outline), follows=follows)
    draft.authors.add(by)
    return draft
