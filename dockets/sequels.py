"""Marking the reports and orders that a later act has withdrawn or changed."""

from collections.abc import Iterable

from dockets.hooks import Sequel, sequels_in
from dockets.models import Docket, Entry
from dockets.motions import RULING_KINDS


def sequels_of(docket: Docket, entries: Iterable[Entry]) -> list[Sequel]:
    """List the later acts that affect these entries. Most entries need no query."""
    ids = {each.pk for each in entries if each.kind in (Entry.Kind.REPORT, *RULING_KINDS)}
    found = sequels_in(docket) if ids else ()
    return [each for own in found for each in own if each.entry_id in ids]
