"""Writing an earlier system's dockets to the record. No one is served or alerted."""

from collections import Counter
from datetime import time

from django.core.files.base import File
from django.db import transaction

from accounts.history import record
from accounts.models import Commission
from common import clock
from common.record.counters import locked_counter
from common.record.files import store
from common.refusals import Refused
from dockets.door import Paper, enter_imported
from dockets.entries import lock
from dockets.examination.reports import keep_examination
from dockets.importing.plan import OldDocket, OldEntry, OldFile
from dockets.importing.reading import Read, ReadingAhead
from dockets.models import Docket, Entry
from dockets.search.index import index_docket, index_entry
from dockets.verification import entry_facts

_STANDING = "This docket was imported from the previous system."


def count_new(commission: Commission, old: OldDocket) -> Counter[str]:
    """Count what loading would add. Raise `Refused` if the table and the record disagree."""
    docket = commission.dockets.filter(number=old.number).first()
    known = _known_entries(docket) if docket else {}
    new = Counter(dockets=int(docket is None))
    for entry in old.entries.values():
        existing = _match(entry, known, old)
        new["entries"] += existing is None
        new["files"] += len(_new_files(entry, existing))
    return new


def load_docket(
    commission: Commission, old: OldDocket, reading: ReadingAhead | None = None
) -> list[OldFile]:
    """Load a docket whole or not at all, and return the files that are held for the clerk.

    What is in the record already is left as it is. Its files are read first, outside the
    transaction, unless they are among those that `reading` has read ahead.
    """
    if reading is None:
        with ReadingAhead([old]) as reading:
            return load_docket(commission, old, reading)
    return _load(commission, old, reading.results_for(old))


@transaction.atomic
def _load(commission: Commission, old: OldDocket, read: dict[str, Read]) -> list[OldFile]:
    for sha256, each in read.items():
        keep_examination(sha256, each.concerns)
    entries = sorted(old.entries.values(), key=lambda e: (not e.number, e.number or 0, e.filed_on))
    first = min(entries, key=lambda entry: entry.filed_on)
    rules = commission.profile.case_type(old.case_type)
    docket, new = commission.dockets.get_or_create(
        number=old.number,
        defaults={
            "kind": rules.name if rules else "Earlier docket",
            "case_type": old.case_type,
            "own_industry": old.industry,
            "caption": old.caption or first.title,
            "utility": old.utility,
            "opened_on": first.filed_on,
            "status": old.status or Docket.Status.OPEN,
            "standing": _STANDING,
        },
    )
    lock(docket)
    if new:
        record(docket, None, "docket.imported", "Imported the docket from the previous system")
        index_docket(docket)
    known, held = _known_entries(docket), []
    for old_entry in entries:
        existing = _match(old_entry, known, old)
        if existing and existing.moved_to_id:
            continue
        entry = existing or _add_entry(docket, old_entry)
        for file in _new_files(old_entry, existing):
            with file.path.open("rb") as content:
                stored = store(File(content))
            extract = read[stored.pk].extract if stored.pk in read else None
            about = (stored, file.title, file.path.name, file.media_type, file.sealed)
            paper = Paper(*about, extract=extract)
            if enter_imported(entry, paper):
                held.append(file)
    return held


def _known_entries(docket: Docket) -> dict[object, Entry]:
    known: dict[object, Entry] = {}
    for entry in docket.entries.prefetch_related("changes", "documents"):
        known[entry.number] = entry
        titles = (entry.title, *(change.previous_title for change in entry.changes.all()))
        filers = {entry.filed_by, *filter(None, (c.previous_filed_by for c in entry.changes.all()))}
        known |= {(entry.filed_on, title, filer): entry for title in titles for filer in filers}
    return known


def _match(old: OldEntry, known: dict[object, Entry], docket: OldDocket) -> Entry | None:
    entry = known.get(old.identity)
    if entry and entry.filed_on != old.filed_on:
        raise Refused(
            f"Entry {old.number} of docket {docket.number} already exists on this site with a "
            "different filing date."
        )
    return entry


def _new_files(old: OldEntry, entry: Entry | None) -> list[OldFile]:
    seen = {document.file_id for document in entry.documents.all()} if entry else set()
    new = []
    for file in old.files:
        if file.sha256 not in seen:
            seen.add(file.sha256)
            new.append(file)
    return new


def _add_entry(docket: Docket, old: OldEntry) -> Entry:
    counter = locked_counter(f"entries:{docket.pk}")
    number = old.number or counter.value + 1
    counter.value = max(counter.value, number)
    counter.save()
    zone = docket.commission.profile.days.time_zone
    entry = docket.entries.create(
        number=number,
        kind=old.kind,
        title=old.title,
        filed_by=old.filed_by,
        received_at=clock.instant_at(old.filed_on, time(0), zone),
        filed_on=old.filed_on,
    )
    record(
        docket,
        None,
        "entry.imported",
        f"Imported no. {number}: {old.title}",
        **entry_facts(entry),
    )
    docket.touch()
    index_entry(entry)
    return entry
