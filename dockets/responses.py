"""How a docket's entries respond to one another, and what became of its motions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db.models import Min, Q

from dockets.models import Disposition, Docket, Entry
from dockets.models.record import IN_EFFECT
from dockets.motions import RULING_KINDS, motion_kinds


@dataclass
class Thread:
    """The links between one entry and others in its docket."""

    responds_to: Entry | None = None
    responses: list[Entry] = field(default_factory=list)
    awaits_ruling: bool = False
    # Its own outcome, and the outcomes of the motions that it decided.
    disposition: Disposition | None = None
    disposes_of: list[Disposition] = field(default_factory=list)


@dataclass
class Threads:
    # By the entry's key, for each entry that has a thread.
    by_entry: dict[int, Thread]
    # All of the docket's motions that await a ruling, oldest first.
    awaiting: list[Entry]


def outline_of(docket: Docket) -> list[Entry]:
    """List, in one query, the entries that give a docket its shape, however long it is.

    They are its motions, its responses with what they respond to, and each filer's first entry of
    each type. Comments have their own tab, and are left out.
    """
    entries = Entry.objects.filter(docket=docket).exclude(kind=Entry.Kind.COMMENT).order_by()
    firsts = entries.values("kind", "filed_by").annotate(first=Min("pk")).values("first")
    wanted = (
        Q(kind__in=motion_kinds(docket.commission))
        | Q(responds_to__isnull=False)
        | Q(pk__in=entries.values("responds_to"))
        | Q(pk__in=firsts)
    )
    return list(docket.entries.filter(wanted).exclude(kind=Entry.Kind.COMMENT).order_by("number"))


def thread_of(entry: Entry) -> Thread:
    """Find the thread of one entry, which may be a comment."""
    threads = threads_of(entry.docket, outline_of(entry.docket))
    thread = threads.by_entry.get(entry.pk, Thread())
    thread.responds_to = thread.responds_to or entry.responds_to
    return thread


def threads_of(docket: Docket, known: Sequence[Entry]) -> Threads:
    """Work out the threads of a docket from its outline."""
    by_key, threads = {each.pk: each for each in known}, defaultdict[int, Thread](Thread)
    for each in known:
        if each.responds_to_id:
            threads[each.pk].responds_to = by_key.get(each.responds_to_id)
            if not each.struck:
                threads[each.responds_to_id].responses.append(each)
    for disposition in _dispositions(docket, known):
        threads[disposition.motion_id].disposition = disposition
        threads[disposition.entry_id].disposes_of.append(disposition)
    awaiting = [e for e in known if e.calls_for_ruling and not threads[e.pk].disposition]
    for each in awaiting:
        threads[each.pk].awaits_ruling = True
    return Threads(dict(threads), awaiting)


def _dispositions(docket: Docket, known: Sequence[Entry]) -> list[Disposition]:
    """List the outcomes in effect, without a query if the docket can have none."""
    kinds = {each.kind for each in known}
    if kinds.isdisjoint(motion_kinds(docket.commission)):
        return []
    if kinds.isdisjoint((*RULING_KINDS, Entry.Kind.WITHDRAWAL)):
        return []
    made = Disposition.objects.filter(IN_EFFECT, motion__docket=docket)
    found = list(made.select_related("motion", "entry"))
    for each in found:
        each.motion.docket = each.entry.docket = docket
    return found
