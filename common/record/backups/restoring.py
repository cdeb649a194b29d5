"""Restoring a backup into an empty database of either kind, and bringing it up to date."""

from pathlib import Path

from django.core.files.base import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from common.record.backups.checking import FORMAT, check_whole, read_manifest
from common.record.backups.rows import insert_rows, kept_models, saved_rows, table_path
from common.refusals import Refused


def restore(folder: Path) -> None:
    """Load a backup into an empty database, and migrate it to this version."""
    manifest, executor = read_manifest(folder), MigrationExecutor(connection)
    wanted = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or not executor.loader.graph.nodes.keys() >= set(wanted):
        raise Refused("A later version of Trueup made this backup. Upgrade first.")
    applied = executor.loader.applied_migrations.keys()
    if not applied <= set(wanted):
        raise Refused("This database is newer than the backup. Restore into a new, empty one.")
    present = kept_models(executor.loader.project_state(list(applied)).apps)
    if any(model._base_manager.exists() for model in present.values()):
        raise Refused("This database is in use. Restore into a new, empty one.")
    check_whole(folder, manifest)

    leaves = [key for key in wanted if not _has_child_in(executor, key, wanted)]
    models = kept_models(executor.migrate(leaves).apps)
    for path in sorted((folder / "files").glob("*/*")):
        with path.open("rb") as file:
            default_storage.save(f"{path.parent.name}/{path.name}", File(file))
    with transaction.atomic(), connection.cursor() as cursor:
        for table in manifest["rows"]:
            insert_rows(models[table], saved_rows(table_path(folder, table)))
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    call_command("migrate", verbosity=0, interactive=False)


def _has_child_in(
    executor: MigrationExecutor, key: tuple[str, str], keys: list[tuple[str, str]]
) -> bool:
    children = executor.loader.graph.node_map[key].children
    return any(child.key in keys and child.key[0] == key[0] for child in children)
