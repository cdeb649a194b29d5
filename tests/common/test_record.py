import hashlib

import pytest
from django.db import connection

from common.record import log
from common.record.files import plain_filename, store
from common.record.models import Event, RecordIsPermanent

pytestmark = pytest.mark.django_db


def test_a_permanent_row_cannot_be_changed_or_deleted():
    event = log.append("s", "Ann", "act", "Acted", {})
    rows = Event.objects.all()
    for change in (event.save, event.delete, rows.delete, lambda: rows.update(actor="Bob")):
        with pytest.raises(RecordIsPermanent):
            change()


@pytest.mark.parametrize(
    ("tampering", "broken"),
    [("UPDATE record_event SET actor = 'Bob'", 2), ("DELETE FROM record_event", 3)],
)
def test_the_chain_shows_an_altered_log(tampering, broken):
    for n in range(3):
        log.append("s", "Ann", "act", "Acted", {"n": n, "text": "é\n"})
    assert log.first_broken("s") is None
    with connection.cursor() as cursor:
        cursor.execute(f"{tampering} WHERE number = 2")
    assert log.first_broken("s").number == broken


def test_a_file_is_stored_once_under_its_hash():
    first, second = store(b"content"), store(b"content")
    assert first.pk == second.pk == hashlib.sha256(b"content").hexdigest()
    assert second.read() == b"content"


@pytest.mark.parametrize(
    ("name", "plain"),
    [("C:\\books\\a.csv", "a.csv"), ("../a\r\n.csv", "a.csv"), ("..", "file")],
)
def test_a_file_name_loses_folders_and_control_characters(name, plain):
    assert plain_filename(name) == plain
