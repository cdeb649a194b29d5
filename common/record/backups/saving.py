"""Making a backup while the site runs."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from django.db import connection
from django.db.migrations.loader import MigrationLoader

from common import clock
from common.record.backups.checking import FORMAT, MANIFEST, copy_fault
from common.record.backups.rows import kept_models, snapshot, table_path, write_rows
from common.record.models import StoredFile
from common.refusals import Refused

_PARTS = ("tables", "files")


@dataclass(frozen=True)
class Backup:
    rows: int
    files: int
    # What is wrong with each stored file that is lost or changed, by its hash.
    faults: dict[str, str]


def back_up(folder: Path) -> Backup:
    """Write a backup to a new folder, ending with its manifest.

    A failure leaves the folder empty.
    """
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise Refused(f"{folder} is not empty. Specify a new folder.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    try:
        for part in _PARTS:
            (folder / part).mkdir(mode=0o700)
        return _write(folder)
    except BaseException:
        for part in _PARTS:
            shutil.rmtree(folder / part, ignore_errors=True)
        (folder / MANIFEST).unlink(missing_ok=True)
        raise


def _write(folder: Path) -> Backup:
    with snapshot():
        # The tables as the database has them, which before an upgrade is not as the code has them.
        loader = MigrationLoader(connection)
        applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
        if not applied:
            raise Refused("The database is empty.")
        models = kept_models(loader.project_state(applied).apps)
        counts = {
            table: write_rows(model, table_path(folder, table)) for table, model in models.items()
        }
        files = list(StoredFile.objects.only("sha256"))
    # A file is stored before any row names it and never changes, so these need no snapshot.
    # One that is lost must not keep the rest from being saved.
    faults = {stored.sha256: fault for stored in files if (fault := _copy(stored, folder))}
    manifest = {"format": FORMAT, "made": str(clock.now()), "migrations": applied, "rows": counts}
    (folder / MANIFEST).write_text(json.dumps(manifest | {"faulty_files": list(faults)}, indent=1))
    return Backup(sum(counts.values()), len(files), faults)


def _copy(stored: StoredFile, folder: Path) -> str:
    """Returns what is wrong with the copy, if anything is."""
    target = folder / "files" / stored.path
    target.parent.mkdir(exist_ok=True)
    try:
        source = stored.open()
    except FileNotFoundError:
        return "is missing"
    with source, target.open("wb") as copy:
        shutil.copyfileobj(source, copy)
    return copy_fault(folder, stored)
