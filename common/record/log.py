"""The log of acts: one hash chain for each stream, such as a docket."""

import hashlib
import json
from collections.abc import Iterable
from datetime import UTC

from common.record.counters import next_number
from common.record.masking import Mask
from common.record.models import Event

# An event of this action lists `passages` that are withheld from the stream's actions that begin
# with `within`.
WITHHOLDING = "words.withheld"


def append(stream: str, actor: str, action: str, summary: str, details: dict[str, object]) -> Event:
    """Add an event to a stream's chain. Call it inside the act's transaction."""
    number = next_number(f"log:{stream}")
    event = Event(stream=stream, number=number, actor=actor, action=action, summary=summary)
    event.details = {name: str(value) for name, value in details.items()}
    previous = Event.objects.filter(stream=stream, number=number - 1).first()
    event.hash = _hash(event, previous.hash if previous else "")
    event.save()
    return event


def mask_withheld(stream: str, events: Iterable[Event]) -> None:
    """Take withheld words out of events that are about to be shown. The stored chain keeps them."""
    for withholding in Event.objects.filter(stream=stream, action=WITHHOLDING):
        mask = Mask(json.loads(withholding.details["passages"]))
        for event in events:
            if event.action.startswith(withholding.details["within"]):
                event.summary, event.actor = mask.apply(event.summary), mask.apply(event.actor)


def first_broken(stream: str) -> Event | None:
    """Find the earliest event that was changed, or that follows a removed one."""
    previous = ""
    for event in Event.objects.filter(stream=stream).iterator():
        if event.hash != _hash(event, previous):
            return event
        previous = event.hash
    return None


def _hash(event: Event, previous: str) -> str:
    at = event.at.astimezone(UTC).isoformat()
    content = [previous, event.stream, event.number, at, event.actor, event.action]
    content += [event.summary, event.details]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
