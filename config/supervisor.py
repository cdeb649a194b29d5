"""The supervisor that keeps the site's processes running until it is told to stop."""

import logging
import os
import signal
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from types import TracebackType

logger = logging.getLogger(__name__)

_GRACE_SECONDS = 8
# A process that ends sooner than this could not start, and trying again would not help.
_STARTING_SECONDS = 5


class CannotStart(Exception):
    """A process failed as soon as it was started."""

    pass


class Supervisor:
    """Starts child processes, restarts any that end, and stops them all on exit."""

    def __init__(self, env: Mapping[str, str]) -> None:
        self.commands: dict[str, Sequence[str]] = {}
        self._descriptors: dict[str, Sequence[int]] = {}
        self.env = env
        self.stopping = threading.Event()
        self._running: dict[str, tuple[subprocess.Popen[bytes], float]] = {}

    def __enter__(self) -> "Supervisor":
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: self.stopping.set())
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        processes = [process for process, _ in self._running.values()]
        for process in processes:
            process.terminate()
        deadline = time.monotonic() + _GRACE_SECONDS
        for process in processes:
            try:
                process.wait(max(0, deadline - time.monotonic()))
            except subprocess.TimeoutExpired:
                _kill_with_children(process)

    def add(self, name: str, command: Sequence[str], descriptors: Sequence[int] = ()) -> None:
        """Start a process, which inherits the open files in `descriptors`."""
        self.commands[name], self._descriptors[name] = command, descriptors
        self._start(name)

    def watch(self, seconds: float) -> bool:
        """Wait a moment, restart whatever has ended, and say whether to go on."""
        if self.stopping.wait(seconds):
            return False
        for name, (process, started) in list(self._running.items()):
            if process.poll() is not None:
                if process.returncode > 0 and time.monotonic() - started < _STARTING_SECONDS:
                    raise CannotStart(f"The {name} could not start. Its messages are above.")
                logger.warning("The %s ended with status %s; restarting.", name, process.returncode)
                self._start(name)
        return True

    def _start(self, name: str) -> None:
        process = subprocess.Popen(
            self.commands[name],
            env=self.env,
            stdin=subprocess.DEVNULL,
            pass_fds=self._descriptors[name],
        )
        self._running[name] = (process, time.monotonic())


def _kill_with_children(process: subprocess.Popen[bytes]) -> None:
    # SIGQUIT makes gunicorn and Celery end their own children without waiting for them.
    with suppress(ProcessLookupError, subprocess.TimeoutExpired):
        os.kill(process.pid, signal.SIGQUIT)
        process.wait(2)
    process.kill()
    process.wait()
