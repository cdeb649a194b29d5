"""Checking that stored files and the log are as they were written."""

import hashlib
from collections.abc import Iterator

from django.core.files.storage import Storage, default_storage
from django.db.models import Max

from common.record.log import first_broken
from common.record.models import Counter, Event, StoredFile


def damaged_files() -> Iterator[str]:
    """Yield a message for each stored file that is missing or changed."""
    for stored in StoredFile.objects.iterator():
        if fault := file_fault(default_storage, stored):
            yield f"The file {stored.sha256} {fault}."


def file_fault(storage: Storage, stored: StoredFile) -> str:
    """Describe what is wrong with the copy in `storage`, or return an empty string."""
    if not storage.exists(stored.path):
        return "is missing"
    digest = hashlib.sha256()
    with storage.open(stored.path) as file:
        while chunk := file.read(2**20):
            digest.update(chunk)
    return "" if digest.hexdigest() == stored.sha256 else "has been changed"


def broken_chains() -> Iterator[str]:
    """Yield a message for each stream of the log that was altered or truncated."""
    last = dict(Event.objects.order_by().values_list("stream").annotate(Max("number")))
    counted = dict(Counter.objects.filter(name__startswith="log:").values_list("name", "value"))
    for stream in sorted({*last, *(name.removeprefix("log:") for name in counted)}):
        if event := first_broken(stream):
            yield f"The log of {stream} was altered at or just before event {event.number}."
        elif last.get(stream, 0) != counted.get(f"log:{stream}", 0):
            yield f"The log of {stream} is missing its last events."
