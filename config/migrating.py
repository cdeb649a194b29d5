"""Bringing the database's schema up to date as the site starts."""

import sys

from django.apps import apps
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

_LOCK = 7_878_387


def migrate() -> None:
    """Apply the migrations that are missing, or give a new SQLite database its whole schema."""
    if connection.vendor == "postgresql":
        # Web servers that start together take turns. The lock ends with the connection.
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK])
    if connection.vendor == "sqlite" and not connection.introspection.table_names():
        _create_schema()
    elif is_migrated():
        return  # With nothing to do, the command would still spend a second on the models' history.
    call_command("migrate", verbosity=0, interactive=False)


def is_migrated() -> bool:
    """Tell whether every migration has been applied."""
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def _create_schema() -> None:
    """Create today's tables directly, which is far quicker than replaying their history.

    There are no rows for a data migration to change. A migration that adds to the schema with SQL
    of its own lists that SQL in its module's `STATEMENTS`. A test compares the two schemas.
    """
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        editor.create_model(executor.recorder.Migration)
        for migration, _ in plan:
            statements = getattr(sys.modules[type(migration).__module__], "STATEMENTS", {})
            for statement in statements.get(connection.vendor, ()):
                editor.execute(statement)
            executor.record_migration(migration)
