"""How a docket's entries respond to one another, and what became of its motions."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from django.db.models import Q, QuerySet

from dockets.models import Disposition, Docket, Entry
from dockets.models.record import IN_EFFECT
from dockets.motions import RULING_KINDS, motion_kinds


@dataclass
class Thread:
    """What ties one entry to others in its docket."""

    responds_to: Entry | None = None
    responses: list[Entry] = field(default_factory=list)
    awaits_ruling: bool = False
    # What became of it, and what it did with others.
    disposition: Disposition | None = None
    disposes_of: list[Disposition] = field(default_factory=list)


@dataclass
class Threads:
    # By the entry's key, for each entry that has a thread.
    by_entry: dict[int, Thread]
    # All of the docket's motions that await a ruling, oldest first.
    awaiting: list[Entry]


def threads_of(docket: Docket, entries: Sequence[Entry], *, is_whole: bool = False) -> Threads:
    """Find the threads of some entries. Where they are the whole docket, they hold their own."""
    known = sorted(entries if is_whole else _around(docket, entries), key=lambda each: each.number)
    by_key, threads = {each.pk: each for each in known}, defaultdict[int, Thread](Thread)
    for each in known:
        if each.responds_to_id:
            threads[each.pk].responds_to = by_key.get(each.responds_to_id)
            if not each.struck:
                threads[each.responds_to_id].responses.append(each)
    for disposition in _dispositions(docket, known, is_whole=is_whole):
        threads[disposition.motion_id].disposition = disposition
        threads[disposition.entry_id].disposes_of.append(disposition)
    awaiting = [e for e in known if e.calls_for_ruling and not threads[e.pk].disposition]
    for each in awaiting:
        threads[each.pk].awaits_ruling = True
    return Threads(dict(threads), awaiting)


def _around(docket: Docket, entries: Sequence[Entry]) -> QuerySet[Entry]:
    """Select the entries, those tied to them, and every motion. Comments have their own tab."""
    ids = [each.pk for each in entries]
    earlier = [each.responds_to_id for each in entries if each.responds_to_id]
    responses = Q(responds_to__in=ids) & ~Q(kind=Entry.Kind.COMMENT)
    motions = Q(kind__in=motion_kinds(docket.commission))
    return docket.entries.filter(Q(pk__in=[*ids, *earlier]) | responses | motions)


def _dispositions(docket: Docket, known: Sequence[Entry], *, is_whole: bool) -> list[Disposition]:
    """A docket with no motion, or nothing that could dispose of one, needs no query."""
    kinds = {each.kind for each in known}
    if kinds.isdisjoint(motion_kinds(docket.commission)):
        return []
    if is_whole and kinds.isdisjoint((*RULING_KINDS, Entry.Kind.WITHDRAWAL)):
        return []
    made = Disposition.objects.filter(IN_EFFECT, motion__docket=docket)
    found = list(made.select_related("motion", "entry"))
    for each in found:
        each.motion.docket = each.entry.docket = docket
    return found
