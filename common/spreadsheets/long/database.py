"""A DuckDB database that can reach one file and a scratch folder, and nothing else."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from common.spreadsheets.limits import MAX_LONG_BYTES, MAX_QUERY_MEMORY, MAX_QUERY_THREADS, MEGABYTE

# What DuckDB raises when a figure, or a product of figures, does not fit its type of decimal.
TOO_WIDE = (duckdb.OutOfRangeException, duckdb.ConversionException, duckdb.BinderException)


@dataclass(frozen=True)
class Database:
    connection: duckdb.DuckDBPyConnection
    folder: Path
    file: Path


@contextmanager
def private_database(file: Path) -> Iterator[Database]:
    """Open a temporary database that can read `file`.

    DuckDB would treat the path as a pattern or a URL, so it sees the file under a fixed name.
    """
    with TemporaryDirectory(prefix="trueup-") as name:
        folder = Path(name).resolve()
        link = folder / "table.csv"
        if file.is_file():
            link.symlink_to(file.resolve())
        else:  # A pipe can be read only once.
            with file.open("rb") as source, link.open("wb") as copy:
                while copy.tell() <= MAX_LONG_BYTES and (chunk := source.read(MEGABYTE)):
                    copy.write(chunk)
        config: dict[str, str | bool | int | float | list[str]] = {
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "memory_limit": f"{MAX_QUERY_MEMORY // MEGABYTE}MiB",
            "temp_directory": str(folder / "spill"),
            "threads": min(MAX_QUERY_THREADS, os.cpu_count() or 1),
        }
        with duckdb.connect(config=config) as connection:
            connection.execute(
                f"SET allowed_directories = [{literal(folder)}]; "
                f"SET allowed_paths = [{literal(link.resolve())}]; "
                # With no estimate of a file's length, these would build a join's table from it.
                "SET disabled_optimizers = 'join_order,build_side_probe_side'; "
                "SET enable_progress_bar = false; "
                "SET enable_external_access = false; "
                "SET lock_configuration = true"
            )
            yield Database(connection, folder, link)


def literal(text: object) -> str:
    """Quote text for SQL. A bound parameter would make DuckDB import NumPy, which is slow."""
    return "'" + str(text).replace("'", "''").replace("\0", "' || chr(0) || '") + "'"
