import csv
import hashlib
import zipfile
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied

from common.record.models import RecordIsPermanent
from common.refusals import Refused
from dockets.filing.review import accept_filing
from dockets.upkeep import close_docket, strike_entry
from tests.dockets.papers import citizen, enter, new_docket, sent
from tests.world import post, read, text_of, visitor


def test_a_correction_and_a_striking_stay_in_view(world):
    docket = new_docket(world)
    entry = enter(world, docket, "Words", title="Moton")
    post(world.clerk, entry.url("correct-entry"), {"title": "Motion", "reason": "A slip."})
    with pytest.raises(PermissionDenied):
        strike_entry(entry, reason="No", by=world.auditor)
    post(world.clerk, entry.url("strike-entry"), {"reason": "Filed in the wrong docket."})

    page = read(None, entry.get_absolute_url())
    assert "which read “Moton”. Reason: A slip." in page
    assert "Reason: Filed in the wrong docket." in page
    assert "Motion Stricken" in read(None, docket.get_absolute_url())
    assert visitor().get(entry.documents.get().get_absolute_url()).getvalue() == b"Words"
    with pytest.raises(RecordIsPermanent):
        entry.save(update_fields=["filed_on"])


def test_a_closed_docket_takes_no_filing_until_it_is_reopened(world):
    docket, author = new_docket(world), citizen()
    waiting = sent(world, author, docket, kind="motion")
    with pytest.raises(Refused, match="pending your review"):
        close_docket(docket, reason="Done.", by=world.clerk)
    accept_filing(waiting, by=world.clerk)
    assert "Done." in text_of(post(world.clerk, docket.url("close-docket"), {"reason": "Done."}))
    with pytest.raises(Refused, match="is closed"):
        sent(world, author, docket, kind="motion")
    assert visitor().get(docket.url("comment")).status_code == 409

    post(world.clerk, docket.url("reopen-docket"), {"reason": "Remanded."})
    assert sent(world, author, docket, kind="motion").receipt == 2


def test_related_dockets_link_to_each_other(world):
    one, two = new_docket(world, "First"), new_docket(world, "Second")
    assert "There is no docket 1" in text_of(
        post(world.clerk, one.url("relate-docket"), {"other": "1"})
    )
    post(world.clerk, one.url("relate-docket"), {"other": two.number})
    assert f"Related dockets {one.number}" in read(None, two.get_absolute_url())
    post(world.clerk, two.url("unrelate-docket", one.pk))
    assert "Related" not in read(None, one.get_absolute_url())


def test_the_archive_holds_each_public_file_and_an_index(world):
    docket = new_docket(world)
    enter(world, docket, "One", name="same.txt", title="@First")
    enter(world, docket, "Two", name="same.txt")
    enter(world, docket, "Three", sealed=True)
    archive = zipfile.ZipFile(
        BytesIO(visitor(world.clerk).get(docket.url("docket-archive")).getvalue())
    )
    index = archive.read(f"{docket.number}/index.csv").decode("utf-8-sig").splitlines()
    first, second, third = csv.DictReader(index)
    for row in (first, second):
        content = archive.read(f"{docket.number}/{row['File']}")
        assert hashlib.sha256(content).hexdigest() == row["SHA-256"]
    assert (first["Description"], third["Note"], len(archive.namelist())) == (
        "'@First",
        "Sealed",
        3,
    )


def test_a_related_docket_is_found_however_its_number_is_typed(world):
    one, other = new_docket(world), new_docket(world)
    year, serial = other.number.split("-")
    post(world.clerk, one.url("relate-docket"), {"other": f"Docket No. {year}-{int(serial)}"})
    assert list(one.related.all()) == [other]
