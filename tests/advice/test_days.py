"""A letter takes effect on its day and never earlier, and its deadlines follow from the record."""

import pytest

from common.refusals import Refused
from dockets.state import refresh_docket
from dockets.upkeep import strike_entry
from filings.advice.deciding import (
    approve_letter,
    decide_by_order,
    refer_letter,
    reject_letter,
    withdraw_letter,
)
from filings.advice.drafting import draft_supplement
from filings.advice.filing import file_letter
from filings.advice.protests import file_reply, reopen_protests
from filings.advice.suspending import suspend_letter
from tests.advice.test_procedure import protest, state
from tests.world import day, read

pytestmark = pytest.mark.once_on_sqlite


def test_a_tier_2_letter_is_in_effect_on_its_day(ca):
    letter = ca.file("2015-11-23", "2015-12-23", "2", dollars="0.4")
    page = read(None, letter.get_absolute_url())
    assert "Deemed approved at the start of December 23, 2015" in page
    ca.begin("2015-12-22")
    assert state(letter) == "pending"
    ca.begin("2015-12-23")
    assert (state(letter), letter.closed_on, letter.took_effect) == (
        "approved",
        day("2015-12-23"),
        True,
    )
    assert (ca.charge("2015-12-22"), ca.charge("2015-12-23")) == ("31.250¢", "40¢")


def test_a_late_approval_does_not_reach_back(ca):
    opposed = ca.file("2015-11-23", "2015-12-23", "2", dollars="0.4")
    with ca.on("2015-11-24"):
        protest(opposed)
    with ca.on("2016-01-05"):
        with pytest.raises(Refused, match="approved retroactively"):
            approve_letter(opposed, effective_on=day("2015-12-23"), by=ca.staff)
        approve_letter(opposed, by=ca.staff)
    first = ca.file("2016-02-01", "2016-02-01", "1", dollars="0.5")
    with ca.on("2016-02-10"):
        supplement = draft_supplement(first, replaces_whole=True, by=ca.filer)
        ca.price(supplement, "0.6")
        approve_letter(file_letter(supplement, by=ca.filer), by=ca.staff)
    days = ("2016-01-04", "2016-01-05", "2016-02-09", "2016-02-10")
    assert [ca.charge(each) for each in days] == ["31.250¢", "40¢", "50¢", "60¢"]


def test_a_letter_sent_on_a_sunday_is_not_disposed_of_before_monday(ca):
    letter = ca.file("2015-11-22", "2015-11-23", "1", dollars="0.4")
    third = ca.file("2015-11-22", "2016-01-01", "3")
    with ca.on("2015-11-22"):
        for act in (
            lambda: approve_letter(letter, by=ca.staff),
            lambda: reject_letter(letter, reason="No.", by=ca.staff),
            lambda: refer_letter(letter, reason="No.", by=ca.staff),
            lambda: suspend_letter(letter, until=day("2016-01-30"), reason="No.", by=ca.staff),
            lambda: decide_by_order(third, approved=True, citation="G-1", by=ca.clerk),
        ):
            with pytest.raises(Refused, match="deemed filed on November 23, 2015"):
                act()
        withdraw_letter(letter, reason="An error.", by=ca.filer)
    assert letter.closed_on == third.referred_on == day("2015-11-23")
    assert ca.charge("2015-11-23") == "31.250¢"


def test_deadlines_and_tasks_follow_from_the_record(ca):
    letter = ca.file("2007-06-01", "2007-07-01", "2")
    docket = letter.docket

    def rebuilt():
        def shown():
            deadlines = docket.deadlines.order_by("pk")
            marks = [str(each.met_on or (each.withdrawn and "withdrawn")) for each in deadlines]
            return marks, sorted(
                {title[:5] for title in docket.tasks.values_list("title", flat=True)}
            )

        before = shown()
        docket.deadlines.update(met_on=day("2000-01-01"), withdrawn=True)
        docket.tasks.filter(key__startswith="letter:").delete()
        refresh_docket(docket)
        assert shown() == before
        return before[0], "Reply" in before[1]

    with ca.on("2007-06-05"):
        stricken = protest(letter)
        assert rebuilt() == (["False", "False", "False"], True)
        strike_entry(stricken.entry, reason="Filed in error.", by=ca.clerk)
        assert rebuilt() == (["False", "False", "withdrawn"], False)
        protest(letter, "Another.")
        reply = file_reply(letter, text="No.", by=ca.filer)
        assert rebuilt() == (["False", "False", "withdrawn", "2007-06-05"], False)
        strike_entry(reply.entry, reason="Filed in error.", by=ca.clerk)
        assert rebuilt() == (["False", "False", "withdrawn", "False"], True)
    with ca.on("2007-06-25"):
        supplement = draft_supplement(letter, replaces_whole=True, by=ca.filer)
        reopen_protests(file_letter(supplement, by=ca.filer), reason="New matter.", by=ca.staff)
        approve_letter(supplement, by=ca.staff)
        assert rebuilt() == (["2007-06-21", "2007-06-25", *["withdrawn"] * 3], False)
