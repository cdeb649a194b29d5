"""The folder that holds an installation's database, files, mail and queue."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path


def default(code: Path) -> Path:
    """Choose the default folder. It is never the working folder, so commands run from anywhere."""
    if (code / "manage.py").exists():
        return code / "data"
    return Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "trueup"


def prepare(folder: Path) -> str:
    """Make the folder if it is new, and return its secret key.

    Where the folder cannot be written the key is empty: commands that use no data still run,
    and Django refuses whatever needs the key.
    """
    key = folder / "secret-key"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not key.exists():
            # Linked into place whole, so that processes starting together agree on one key.
            with tempfile.NamedTemporaryFile("w", dir=folder) as new, suppress(FileExistsError):
                new.write(secrets.token_urlsafe(48))
                new.flush()
                os.link(new.name, key)
        return key.read_text()
    except OSError:
        return ""
