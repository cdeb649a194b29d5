"""Work queues. A key identifies one task, however many people it is assigned to."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from accounts.models import Commission, Role, User, Utility
from accounts.roles import Viewer
from dockets.business import Business, Work
from dockets.models import Deadline, Docket, Party, Task

_LINE = ("role", "party", "title", "url", "deadline", "assignee", "awaited")


def set_task(
    key: str,
    about: Docket | Utility | Commission,
    title: str,
    url: str,
    roles: Iterable[Role],
    *,
    deadline: Deadline | None = None,
    due: date | None = None,
    assignee: User | None = None,
    party: Party | None = None,
    awaited: bool = False,
) -> None:
    """Queue a task, replacing any under the same `key`. A filer's goes to the utility concerned."""
    docket = about if isinstance(about, Docket) else None
    utility = docket.utility if docket else about if isinstance(about, Utility) else None
    clear_task(key)
    Task.objects.bulk_create(
        Task(
            key=key,
            commission=about if isinstance(about, Commission) else about.commission,
            docket=docket,
            role=role,
            utility=utility if role == Role.FILER else None,
            assignee=assignee,
            title=title,
            url=url,
            deadline=deadline,
            due=due,
            party=None if role else party,
            awaited=awaited,
        )
        for role in _holders(roles, party)
        if role != Role.FILER or utility
    )


def clear_task(key: str) -> None:
    Task.objects.filter(key=key).delete()


def settle_tasks(docket: Docket, business: Sequence[Business]) -> None:
    """Make the queues show this business's pending tasks. An unchanged task keeps its place."""
    keys = tuple(key for each in business for key in each.task_keys())
    queued = defaultdict(set)
    for key, *line in docket.tasks.values_list("key", *_LINE):
        if key.startswith(keys):
            queued[key].add(tuple(line))
    for work in (work for each in business for work in each.work()):
        if queued.pop(work.key, None) != _lines(work):
            set_task(
                work.key,
                docket,
                work.title,
                work.url,
                work.roles,
                deadline=work.deadline,
                assignee=work.assignee,
                party=work.party,
                awaited=work.awaited,
            )
    if queued:
        Task.objects.filter(docket=docket, key__in=queued).delete()


def tasks_for(viewer: Viewer, docket: Docket | None = None, *, awaited: bool = False) -> list[Task]:
    """List what the viewer has to do, or with `awaited`, what they are waiting for others to do.

    Each piece of work appears once, though it may wait for two of the viewer's roles.
    """
    if not viewer.is_authenticated:
        return []
    tasks = Task.objects.waiting_for(viewer).filter(awaited=awaited)
    if docket:
        tasks = tasks.filter(docket=docket)
    return list({task.key: task for task in tasks}.values())


def _holders(roles: Iterable[Role], party: Party | None) -> list[str]:
    """A party's row has a blank role."""
    return [*map(str, roles), *([""] if party else [])]


def _lines(work: Work) -> set[tuple[object, ...]]:
    """Give the rows that the work calls for, as the columns of `_LINE`."""
    deadline, assignee, party = (
        each and each.pk for each in (work.deadline, work.assignee, work.party)
    )
    return {
        (role, None if role else party, work.title, work.url, deadline, assignee, work.awaited)
        for role in _holders(work.roles, work.party)
    }
