"""Checking that stored files and the log are as they were written."""

import hashlib
from collections.abc import Iterator

from django.core.files.storage import default_storage
from django.db.models import Max

from common.record.log import first_broken
from common.record.models import Counter, Event, StoredFile


def damaged_files() -> Iterator[str]:
    for stored in StoredFile.objects.iterator():
        if not default_storage.exists(stored.path):
            yield f"The file {stored.sha256} is missing."
            continue
        digest = hashlib.sha256()
        with stored.open() as file:
            while chunk := file.read(2**20):
                digest.update(chunk)
        if digest.hexdigest() != stored.sha256:
            yield f"The file {stored.sha256} has been changed."


def broken_chains() -> Iterator[str]:
    last = dict(Event.objects.order_by().values_list("stream").annotate(Max("number")))
    counted = dict(Counter.objects.filter(name__startswith="log:").values_list("name", "value"))
    for stream in sorted({*last, *(name.removeprefix("log:") for name in counted)}):
        if event := first_broken(stream):
            yield f"The log of {stream} was altered at or just before event {event.number}."
        elif last.get(stream, 0) != counted.get(f"log:{stream}", 0):
            yield f"The log of {stream} has lost its end."
