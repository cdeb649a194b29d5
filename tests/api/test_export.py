import json
import zipfile
from hashlib import sha256
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from jsonschema import Draft202012Validator

from common.api.paging import in_batches
from demo.stage import Stage
from dockets.entries import open_docket
from dockets.filing.sending import send_comment
from dockets.models import Docket
from tests.api.calls import Program
from tests.dockets.papers import enter, new_docket
from tests.world import read

pytestmark = pytest.mark.usefixtures("unprinted")
EXPORT = "commissions/tn/export/"


def tables_of(archive):
    names = (name for name in archive.namelist() if name.endswith(".jsonl"))
    return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def test_the_export_is_the_public_record_whoever_asks(world):
    world.case("sent")
    docket = new_docket(world, "Two\u2028lines")
    enter(world, docket, "Ordinary words")
    enter(world, docket, "The zeppelin price", name="zeppelin.txt", sealed=True)
    send_comment.act("pat@private.example", docket.pk, "Pat", "Not yet accepted")
    elsewhere = Stage.set_up("ny")
    open_docket(elsewhere.commission, kind="x", caption="Albany", utility=None, by=elsewhere.clerk)

    auditor = Program(world.auditor)
    archive = zipfile.ZipFile(BytesIO(auditor.get(EXPORT, with_files="true")))
    assert auditor.last.streaming
    tables, schema = tables_of(archive), json.loads(archive.read("schema.json"))
    assert schema == Program().get("exports/schema/")
    assert tables.keys() == schema["properties"].keys()
    Draft202012Validator(schema).validate(tables)
    for name, listed in json.loads(archive.read("manifest.json"))["tables"].items():
        digest = sha256(archive.read(name)).hexdigest()
        assert listed == {"rows": len(tables[name]), "sha256": digest}

    by_url = {each["url"]: each for each in Program().all("entries/", commission="tn")}
    assert {each["url"]: each for each in tables["entries.jsonl"]} == by_url
    assert archive.read(f"files/{sha256(b'Ordinary words').hexdigest()}") == b"Ordinary words"
    assert tables["rates.jsonl"] and tables["aca_filings.jsonl"]
    assert tables["findings.jsonl"] == tables["runs.jsonl"] == tables["audits.jsonl"] == []
    whole = b"".join(map(archive.read, archive.namelist()))
    for private in (b"zeppelin", b"private.example", b"Not yet accepted", b"Albany"):
        assert private not in whole


def test_the_command_writes_the_file_that_the_page_offers(world, tmp_path):
    enter(world, new_docket(world), "Words")
    call_command("export_record", "tn", tmp_path / "tn.zip", stdout=StringIO())
    written = zipfile.ZipFile(tmp_path / "tn.zip")
    assert tables_of(written) == tables_of(zipfile.ZipFile(BytesIO(Program().get(EXPORT))))
    assert not any(name.startswith("files/") for name in written.namelist())
    assert "entries.jsonl One numbered filing" in read(None, "/api/v1/docs/export/")

    with pytest.raises(CommandError, match="on this site are: tn"):
        call_command("export_record", "zz", tmp_path / "zz.zip")
    with pytest.raises(CommandError, match="was not written"):
        call_command("export_record", "tn", tmp_path / "absent" / "tn.zip")
    assert [path.name for path in tmp_path.iterdir()] == ["tn.zip"]


@pytest.mark.parametrize("size", [1, 2, 4, 5])
def test_batches_give_every_row_once(world, size):
    dockets = [new_docket(world) for _ in range(4)]
    assert list(in_batches(Docket.objects.all(), size)) == dockets
