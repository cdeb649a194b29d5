"""The check that a backup is complete, which runs before anything is restored."""

import json
import zlib
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage

from common.record.backups.rows import saved_rows, table_path
from common.record.models import StoredFile
from common.record.verification import file_fault
from common.refusals import Refused

FORMAT = 1
MANIFEST = "manifest.json"


def read_manifest(folder: Path) -> dict[str, Any]:
    if not folder.is_dir():
        raise Refused(f"{folder} is not a folder. Specify a folder that `backup` created.")
    if not (folder / MANIFEST).exists():
        raise Refused(f"{folder} is not a finished backup: it has no {MANIFEST}.")
    try:
        manifest = dict(json.loads((folder / MANIFEST).read_text()))
    except (ValueError, TypeError):
        raise _damaged(f"{MANIFEST} cannot be read") from None
    if not manifest.keys() >= {"format", "migrations", "rows"}:
        raise Refused(f"{folder} is not a backup: its {MANIFEST} is not a Trueup manifest.")
    return manifest


def check_whole(folder: Path, manifest: dict[str, Any]) -> None:
    """Refuse a backup in which any table or file is damaged."""
    for table, count in manifest["rows"].items():
        try:
            found = sum(1 for _ in saved_rows(table_path(folder, table)))
        except (OSError, EOFError, ValueError, zlib.error) as error:
            raise _damaged(f"the table {table} cannot be read ({error})") from None
        if found != count:
            raise _damaged(f"the table {table} has {found:,} of its {count:,} rows")
    # These were already lost or changed when the backup was made.
    known = set(manifest.get("faulty_files", ()))
    for row in saved_rows(table_path(folder, StoredFile._meta.db_table)):
        stored = StoredFile(sha256=row["sha256"])
        if stored.sha256 not in known and (fault := copy_fault(folder, stored)):
            raise _damaged(f"files/{stored.path} {fault}")


def copy_fault(folder: Path, stored: StoredFile) -> str:
    return file_fault(FileSystemStorage(folder / "files"), stored)


def _damaged(fault: str) -> Refused:
    return Refused(f"The backup is damaged: {fault}.")
