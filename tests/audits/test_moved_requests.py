"""An audit's stored data requests and answers come through the move to the general tables."""

from datetime import timedelta
from importlib import import_module

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader

from dockets.deadlines import meet_deadline, set_deadline, withdraw_deadline
from dockets.state import refresh_docket
from ratemaking.days import Period
from tests.dockets.papers import enter
from tests.world import post, read

MOVE = "0009_move_data_requests"


def test_open_answered_and_withdrawn_requests_are_as_they_were(committed_world):
    world = committed_world
    audit, today = world.case().audit, world.commission.today()
    docket, yesterday = audit.docket, today - timedelta(days=1)
    apps = MigrationLoader(connection).project_state(("audits", MOVE)).apps
    Request, Answer = (apps.get_model("audits", name) for name in ("DataRequest", "DataAnswer"))
    with transaction.atomic():
        deadlines = [set_deadline(docket, "Answer", Period(9), today, public=False) for _ in "123"]
        meet_deadline(deadlines[1])
        withdraw_deadline(deadlines[2])
        files = enter(world, docket, "A contract", name="contract.txt", sealed=True)
    with connection.schema_editor() as editor:
        editor.create_model(Request)
        editor.create_model(Answer)
    try:
        sent = {"audit_id": audit.pk, "asked_by_id": world.auditor.pk, "asked_on": yesterday}
        old = [
            Request.objects.create(number=n, question=f"Why {n}?", deadline_id=each.pk, **sent)
            for n, each in enumerate(deadlines, start=1)
        ]
        given = {"request": old[1], "given_by_id": world.filer.pk, "given_on": today}
        Answer.objects.create(text="Because.", **given)
        Answer.objects.create(entry_id=files.pk, **given)
        import_module(f"audits.migrations.{MOVE}").move_requests(apps, None)
    finally:
        with connection.schema_editor() as editor:
            editor.delete_model(Answer)
            editor.delete_model(Request)

    refresh_docket(docket)
    assert [each.status for each in audit.data_requests] == ["open", "answered", "withdrawn"]
    assert [each.deadline for each in audit.data_requests] == deadlines
    page = read(world.auditor, docket.url("data-request", 2))
    assert all(part in page for part in ("Why 2?", "Because.", "Supplement", "contract.txt"))
    assert "Answer data request 1" in read(world.filer, "/work/")
    post(world.auditor, docket.url("ask-data"), {"question": "And?"})
    assert audit.data_requests.last().number == 4
