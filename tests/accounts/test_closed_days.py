import re
from datetime import UTC, date, datetime

import holidays
import pytest

from accounts.commissions import revise_profile
from accounts.profile import parse_profile, shipped_profiles
from common.refusals import Refused
from tests.world import day, post, read, text_of

PAGE = "/tn/closed-days/"


def shipped(name):
    return parse_profile(shipped_profiles()[name])


@pytest.mark.parametrize(
    ("name", "when", "is_open"),
    [
        ("tn", "2026-11-27", False),  # The day after Thanksgiving.
        ("tn", "2027-03-26", False),  # Good Friday.
        ("tn", "2027-12-31", False),  # January 1, 2028 is a Saturday.
        ("ca", "2027-10-29", True),  # Diwali.
        ("ca", "2026-07-03", True),  # A Saturday's holiday does not move,
        ("ca", "2028-11-10", False),  # unless it is November 11.
        ("ny", "2022-11-01", True),
        ("ny", "2022-11-08", False),  # Election Day.
        ("mb", "2026-11-11", False),
        ("mb", "2026-05-18", False),  # May 25 is itself a Monday.
        ("mb", "2027-12-28", False),  # Christmas and Boxing Day fill a weekend.
        ("mb", "2022-12-27", False),  # Christmas is a Sunday, and Monday is Boxing Day.
    ],
)
def test_each_profile_has_its_own_offices_holidays(name, when, is_open):
    assert shipped(name).calendar.is_business_day(day(when)) is is_open


def test_the_rules_give_the_same_federal_holidays_as_the_holidays_package():
    for year in range(2030, 2060):
        public = holidays.country_holidays("US", years=year, categories="government")
        assert {*shipped("us").days.closures(year)} == {d for d in public if d.weekday() < 5}


def test_a_california_filing_on_diwali_is_not_postdated():
    assert shipped("ca").filing_day(datetime(2027, 10, 29, 18, tzinfo=UTC)) == day("2027-10-29")


@pytest.mark.parametrize("wrong", ["February 29", "fifth Monday in May", "Monday after"])
def test_a_holiday_that_cannot_be_read_is_refused_with_its_place(wrong):
    with pytest.raises(Refused, match=r"cannot be read as a yearly date.*days\.holidays\[0\]"):
        parse_profile(shipped_profiles()["tn"].replace("January 1", wrong))


def test_the_clerk_adds_and_removes_closed_days(world):
    commission, year = world.commission, world.commission.today().year + 1
    before = commission.profile_text
    ordinary = commission.profile.calendar.business_day_from(date(year, 8, 10))
    holiday = next(iter(commission.profile.days.closures(year)))
    page = read(world.clerk, PAGE)
    assert "Day after Thanksgiving Unverified" in page
    assert "Labor Day Tenn. Code Ann. § 15-1-101" in page

    def open_days():
        commission.refresh_from_db()
        return [d for d in (ordinary, holiday) if commission.profile.calendar.is_business_day(d)]

    assert "Added by the office" in text_of(post(world.clerk, PAGE, {"day": ordinary}))
    assert "already closed" in text_of(post(world.clerk, PAGE, {"day": ordinary}))
    post(world.clerk, f"{PAGE}remove/", {"day": holiday})
    assert open_days() == [holiday]
    post(world.clerk, f"{PAGE}remove/", {"day": ordinary})
    post(world.clerk, PAGE, {"day": holiday})
    assert open_days() == [ordinary]
    assert set(before.splitlines()) <= set(commission.profile_text.splitlines())


def test_a_profile_without_a_list_keeps_its_days_until_the_clerk_adopts_one(world):
    commission = world.commission
    older = re.sub(
        r"(?s)holiday_statute = .*?\n]\n", "closed = [2026-12-23]\n", commission.profile_text
    )
    revise_profile(commission, older, by=world.administrator)
    public = holidays.country_holidays("US", subdiv="TN", years=2026)
    assert {*commission.profile.days.closures(2026)} == {*public, day("2026-12-23")}
    assert "Day after Thanksgiving" in read(world.clerk, PAGE).partition("it would add:")[2]

    assert "have not been verified" not in text_of(post(world.clerk, f"{PAGE}adopt/"))
    commission.refresh_from_db()
    assert {day("2026-11-27"), day("2026-12-23")} <= {*commission.profile.days.closures(2026)}
