"""The clerk's tasks follow from the record, like the rest of a docket's state."""

import pytest

from dockets.examination.acts import alert_clerk, finish_review
from dockets.filing.review import accept_filing, reject_filing
from dockets.models import Contact
from dockets.parties import rule_on_intervention
from dockets.service import record_all_posted
from dockets.service_lists import add_contact
from dockets.state import refresh_docket
from tests.dockets.papers import citizen, new_docket, sent

pytestmark = [pytest.mark.usefixtures("blank_papers"), pytest.mark.once_on_sqlite]


def test_the_clerks_tasks_can_be_rebuilt_from_the_record(world):
    docket, clerk = new_docket(world), world.clerk
    add_contact(docket, Contact(name="Counsel", method="post", address="1 Main St."), by=clerk)
    entry = accept_filing(sent(world, citizen("Ann Able"), docket, kind="intervention"), by=clerk)
    motion = sent(world, citizen("Bo Baker"), docket, kind="motion")
    alert_clerk(entry)

    def titles():
        queued = sorted(docket.tasks.filter(role="clerk").values_list("title", flat=True))
        docket.tasks.all().delete()
        refresh_docket(docket)
        assert sorted(docket.tasks.filter(role="clerk").values_list("title", flat=True)) == queued
        return queued

    assert titles() == [
        "Record the ruling on the request of Ann Able to intervene",
        "Review a motion from Bo Baker",
        f"Review the file warnings for entry {entry.number}",
        f"Serve entry {entry.number} on paper: one recipient",
    ]
    rule_on_intervention(docket.parties.get(), granted=False, ruling="It is late.", by=clerk)
    reject_filing(motion, reason="It is unsigned.", by=clerk)
    finish_review(entry, by=clerk)
    record_all_posted(entry, by=clerk)
    assert titles() == []
