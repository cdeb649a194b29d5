from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from common.jobs.queue import run_due
from dockets.models import Docket, Document, Entry
from dockets.numbering import continue_numbering
from tests.dockets.papers import enter, new_docket, pdf
from tests.world import day, read

TABLE = """Docket,Caption,Utility,Status,Entry,Filed,Type,Description,Filed by,File,Confidential
10-00001,Transfer,navitas gas llc,Closed,1,2010-11-18,Petition,Joint petition,Both,a/one.pdf,
10-00001,,,,1,2010-11-18,Petition,Joint petition,Both,a\\two.txt,yes
10-00001,,,,7,2010-12-30,Order,Approval,,,
10-00002,Complaint,,,,2010-12-01,Telegram,Letter,A mayor,broken.pdf,
"""


@pytest.fixture
def run(world, tmp_path):
    folder = tmp_path / "files"
    (folder / "a").mkdir(parents=True)
    (folder / "a" / "one.pdf").write_bytes(pdf("Gasco assets"))
    (folder / "a" / "two.txt").write_text("Secret price")
    (folder / "broken.pdf").write_bytes(b"%PDF-1.4")

    def run(*options, table=TABLE):
        (tmp_path / "old.csv").write_text(table)
        call_command(
            "import_dockets", tmp_path / "old.csv", folder, *options, stdout=(out := StringIO())
        )
        run_due()
        return out.getvalue()

    return run


def counts():
    return [model.objects.count() for model in (Docket, Entry, Document)]


def test_a_dry_run_then_a_load_then_a_load_that_adds_nothing(world, run):
    assert "It would add: dockets 2, entries 3, files 3" in run("--dry-run")
    assert counts() == [0, 0, 0]
    report = run()
    assert "[2/2] 10-00002" in report
    assert "broken.pdf is a damaged PDF" in report
    assert "Added: nothing new" in run()
    assert counts() == [2, 3, 3]

    docket = Docket.objects.get(number="10-00001")
    assert (docket.utility, docket.status, docket.opened_on) == (
        world.utility,
        "closed",
        day("2010-11-18"),
    )
    assert "1 result" in read(None, "/search/?q=gasco")
    assert "No results" in read(None, "/search/?q=secret")
    assert enter(world, docket).number == 8
    continue_numbering(world.commission, year=2010, serial=1, by=world.clerk)
    with world.stage.on(day("2010-12-31")):
        assert new_docket(world).number == "10-00003"


def test_every_problem_is_named_and_nothing_is_loaded(run):
    table = TABLE.replace("broken.pdf", "../old.csv").replace("navitas gas", "nobody")
    with pytest.raises(CommandError) as refusal:
        run(table=table.replace(",7,", ",1,"))
    for place in ("row 2, column C", "row 4, column E", "row 5, column J"):
        assert place in str(refusal.value)
    assert (refusal.value.returncode, counts()) == (2, [0, 0, 0])


def test_an_old_systems_words_are_understood_and_a_future_day_is_not(run):
    with pytest.raises(CommandError, match=r"row 4, column F .*2090 is in the future"):
        run(table=TABLE.replace("2010-12-30", "2090-12-30"))
    run(table=TABLE.replace("Confidential", "Under seal").replace("Closed", "Active"))
    assert Docket.objects.get(number="10-00001").status == "open"
    assert Document.objects.get(sealed=True).filename == "two.txt"
