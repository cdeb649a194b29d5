"""Restoring a backup into an empty database of either kind, and bringing it up to date."""

import json
from pathlib import Path
from typing import Any

from django.core.files.base import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from common.record.backups.rows import kept_models, read_rows
from common.record.backups.saving import FORMAT, MANIFEST
from common.refusals import Refused


def restore(folder: Path) -> None:
    manifest, executor = _manifest(folder), MigrationExecutor(connection)
    wanted = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not executor.loader.graph.nodes.keys() >= set(wanted):
        raise Refused("A later version of Trueup made this backup. Upgrade first.")
    if not set(executor.loader.applied_migrations) <= set(wanted):
        raise Refused("This database is newer than the backup. Restore into a new, empty one.")
    leaves = [key for key in wanted if not _has_child_in(executor, key, wanted)]
    models = kept_models(executor.migrate(leaves).apps)
    if any(model._base_manager.exists() for model in models.values()):
        raise Refused("This database is in use. Restore into a new, empty one.")

    for path in sorted((folder / "files").glob("*/*")):
        with path.open("rb") as file:
            default_storage.save(f"{path.parent.name}/{path.name}", File(file))
    with transaction.atomic(), connection.cursor() as cursor:
        for table, count in manifest["rows"].items():
            if read_rows(models[table], folder / "tables" / f"{table}.jsonl.gz") != count:
                raise Refused(f"The backup is damaged: the table {table} is incomplete.")
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    call_command("migrate", verbosity=0, interactive=False)


def _manifest(folder: Path) -> Any:
    try:
        return json.loads((folder / MANIFEST).read_text())
    except (OSError, ValueError):
        raise Refused(f"{folder} is not a finished backup: it has no {MANIFEST}.") from None


def _has_child_in(
    executor: MigrationExecutor, key: tuple[str, str], keys: list[tuple[str, str]]
) -> bool:
    children = executor.loader.graph.node_map[key].children
    return any(child.key in keys and child.key[0] == key[0] for child in children)
