"""Migrating as the site starts."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

_LOCK = 7_878_387


def migrate() -> None:
    if connection.vendor == "postgresql":
        # Web servers that start together take turns. The lock ends with the connection.
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    # With nothing to do, the command would still spend a second building every model's history.
    if not is_migrated():
        call_command("migrate", verbosity=0, interactive=False)


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())
