"""Bringing the index up to date after an upgrade, while it goes on being searched.

First each passage's terms are made again from its stored text, which is quick. Then each public
file is read again. Both go a little at a time, so that new filings do not wait behind them.
"""

from django.db import transaction
from django.db.models import Count, Q

from accounts.status import ATTENTION, WORKING, Condition
from common.jobs.attempts import Attempt
from common.jobs.models import Job
from common.jobs.queue import job
from common.wording import counted
from dockets.processing import read_text
from dockets.search import composing, index
from dockets.search.models import Passage

_PASSAGES_A_TRANSACTION, _TRANSACTIONS_A_JOB = 25, 40
_FILES_A_JOB = 10


def rebuild_if_outdated() -> None:
    """Start the rebuild, unless it is under way or the index is up to date."""
    if Passage.objects.filter(_old_terms() | _old_text()).exists() and not _is_under_way():
        rebuild_search_index.enqueue(0)


@job(slow=True)
def rebuild_search_index(attempt: Attempt, after: int) -> None:
    """Make the terms of the next passages after this id again. Then go on to the files."""
    outdated = Passage.objects.filter(_old_terms()).order_by("pk")
    size, most = _PASSAGES_A_TRANSACTION, _PASSAGES_A_TRANSACTION * _TRANSACTIONS_A_JOB
    ids = list(outdated.filter(pk__gt=after).values_list("pk", flat=True)[:most])
    # An act that holds a passage is about to replace it or take it out.
    free = outdated.select_for_update(skip_locked=True, of=["self"])
    for first in range(0, len(ids), size):
        with transaction.atomic():
            batch = free.filter(pk__in=ids[first : first + size])
            for passage in batch.select_related("entry__docket__commission", "docket", "utility"):
                index.index_again(passage)
    with attempt.finishing():
        if ids:
            rebuild_search_index.enqueue(ids[-1])
        else:
            read_files_again.enqueue([])


@job(slow=True)
def read_files_again(attempt: Attempt, last: list[int]) -> None:
    """Queue the documents that follow the `last` ones to be read, and itself behind them."""
    after = max(last, default=0)
    outdated = Passage.objects.filter(_old_text(), document__gt=after).order_by("document_id")
    ids = list(outdated.values_list("document_id", flat=True).distinct()[:_FILES_A_JOB])
    with attempt.finishing():
        # These kept their earlier text, since the new reading gave less.
        Passage.objects.filter(_old_text(), document__in=last).update(reading=index.READING)
        for document_id in ids:
            read_text.enqueue(document_id, False)
        if ids:
            read_files_again.enqueue(ids)


def index_condition() -> Condition:
    """Say how far the rebuild has come, for the administrator's status page."""
    is_file = Q(entry__isnull=False, is_heading=False)
    passages, old_terms, files, old_text = Passage.objects.aggregate(
        passages=Count("pk"),
        old_terms=Count("pk", filter=_old_terms()),
        files=Count("pk", filter=is_file),
        old_text=Count("pk", filter=_old_text()),
    ).values()
    if not old_terms and not old_text:
        return Condition("Search", WORKING, f"The index contains {counted(passages, 'passage')}.")
    if old_terms:
        progress = f"Step 1 of 2, indexing the stored text, is {_done(old_terms, passages)}% done."
    else:
        progress = f"Step 2 of 2, reading the files again, is {_done(old_text, files)}% done."
    if _is_under_way():
        detail = f"The index is being rebuilt. Search remains available. {progress}"
        return Condition("Search", WORKING, detail)
    advice = "Check for failed jobs, and run “trueup migrate” to resume it."
    return Condition("Search", ATTENTION, f"The index rebuild has stopped. {progress} {advice}")


def _old_terms() -> Q:
    return Q(version=None) | Q(version__lt=composing.VERSION)


def _old_text() -> Q:
    is_old = Q(reading=None) | Q(reading__lt=index.READING)
    return is_old & Q(entry__isnull=False, is_heading=False)


def _is_under_way() -> bool:
    handlers = (rebuild_search_index.name, read_files_again.name)
    unfinished = (Job.State.WAITING, Job.State.RUNNING)
    return Job.objects.filter(handler__in=handlers, state__in=unfinished).exists()


def _done(left: int, total: int) -> int:
    return 100 * (total - left) // total
