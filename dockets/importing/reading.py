"""Reading the files of an import ahead of the docket that is being written.

One pass over a file both examines it and extracts its text. There is no time limit, since no one
waits for a page. Scans are left to the workers.
"""

import os
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Self

from django.urls import get_resolver

from common.documents.concerns import Concern
from common.documents.text import Extract, extract_text
from dockets.importing.plan import OldDocket, OldFile
from dockets.models import Examination

# Each reader may take a gigabyte.
_MOST_READERS = 4
_FILES_AHEAD = 24
# How much of one docket's text is held in memory. The workers read the rest again.
MOST_CHARACTERS = 30_000_000


@dataclass(frozen=True)
class Read:
    concerns: list[Concern]
    extract: Extract | None


class ReadingAhead:
    """Reads the public files of dockets, whose results must be asked for in the same order."""

    def __init__(self, dockets: Iterable[OldDocket]) -> None:
        self._waiting = ((docket, file) for docket in dockets for file in _unexamined(docket))
        self._begun: deque[tuple[OldDocket, OldFile, Future[Read]]] = deque()
        # The threads do little but wait for their child processes.
        self._threads = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_READERS))

    def __enter__(self) -> Self:
        self._begin_more()
        if self._begun:
            # The index needs the site's addresses, which can load while the first files are read.
            get_resolver().reverse_dict  # noqa: B018
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)

    def results_for(self, docket: OldDocket) -> dict[str, Read]:
        """Return what was read from each of a docket's files, by the file's SHA-256."""
        results, length = {}, 0
        self._begin_more()
        while self._begun and self._begun[0][0] is docket:
            _, file, reading = self._begun.popleft()
            self._begin_more()
            read = reading.result()
            length += len(read.extract.text) if read.extract else 0
            results[file.sha256] = read if length <= MOST_CHARACTERS else Read(read.concerns, None)
        return results

    def _begin_more(self) -> None:
        while len(self._begun) < _FILES_AHEAD and (following := next(self._waiting, None)):
            self._begun.append((*following, self._threads.submit(_read, following[1])))


def _unexamined(docket: OldDocket) -> list[OldFile]:
    files = {f.sha256: f for entry in docket.entries.values() for f in entry.files if not f.sealed}
    known = Examination.objects.only("pk").in_bulk(list(files))
    return [file for sha256, file in files.items() if sha256 not in known]


def _read(file: OldFile) -> Read:
    data = file.path.read_bytes()
    extract = extract_text(data, file.media_type, with_ocr=False)
    return Read(extract.concerns, extract)
