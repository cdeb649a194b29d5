"""Rows as lines of JSON that either database can write and read.

Django's own serializer drops microseconds, which the log's hashes cover.
"""

import gzip
import json
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps.registry import Apps
from django.db import connection, transaction
from django.db.models import JSONField, Model

# Sessions are not worth keeping, and Django makes the rest again by itself.
_LEFT_OUT = {"auth", "contenttypes", "sessions"}
# How the last backup or verification went says nothing of a site that is restored from it.
_TABLES_LEFT_OUT = {"jobs_outcome"}
_BATCH = 500


def kept_models(apps: Apps) -> dict[str, type[Model]]:
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label not in _LEFT_OUT
        and not model._meta.proxy
        and model._meta.db_table not in _TABLES_LEFT_OUT
    }


def table_path(folder: Path, table: str) -> Path:
    return folder / "tables" / f"{table}.jsonl.gz"


@contextmanager
def snapshot() -> Iterator[None]:
    """Open a transaction in which every query sees the same moment, without blocking writers."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield


def write_rows(model: type[Model], path: Path) -> int:
    names, count = [field.attname for field in model._meta.concrete_fields], 0
    with gzip.open(path, "wt", encoding="utf-8", compresslevel=3) as file:
        for row in model._base_manager.order_by("pk").values(*names).iterator(_BATCH):
            file.write(json.dumps(row, default=str) + "\n")
            count += 1
    return count


def saved_rows(path: Path) -> Iterator[dict[str, Any]]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        yield from map(json.loads, file)


def insert_rows(model: type[Model], rows: Iterator[dict[str, Any]]) -> None:
    """Insert rows exactly as saved, bypassing the model's defaults and timestamps."""
    fields, quote = model._meta.concrete_fields, connection.ops.quote_name
    columns = ", ".join(quote(str(field.column)) for field in fields)
    places = ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({places})"
    values = ([_stored(field, row[field.attname]) for field in fields] for row in rows)
    with connection.cursor() as cursor:
        while batch := list(islice(values, _BATCH)):
            cursor.executemany(statement, batch)


def _stored(field: Any, value: object) -> Any:
    typed = value if isinstance(field, JSONField) else field.to_python(value)
    return field.get_db_prep_save(typed, connection)
