"""Entries that respond to one another, motions that await a ruling, and a docket's filters."""

import pytest

from common.refusals import Refused
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.motions import awaiting_ruling
from dockets.upkeep import strike_entry
from dockets.verification import disagreements
from tests.api.calls import Program, at, problems
from tests.dockets.papers import citizen, enter, new_docket, received, sent
from tests.world import post, read, text_of, visitor

pytestmark = pytest.mark.usefixtures("blank_papers")


def filed(world, author, docket, kind, title, **details):
    filing = sent(world, author, docket, kind=kind, title=title, file=received(title), **details)
    return accept_filing(filing, by=world.clerk)


def on_paper(world, docket, kind, title, **details):
    details = Details(kind, title, "The officer", received_on=world.commission.today(), **details)
    draft = start_draft(world.commission, docket, details, by=world.clerk)
    add_files(draft, [received(title)], by=world.clerk)
    send_filing(draft, by=world.clerk)
    return docket.entries.last()


def waiting(docket):
    """The numbers of the motions that wait, on which the page, the API and the selector agree."""
    numbers = [each.number for each in awaiting_ruling(docket)]
    for query in ("", "?filed_from=2000-01-01"):
        threads = visitor().get(docket.get_absolute_url() + query).context["threads"]
        assert [each.number for each in threads.awaiting] == numbers
    rows = Program().all(at(docket, "entries/"))
    assert [each["number"] for each in rows if each["awaits_ruling"]] == numbers
    return numbers


def test_a_motion_waits_until_it_is_ruled_on_withdrawn_or_stricken(world):
    docket, pat, sam = new_docket(world, utility=world.utility), citizen(), citizen("Sam Other")
    compel, extend, dismiss = (
        filed(world, pat, docket, "motion", f"Motion to {what}")
        for what in ("compel", "extend", "dismiss")
    )
    form = visitor(sam).get(docket.url("file-in-docket") + "?responds_to=1").context["form"]
    assert (form["kind"].value(), form["responds_to"].value()) == ("response", "1")
    response = filed(world, sam, docket, "response", "Opposition", responds_to=compel)
    assert "Responses Entry 4: Opposition" in read(None, compel.get_absolute_url())
    assert "Responds to Entry 1: Motion to compel" in read(None, response.get_absolute_url())
    on_paper(world, docket, "ruling", "Time to respond", responds_to=compel)
    assert waiting(docket) == [1, 2, 3]

    ruling = on_paper(world, docket, "ruling", "Ruling", responds_to=compel, outcome="in_part")
    with pytest.raises(Refused, match="Only Pat Citizen can withdraw entry 2"):
        details = Details("withdrawal", "Withdrawn", "Pat Citizen", responds_to=extend)
        start_draft(world.commission, docket, details, by=sam)
    filed(world, pat, docket, "withdrawal", "Withdrawal", responds_to=extend)
    strike_entry(dismiss, reason="Filed in error.", by=world.clerk)
    assert waiting(docket) == []
    page = read(None, docket.get_absolute_url())
    assert "Granted in part by entry 6" in page and "Withdrawn by entry 7" in page
    shown = Program().get(at(docket, "entries/1/"))
    assert (shown["responses"], shown["outcome"], shown["disposed_of_by"]) == (
        [4, 5, 6],
        "in_part",
        6,
    )

    strike_entry(ruling, reason="Entered in the wrong docket.", by=world.clerk)
    assert waiting(docket) == [1]
    post(world.clerk, compel.url("record-disposition"), {"entry": 5, "outcome": "denied"})
    assert "Outcome Denied on" in read(None, compel.get_absolute_url())
    again = post(world.clerk, compel.url("record-disposition"), {"entry": 5, "outcome": "granted"})
    assert "is not awaiting a ruling" in text_of(again)
    post(world.clerk, compel.url("void-disposition"), {"reason": "It only set a time."})
    assert waiting(docket) == [1]
    assert not list(disagreements(docket))


def test_a_response_is_filed_through_the_api_and_a_party_cannot_rule(world):
    docket, filer = new_docket(world, utility=world.utility), Program(world.filer)
    enter(world, docket, title="Motion")
    paper = {"title": "A paper", "on_behalf_of": "navitas", "responds_to": 1}
    address = at(docket, "filings/")
    assert filer.post(address, 201, kind="response", **paper)["responds_to"] == 1
    for fields, field, words in (
        ({"kind": "ruling"}, "kind", "Only the Commission can enter a ruling"),
        ({"kind": "order"}, "kind", "Only the Commission can enter an order"),
        ({"kind": "essay"}, "kind", "Choose from: comment"),
        ({"kind": "response", "outcome": "granted"}, "outcome", "Only a ruling or an order"),
        ({"kind": "response", "responds_to": 9}, "responds_to", "Choose from: 1"),
    ):
        response = filer.client.post(f"/api/v1/{address}", paper | fields, "application/json")
        assert response.status_code in (409, 422) and words in problems(response.json())[field]
    with pytest.raises(Refused, match="Only a party can file a settlement"):
        sent(world, citizen(), docket, kind="settlement")


def test_a_docket_s_entries_are_filtered_by_type_party_and_date(world):
    docket, today = new_docket(world), world.commission.today()
    enter(world, docket, title="First motion")
    enter(world, docket, title="Direct testimony", kind="testimony")
    filed(world, citizen(), docket, "motion", "Second motion")
    for query, numbers in (
        ({"kind": "motion"}, [1, 3]),
        ({"filed_by": "A party"}, [1, 2]),
        ({"kind": "motion", "filed_by": "Pat Citizen", "filed_from": today}, [3]),
        ({"filed_to": "2001-01-01"}, []),
    ):
        page = visitor().get(docket.get_absolute_url(), query)
        assert sorted(each.number for each in page.context["entries"]) == numbers
        assert [
            each["number"] for each in Program().all(at(docket, "entries/"), **query)
        ] == numbers
    assert "From: Enter a valid date" in read(None, f"{docket.get_absolute_url()}?filed_from=soon")
    assert "motion" in problems(Program().get("entries/", 400, kind="motoin"))["kind"]
