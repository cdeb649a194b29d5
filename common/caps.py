"""Resource limits for a child process that opens a file, which may expand far beyond its size."""

from contextlib import suppress
from pathlib import Path

# Where `python -m` finds this project's packages.
IMPORT_ROOT = Path(__file__).parents[1]


def cap_this_process(*, memory: int, processor_seconds: int) -> None:
    """Limit this process's memory and processor time, where the system allows it."""
    # Not every system has these limits, and a tighter one may already be in force.
    with suppress(ImportError):
        import resource

        caps = {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_AS: memory,
            resource.RLIMIT_CPU: processor_seconds,
        }
        for kind, most in caps.items():
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, most))
