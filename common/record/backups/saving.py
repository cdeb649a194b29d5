"""Making a backup while the site runs."""

import json
import shutil
from pathlib import Path

from django.db import connection
from django.db.migrations.loader import MigrationLoader

from common import clock
from common.record.backups.rows import kept_models, snapshot, write_rows
from common.record.models import StoredFile
from common.refusals import Refused

FORMAT = 1
MANIFEST = "manifest.json"


def back_up(folder: Path) -> tuple[int, int]:
    """Returns how many rows and files it holds. The manifest comes last, and marks it whole."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise Refused(f"{folder} is not empty. Name a new folder.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / "tables").mkdir()
    with snapshot():
        # The tables as the database has them, which before an upgrade is not as the code has them.
        loader = MigrationLoader(connection)
        applied = sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)
        if not applied:
            raise Refused("This database is empty. There is nothing to back up.")
        models = kept_models(loader.project_state(applied).apps)
        counts = {
            table: write_rows(model, folder / "tables" / f"{table}.jsonl.gz")
            for table, model in models.items()
        }
        files = list(StoredFile.objects.only("sha256"))
    # A file is stored before any row names it and never changes, so these need no snapshot.
    for stored in files:
        target = folder / "files" / stored.path
        target.parent.mkdir(parents=True, exist_ok=True)
        with stored.open() as source, target.open("wb") as copy:
            shutil.copyfileobj(source, copy)
    manifest = {"format": FORMAT, "made": str(clock.now()), "migrations": applied, "rows": counts}
    (folder / MANIFEST).write_text(json.dumps(manifest, indent=1))
    return sum(counts.values()), len(files)
