"""The clerk's tasks in a docket: filings, flagged files, requests to intervene and service."""

from collections import defaultdict
from collections.abc import Iterator

from django.db.models import Q, QuerySet

from accounts.models import Role
from common.record.models import Event
from common.wording import counted, with_article
from dockets.business import Business, Work
from dockets.models import Delivery, Docket, Entry, Party, Submission
from dockets.queues import settle_tasks

# The acts in a docket's log that put an entry's files before the clerk, and that take them away.
FILES_FLAGGED, FILES_REVIEWED = "files.flagged", "files.reviewed"
_CLERK = (Role.CLERK,)


def refresh_clerks_work(docket: Docket) -> None:
    """Work out the clerk's tasks alone, after a step of intake or service.

    Such a step changes nothing else, and may come in the middle of another act.
    """
    settle_tasks(docket, [ClerksWork(docket)])


class ClerksWork(Business):
    """The clerk's part of a docket's business."""

    def __init__(self, docket: Docket) -> None:
        self.docket = docket

    def task_keys(self) -> list[str]:
        return ["submission:", "comments:", "examination:", "party:", "service:"]

    def work(self) -> Iterator[Work]:
        docket = self.docket
        waiting = docket.submissions.filter(state=Submission.State.SENT).order_by("receipt")
        filings = waiting.exclude(kind=Entry.Kind.COMMENT)
        yield from map(review_of, filings.select_related("commission").defer("text"))
        if count := waiting_comments(docket).count():
            title = f"Review {counted(count, 'public comment')}"
            yield Work(f"comments:{docket.pk}", title, docket.url("comment-queue"), _CLERK)
        yield from self._files()
        for party in docket.parties.filter(standing=Party.Standing.ASKING):
            title = f"Record the ruling on the request of {party} to intervene"
            url = docket.url("rule-on-party", party.pk)
            has_officer = Docket.objects.filter(pk=docket.pk).exclude(assignment=None).exists()
            yield Work(f"party:{party.pk}", title, url, _CLERK, awaited=has_officer)
        yield from self._service()

    def _files(self) -> Iterator[Work]:
        if not (flagged := flagged_entries(self.docket)):
            return
        for entry in self.docket.entries.filter(number__in=flagged):
            what = "the files held in" if flagged[entry.number] else "the file warnings for"
            title, url = f"Review {what} entry {entry.number}", entry.url("entry-examination")
            yield Work(f"examination:{entry.pk}", title, url, _CLERK)

    def _service(self) -> Iterator[Work]:
        served = Q(state__in=(Delivery.State.SENT, Delivery.State.POSTED))
        on_its_way = Q(state=Delivery.State.SENDING, failure="")
        held_up = Delivery.objects.filter(~served, ~on_its_way, entry__docket=self.docket)
        by_entry = defaultdict(list)
        for delivery in held_up:
            by_entry[delivery.entry_id].append(delivery)
        if not by_entry:
            return
        for entry in self.docket.entries.filter(pk__in=by_entry, moved_to=None):
            if waiting := sum(each.waits_for_clerk for each in by_entry[entry.pk]):
                title = f"Serve entry {entry.number} on paper: {counted(waiting, 'recipient')}"
            else:
                delayed = counted(len(by_entry[entry.pk]), "recipient")
                title = f"E-mail service of entry {entry.number} is delayed: {delayed}"
            yield Work(f"service:{entry.pk}", title, f"{entry.get_absolute_url()}#service", _CLERK)


def waiting_comments(docket: Docket) -> QuerySet[Submission]:
    """Select the comments on which the clerk has yet to decide."""
    sent = docket.submissions.filter(kind=Entry.Kind.COMMENT, state=Submission.State.SENT)
    return sent.filter(comment__batch=None)


def review_key(submission: Submission) -> str:
    return f"submission:{submission.pk}"


def review_of(submission: Submission) -> Work:
    """Describe the task of accepting or rejecting a filing."""
    title = (
        f"Review {with_article(submission.get_kind_display().lower())} from {submission.filed_by}"
    )
    return Work(review_key(submission), title, submission.url("accept-submission"), _CLERK)


def flagged_entries(docket: Docket) -> dict[int, bool]:
    """Map the number of each entry whose files need review to whether any file is held."""
    log = Event.objects.filter(stream=docket.log_stream, action__in=(FILES_FLAGGED, FILES_REVIEWED))
    flagged = {}
    for action, details in log.order_by("number").values_list("action", "details"):
        if action == FILES_FLAGGED:
            flagged[int(details["entry"])] = details["held"] == str(True)
        else:
            flagged.pop(int(details.get("entry", 0)), None)
    return flagged
