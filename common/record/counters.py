"""Locked counters, which give numbers without gaps or repeats."""

from common.record.models import Counter


def locked_counter(name: str) -> Counter:
    """Lock a counter until the transaction ends, creating it if it is new."""
    return Counter.objects.select_for_update().get_or_create(name=name)[0]


def next_number(name: str) -> int:
    """Take the next number from a counter."""
    counter = locked_counter(name)
    counter.value += 1
    counter.save(update_fields=["value"])
    return counter.value
