"""The search app, which starts any rebuild of the index after `migrate` runs."""

from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


class SearchConfig(AppConfig):
    name = "dockets.search"

    def ready(self) -> None:
        post_migrate.connect(_after_migrating, sender=self)


def _after_migrating(**signal: Any) -> None:
    from dockets.search.rebuilding import rebuild_if_outdated  # Models are not loaded before now.

    if "plan" not in signal:  # It is `flush` that has run.
        return
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        rebuild_if_outdated()
