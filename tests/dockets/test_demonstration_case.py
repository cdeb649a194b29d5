"""The demonstration's electric rate case and its seal are right, whatever the date."""

from demo.electric import case
from demo.offices import furnish_office
from demo.sign_in import people
from dockets.hearings.calendar import upcoming_hearings
from dockets.hearings.comment_periods import open_for_comment
from dockets.motions import awaiting_ruling
from dockets.queues import tasks_for


def test_it_leaves_work_for_everyone_who_takes_part(world, blank_papers):
    docket = case.build(world.stage)
    assert docket.industry == "electric"
    assert len(set(docket.entries.values_list("kind", flat=True))) >= 10
    assert [each.docket for each in upcoming_hearings(world.commission)] == [docket]
    assert [each.docket for each in open_for_comment(world.commission)] == [docket]
    assert docket.deadlines.get(title="Staff and intervenor testimony").met_on
    assert awaiting_ruling(docket).count() == 1
    assert {each.status for each in docket.data_requests.all()} == {"open", "answered", "objected"}
    assert set(docket.exhibits.values_list("state", flat=True)) == {"offered", "admitted"}
    for mailbox in ("officer", "advocate", "clerk", "filer"):
        assert tasks_for(people().get(email__startswith=f"{mailbox}@"), docket), mailbox


def test_the_seal_fits_both_of_the_commission_s_names(world):
    furnish_office(world.stage)
    world.commission.refresh_from_db()
    assert world.commission.seal_description.endswith("with the initials TN")
