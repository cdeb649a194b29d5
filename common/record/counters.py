"""Numbers without gaps or repeats. A counter stays locked until its transaction ends."""

from common.record.models import Counter


def locked_counter(name: str) -> Counter:
    return Counter.objects.select_for_update().get_or_create(name=name)[0]


def next_number(name: str) -> int:
    counter = locked_counter(name)
    counter.value += 1
    counter.save(update_fields=["value"])
    return counter.value
