"""Reading a file in a child process, since a small file can ask for gigabytes or for hours.

Starting Python and loading PDFium take longer than reading most files. So a process that has done
both is kept for a minute, and `common.documents.serving` forks a capped copy of it for each file.
"""

import atexit
import json
import os
import subprocess
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Generator
from contextlib import suppress
from typing import Any

from common.caps import IMPORT_ROOT
from common.documents import serving
from common.documents.concerns import Concern, ConcernKind, Page, Piece, Unread, Unseen
from common.documents.serving import MAX_MEMORY as MAX_MEMORY
from common.documents.serving import MAX_PROCESSOR_SECONDS as MAX_PROCESSOR_SECONDS

# With room for most files' text, a reader need not stop while this process is busy.
_PIPE_BYTES = 2**18
# Otherwise glibc hands each page's memory back to the system, and asks for it again for the next.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**25), "MALLOC_MMAP_THRESHOLD_": str(2**23)}

# The processes that wait for a file, with the time since when, by the process that started them.
_idle: defaultdict[int, list[tuple[subprocess.Popen[bytes], float]]] = defaultdict(list)
_lock = threading.Lock()


def read_in_child(
    reader: str, data: bytes, *, seconds: int = 0, **options: Any
) -> Generator[Piece, None, None]:
    """Yield what `read(data, **options)` yields in the module `readers.<reader>`.

    A last None means that the child failed, met a cap, or ran for longer than `seconds`.
    """
    server, is_whole = _take_server(), False
    assert server.stdin and server.stdout
    try:
        request = json.dumps([reader, seconds, options, dict(os.environ)]).encode()
        with suppress(BrokenPipeError):
            for part in (request, data):
                server.stdin.write(serving.LENGTH.pack(len(part)))
                server.stdin.write(part)
            server.stdin.flush()
        for line in server.stdout:
            if (is_whole := line == serving.END) or not line.endswith(b"\n"):
                break
            yield _piece_from(json.loads(line))
    finally:
        if is_whole and serving.CAN_FORK:
            with _lock:
                _idle[os.getpid()].append((server, time.monotonic()))
        else:
            _stop(server)
    if not is_whole:
        yield None


@atexit.register
def stop_idle_readers() -> None:
    """End the processes that wait for another file."""
    with _lock:
        servers = _idle.pop(os.getpid(), [])
    for server, _ in servers:
        _stop(server)


def concern_from(fields: dict[str, str]) -> Concern:
    """Rebuild a concern from the result of `dataclasses.asdict`."""
    return Concern(
        ConcernKind(fields["kind"]), fields["place"], fields["detail"], fields["picture"]
    )


def _piece_from(sent: Any) -> Piece:
    if sent is None or isinstance(sent, str):
        return sent
    name, fields = sent
    if name == Concern.__name__:
        return concern_from(fields)
    piece: Piece = {each.__name__: each for each in (Page, Unread, Unseen)}[name](**fields)
    return piece


def _take_server() -> subprocess.Popen[bytes]:
    with _lock:
        idle = _idle[os.getpid()]
        while idle:
            server, since = idle.pop()
            if server.poll() is None and time.monotonic() - since < serving.IDLE_SECONDS / 2:
                return server
            _stop(server)
    return subprocess.Popen(
        [sys.executable, "-m", serving.__name__],
        bufsize=_PIPE_BYTES,
        pipesize=_PIPE_BYTES,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=IMPORT_ROOT,
        env=_KEEP_MEMORY | os.environ,
    )


def _stop(server: subprocess.Popen[bytes]) -> None:
    with suppress(BrokenPipeError), server:
        server.terminate()
