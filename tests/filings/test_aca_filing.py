from datetime import UTC, datetime
from io import BytesIO

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied

from common import clock
from common.jobs.queue import run_due
from common.record.models import StoredFile
from common.refusals import Refused
from common.web.uploads import Upload
from dockets.models import Docket, Task
from dockets.numbering import continue_numbering
from filings.aca.acts import discard_upload, submit_filing, upload_ledger
from filings.aca.models import LedgerUpload
from tests.world import all_at_once, as_posted, case_file, day, post, read, text_of, visitor


def draft(world):
    return upload_ledger(world.utility, case_file("ledger"), by=world.filer)


def test_a_bad_workbook_is_refused_by_sheet_row_and_column_and_leaves_nothing(world):
    book, saved = openpyxl.Workbook(), BytesIO()
    book.active.title = "Ledger 2017"
    for line in case_file("ledger").data.decode().splitlines():
        book.active.append(line.split(","))
    book.active["G6"] = "see note"
    book.save(saved)

    file = as_posted(Upload("books.xlsx", saved.getvalue()))
    page = text_of(post(world.filer, world.utility.url("upload-ledger"), {"file": file}))
    assert "sheet “Ledger 2017”, row 6, column G (Gas cost)" in page
    assert [
        model for model in (LedgerUpload, StoredFile, Docket, Task) if model.objects.exists()
    ] == []


def test_the_filer_sees_what_was_read_and_gets_a_receipt(world, mailoutbox):
    file = as_posted(case_file("ledger"))
    checking = post(world.filer, world.utility.url("upload-ledger"), {"file": file})
    assert "Jellico Ending balance of ($3,235.53), owed to customers" in text_of(checking)
    assert not Docket.objects.exists()

    receipt = text_of(post(world.filer, checking.request["PATH_INFO"]))
    docket = Docket.objects.get()
    assert f"Your docket number is {docket.number}" in receipt
    assert LedgerUpload.objects.get().ledger_files[0].file_id in receipt
    assert f"Receipt: docket {docket.number}" in [message.subject for message in mailoutbox]
    assert docket.entries.get().pdf


def test_an_evening_filing_counts_on_the_local_day(world):
    continue_numbering(world.commission, year=2018, serial=24, by=world.clerk)
    with clock.as_of(datetime(2019, 1, 1, 1, 30, tzinfo=UTC)):
        filing = submit_filing(draft(world), by=world.filer)
    assert filing.entry.docket.number == "18-00024"
    assert (filing.filed_on, filing.deadline.due) == (day("2018-12-31"), day("2019-06-29"))
    receipt = read(world.filer, filing.upload.url("aca-receipt"))
    assert "December 31, 2018 at 7:30 p.m. CST" in receipt


def test_pressing_submit_three_times_at_once_files_once(committed_world):
    world = committed_world
    upload = draft(world)
    filings = all_at_once([lambda: submit_filing(upload, by=world.filer)] * 3)
    assert len({filing.pk for filing in filings}) == Docket.objects.count() == 1


def test_a_draft_is_the_utilitys_own(world):
    upload = draft(world)
    assert visitor(world.other_filer).get(upload.get_absolute_url()).status_code == 404
    assert visitor(world.auditor).get(upload.get_absolute_url()).status_code == 403
    assert "ledger.csv" in read(world.filer, "/work/")
    assert "ledger.csv" not in read(world.other_filer, "/work/")
    for act in (submit_filing, discard_upload):
        with pytest.raises(PermissionDenied):
            act(upload, by=world.other_filer)


def test_only_a_draft_can_be_discarded(world):
    kept, dropped = draft(world), draft(world)
    submit_filing(kept, by=world.filer)
    assert "already been filed" in read(world.filer, dropped.get_absolute_url())
    post(world.filer, dropped.url("discard-ledger"))
    assert list(LedgerUpload.objects.all()) == [kept]
    with pytest.raises(Refused, match="cannot be changed or discarded"):
        discard_upload(kept, by=world.filer)


def test_a_period_that_has_not_ended_is_refused(world):
    with world.stage.on(day("2017-12-15")), pytest.raises(Refused, match="December 2017 has not"):
        draft(world)


def test_a_filing_whose_last_step_is_lost_stays_filed_and_reaches_staff(world, monkeypatch):
    def lost(docket):
        raise ConnectionError

    monkeypatch.setattr("filings.aca.acts.refresh_docket", lost)
    with pytest.raises(ConnectionError):
        submit_filing(draft(world), by=world.filer)
    run_due()
    docket = Docket.objects.get()
    assert "Staff is auditing" in docket.standing
    assert docket.number in read(world.auditor, "/work/")
