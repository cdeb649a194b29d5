"""Predicts the labels of a long text file from short stretches spread evenly through it."""

import csv
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from math import prod
from operator import itemgetter
from pathlib import Path

from common.spreadsheets.limits import HEAD_BYTES
from common.spreadsheets.long.analysis import Label
from common.spreadsheets.long.head import Head

_STRETCHES = 100
_STRETCH_BYTES = 2048
# Beyond this, preparing for every label would cost more than a second pass saves.
_MOST_LABELS = 2000


def likely_labels(path: Path, head: Head, positions: list[int]) -> dict[Label, int]:
    """Return every combination of the texts seen in these columns, with a low estimate of its rows.

    The prediction affects only speed. The query that follows finds the true labels.
    """
    size, pick = path.stat().st_size, itemgetter(*(position - 1 for position in positions))
    seen: Counter[Label] = Counter()
    most: dict[Label, int] = {}
    sampled = 0
    for stretch in _stretches(path, head.block.heading_line + head.declares_separator, size):
        sampled += _STRETCH_BYTES
        rows = csv.reader(stretch, delimiter=head.separator)
        with suppress(csv.Error):
            for texts, count in Counter(pick(r) for r in rows if len(r) == head.width).items():
                label = (texts,) if isinstance(texts, str) else texts
                seen[label] += count
                most[label] = max(most.get(label, 0), count)
    columns = [sorted(set(texts)) for texts in zip(*seen, strict=True)]
    if not seen or prod(map(len, columns)) > _MOST_LABELS:
        return {}
    # In a sorted file, a label may fill one stretch and end there, so its best one is not counted.
    return {
        label: (seen[label] - most.get(label, 0)) * size // sampled for label in product(*columns)
    }


def _stretches(path: Path, skip: int, size: int) -> Iterator[list[str]]:
    """Yield the whole lines of each stretch, from the first row of data to the last."""
    with path.open("rb") as file:
        start = sum(map(len, file.read(HEAD_BYTES).splitlines(keepends=True)[:skip])) - 1
        span = max(size - _STRETCH_BYTES - start, 0)
        steps = min(_STRETCHES, span // _STRETCH_BYTES + 1)
        for step in range(steps + 1):
            file.seek(start + span * step // steps)
            lines = file.read(_STRETCH_BYTES).splitlines()[1 : None if step == steps else -1]
            yield [line.decode(errors="replace") for line in lines]
