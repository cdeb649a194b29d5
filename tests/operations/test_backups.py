import gzip
import json
import shutil
from io import StringIO
from pathlib import Path

import boto3
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from moto.server import ThreadedMotoServer

from common.record.backups.checking import check_whole, read_manifest
from common.record.backups.rows import snapshot
from common.record.files import store
from common.refusals import Refused
from dockets.models import Docket
from tests.dockets.papers import enter, new_docket, pdf
from tests.operations.deployment import trueup
from tests.site import ROOT, free_port, own_database
from tests.world import all_at_once, read, visitor

RELEASES = sorted((ROOT / "tests" / "releases").glob("*.zip"))
# A migration has moved these tables' rows to others.
MOVED = {
    f"audits_{name}.jsonl.gz": f"discovery_{name}.jsonl.gz"
    for name in ("datarequest", "dataanswer")
}


def rows_of(backup):
    return {
        path.name: [json.loads(line) for line in gzip.open(path)]
        for path in (backup / "tables").iterdir()
    }


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_releases_data_migrates_opens_and_verifies(release, tmp_path, db):
    """Each was made on SQLite, so on PostgreSQL this also moves it from one to the other."""
    shutil.unpack_archive(release, old := tmp_path / "old")
    with own_database() as database:
        env = {"DATABASE_URL": "", "TRUEUP_DATA": str(tmp_path / "data")} | database
        restored = trueup("restore", old, **env)
        assert "The record is intact" in restored.stdout, restored.stderr
        opened = trueup("shell", "-c", "import tests.releases.opening", **env)
        assert opened.returncode == 0, opened.stderr
        trueup("backup", tmp_path / "new", **env)
        assert "in use" in trueup("restore", tmp_path / "new", **env).stderr
        steps = f"import tests.releases.from_{release.stem.replace('.', '_')}"
        used = trueup("shell", "-c", steps, **env)
        assert "The record is intact" in used.stdout, used.stderr

    # A later release may add tables, columns and rows. It may lose no row.
    now = rows_of(tmp_path / "new")
    kept = {MOVED.get(table, table): rows for table, rows in rows_of(old).items()}
    assert [table for table, rows in kept.items() if len(now[table]) < len(rows)] == []


def test_a_backup_sees_one_moment_and_holds_up_no_one(committed_world):
    with snapshot():
        before = Docket.objects.count()
        all_at_once(
            [
                lambda: Docket.objects.create(
                    commission_id=committed_world.commission.pk, opened_on="2020-01-01"
                )
            ]
        )
        assert Docket.objects.count() == before
    assert Docket.objects.count() == before + 1


@pytest.mark.parametrize(
    ("tampering", "fault"),
    [
        ("file", "has been changed"),
        ("UPDATE dockets_entry SET filed_on = '2001-01-01'", "differs from the log in filed_on"),
        ("UPDATE record_event SET summary = 'Other' WHERE number = 2", "before event 2"),
        (
            "DELETE FROM record_event WHERE action = 'document.attached'",
            "is missing its last events",
        ),
    ],
)
def test_verification_catches_a_changed_file_and_a_changed_row(committed_world, tampering, fault):
    with transaction.atomic():
        entry = enter(committed_world, new_docket(committed_world), f"Words for {tampering}")
    call_command("verify_record", stdout=StringIO())
    if tampering == "file":
        Path(default_storage.path(entry.documents.get().file.path)).write_text("Other words")
    else:
        connection.cursor().execute(tampering)
    with pytest.raises(CommandError, match="The record has"):
        call_command("verify_record", stdout=(report := StringIO()))
    assert fault in report.getvalue()


def test_a_backup_saves_what_it_can_and_names_a_file_that_is_lost(committed_world, tmp_path):
    with transaction.atomic():
        stored = store(b"Soon to be lost")
    default_storage.delete(stored.path)
    with pytest.raises(CommandError, match="lacks a true copy of one file"):
        call_command("backup", tmp_path, stdout=(report := StringIO()))
    assert f"{stored.sha256} is missing" in report.getvalue()
    check_whole(tmp_path, read_manifest(tmp_path))
    with pytest.raises(CommandError, match="is not empty"):
        call_command("backup", tmp_path)


def test_damage_to_a_backup_is_named_before_anything_is_restored(committed_world, tmp_path):
    with transaction.atomic():
        file = f"files/{store(b'Words').path}"
    call_command("backup", backup := tmp_path / "backup", stdout=StringIO())
    table = "tables/accounts_user.jsonl.gz"
    rows = (backup / table).read_bytes()
    for name, damage, words in [
        ("manifest.json", b"{", "manifest.json cannot be read"),
        ("manifest.json", b'{"tables": {}}', "is not a backup"),
        (table, rows[:-20], "accounts_user cannot be read"),
        (table, rows[:40] + bytes(40) + rows[80:], "accounts_user cannot be read"),
        (table, gzip.compress(b"{}"), "accounts_user has 1 of its"),
        (file, b"Other words", f"{file} has been changed"),
    ]:
        whole = (backup / name).read_bytes()
        (backup / name).write_bytes(damage)
        with pytest.raises(Refused, match=words):
            check_whole(backup, read_manifest(backup))
        (backup / name).write_bytes(whole)

    (backup / file).unlink()
    refused = trueup("restore", backup, DATABASE_URL="", TRUEUP_DATA=str(tmp_path / "data"))
    assert f"Nothing was restored. The backup is damaged: {file} is missing" in refused.stderr
    assert not (tmp_path / "data" / "files").exists()


def test_files_can_be_kept_on_s3(committed_world, settings, tmp_path):
    server = ThreadedMotoServer("127.0.0.1", port := free_port(), verbose=False)
    server.start()
    try:
        keys = {
            "AWS_ACCESS_KEY_ID": "a",
            "AWS_SECRET_ACCESS_KEY": "b",
            "AWS_DEFAULT_REGION": "us-east-1",
        }
        endpoint = f"http://127.0.0.1:{port}"
        client = boto3.client(
            "s3",
            "us-east-1",
            endpoint_url=endpoint,
            aws_access_key_id="a",
            aws_secret_access_key="b",
        )
        client.create_bucket(Bucket="record")
        options = {
            "bucket_name": "record",
            "endpoint_url": endpoint,
            "access_key": "a",
            "secret_key": "b",
        }
        storage = {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}
        settings.STORAGES = settings.STORAGES | {"default": storage}

        with transaction.atomic():
            entry = enter(committed_world, new_docket(committed_world), pdf("Bucket"), name="a.pdf")
        document = entry.documents.get()
        assert visitor().get(document.get_absolute_url()).getvalue() == document.file.read()
        assert "1 result" in read(None, "/search/?q=bucket")
        assert client.list_objects_v2(Bucket="record")["KeyCount"] == 2

        env = keys | {"TRUEUP_S3_BUCKET": "record", "TRUEUP_S3_ENDPOINT": endpoint}
        assert "and 2 files" in trueup("backup", tmp_path / "backup", **env).stdout
    finally:
        server.stop()
