from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from common.refusals import Refused
from filings.advice import hooks
from filings.advice.checks import losses_of
from filings.advice.deciding import (
    approve_letter,
    decide_by_order,
    refer_letter,
    reject_letter,
    withdraw_letter,
)
from filings.advice.drafting import draft_letter, draft_supplement, revise_letter
from filings.advice.filing import file_letter
from filings.advice.protests import file_protest, file_reply, reopen_protests
from filings.advice.sheets import add_sheet, bring_up_to_date, edit_sheet, put_rates, sheet_of
from filings.advice.suspending import suspend_letter
from tariffs.dated_rates import pending_amendments, rates_if_approved
from tariffs.pricing import NewRate
from tariffs.rates import gas_cost_rates
from tariffs.sources import keep_source
from tests.tariffs.desk import Desk
from tests.world import all_at_once, day, read


def protest(letter, text="It costs too much."):
    return file_protest(letter, name="Pat", email="pat@example.org", grounds=["Unjust"], text=text)


def state(letter):
    letter.refresh_from_db()
    return letter.state


@pytest.fixture
def heard(monkeypatch):
    calls = []
    for name in ("filed", "referred", "took_effect", "closed"):
        listeners = [lambda letter, name=name: calls.append(name)]
        monkeypatch.setattr(getattr(hooks, f"letter_{name}"), "_listeners", listeners)
    return calls


def test_rejection_restores_the_earlier_sheet_and_the_history_shows_both(ca):
    letter = ca.file("2007-06-01", "2007-06-01", "1", dollars="0.4")
    with ca.on("2007-06-20"):
        assert "household pays $43.75 (7.6%) more a year" in letter.docket.standing
        reject_letter(letter, reason="Unsupported.", by=ca.staff)
    assert "household" not in letter.docket.standing
    days = ("2007-05-31", "2007-06-01", "2007-06-19", "2007-06-20")
    assert [ca.charge(each) for each in days] == ["31.250¢", "40¢", "40¢", "31.250¢"]
    history = read(None, ca.utility.url("sheet-history", ca.sheet("2007-06-20").sheet_id))
    assert "From June 20, 2007 Revised 41860-G, reinstated" in history
    assert "June 1, 2007 through June 19, 2007 Revised 41897-G, later rejected" in history


def test_too_little_notice_names_the_earliest_day_unless_it_is_waived(ca):
    with pytest.raises(Refused, match="earliest date allowed is October 19, 2019"):
        ca.file("2019-09-19", "2019-10-18", "2")
    with ca.on("2019-09-19", hour=18), pytest.raises(Refused, match="October 20, 2019"):
        late = ca.draft("2019-10-19", "2")
        ca.write(late, "After hours.")
        file_letter(late, by=ca.filer)

    letter = ca.file("2019-09-19", "2019-09-01", "1", dollars="0.4", waiver="An emergency.")
    assert (letter.number, ca.charge("2019-09-30")) == ("1", "31.250¢")
    with ca.on("2019-09-25"):
        with pytest.raises(Refused, match="September 1, 2019"):
            approve_letter(letter, effective_on=day("2019-08-31"), by=ca.staff)
        approve_letter(letter, by=ca.staff)
    assert ca.charge("2019-09-01") == "40¢"


def test_an_unprotested_letter_is_deemed_approved_and_a_protested_one_waits(ca, heard):
    quiet = ca.file("2019-09-19", "2019-10-19", "2", dollars="0.4")
    assert pending_amendments(ca.utility) == [quiet.amendment]
    proposed = rates_if_approved(quiet.amendment, day("2019-10-19"))
    assert [r.written for r in proposed if r.component == "Transmission charge"] == ["40¢"]
    with ca.on("2019-09-19"):
        opposed = ca.draft("2019-10-19", "2")
        ca.write(opposed, "Words.", "Rule 12")
        protest(file_letter(opposed, by=ca.filer))
    ca.begin("2019-10-18")
    assert state(quiet) == "pending"
    ca.begin("2019-10-19")
    ca.begin("2019-10-19")
    assert (state(quiet), state(opposed)) == ("approved", "pending")
    assert (ca.charge("2019-10-18"), ca.charge("2019-10-19")) == ("31.250¢", "40¢")
    assert heard == ["filed", "filed", "took_effect", "closed"]


def test_late_protests_and_replies_are_marked(ca):
    letter = ca.file("2007-05-22", "2007-05-22", "1", dollars="0.3126")
    assert "pays $0.05 (under 0.1%) more a year" in letter.docket.standing
    with ca.on("2007-06-11", hour=16):
        assert protest(letter) == protest(letter)
        assert not letter.protests.get().late
    assert letter.reply_deadline.due == day("2007-06-18")
    with ca.on("2007-06-19"):
        assert file_reply(letter, text="We disagree.", by=ca.filer).late
        assert protest(letter, "Another point.").entry.title == "Late protest of Advice Letter 1"
    assert letter.reply_deadline.due == day("2007-06-26")


def test_a_suspension_has_its_limits_holds_the_sheets_and_lapses(ca, heard):
    letter = ca.file("2019-09-19", "2019-10-01", "1", dollars="0.4")
    assert ca.charge("2019-10-01") == "40¢"
    with ca.on("2019-09-25"):
        with pytest.raises(Refused, match="no later than February 16, 2020"):
            suspend_letter(letter, until=day("2020-02-17"), reason="Study.", by=ca.staff)
        suspend_letter(letter, until=day("2020-02-16"), reason="Study.", by=ca.staff)
        with pytest.raises(PermissionDenied):
            suspend_letter(letter, until=day("2020-03-01"), reason=".", order="G-1", by=ca.staff)
        suspend_letter(letter, until=day("2020-03-01"), reason=".", order="G-1", by=ca.clerk)
    ca.begin("2020-03-01")
    assert (state(letter), letter.amendment.revisions.first().state) == ("suspended",) * 2
    suspended_at = letter.docket.updated_at
    assert "Suspend" not in read(ca.staff, letter.get_absolute_url()).split()
    ca.begin("2020-03-01")
    assert (state(letter), letter.docket.updated_at) == ("suspended", suspended_at)
    ca.begin("2020-03-02")
    assert (state(letter), ca.charge("2020-03-02"), heard) == ("pending", "31.250¢", ["filed"])
    assert letter.docket.updated_at > suspended_at


def test_only_the_commission_decides_tier_3_and_referred_letters(ca, heard):
    third = ca.file("2019-09-19", "2019-11-01", "3", dollars="0.4")
    second = ca.file("2019-09-19", "2019-11-01", "2")
    with ca.on("2019-10-10"):
        refer_letter(second, reason="A question of policy.", by=ca.staff)
        for letter in (second, third):
            with pytest.raises(Refused, match="Only the Commission can decide"):
                approve_letter(letter, by=ca.staff)
        decide_by_order(third, approved=True, citation="Resolution G-9", by=ca.clerk)
    assert heard == ["filed", "referred", "filed", "referred", "closed"]
    ca.begin("2019-11-01")
    assert (heard[-1], state(second)) == ("took_effect", "pending")
    assert ca.sheet("2019-11-01").resolution == "Resolution G-9"
    assert "Schedule GR" in read(None, "/search/?q=%22Transmission+charge%22")


def test_a_letter_that_would_undo_another_is_stopped_until_it_carries_both(ca):
    slow = ca.file("2007-06-01", "2007-07-01", "2", words="A new term.")
    ca.file("2007-06-05", "2007-06-05", "1", dollars="0.4")
    assert "household" not in slow.docket.standing
    assert "would undo a change made by Advice Letter 2" in read(ca.filer, "/work/")
    ca.begin("2007-07-05")
    with ca.on("2007-07-05"):
        assert "40¢" in losses_of(slow)[0].changes[0]
        with pytest.raises(Refused, match="would undo"):
            approve_letter(slow, by=ca.staff)
        supplement = draft_supplement(slow, replaces_whole=True, by=ca.filer)
        with pytest.raises(Refused, match="would undo"):
            file_letter(supplement, by=ca.filer)
        bring_up_to_date(supplement.amendment.revisions.get(), by=ca.filer)
        file_letter(supplement, by=ca.filer)
        assert (supplement.number, supplement.docket) == ("1-A", slow.docket)
        with pytest.raises(Refused, match="Continue with Advice Letter 1-A"):
            approve_letter(slow, by=ca.staff)
        approve_letter(supplement, by=ca.staff)
    assert ca.charge("2007-07-05") == "40¢"
    assert "A new term." in ca.sheet("2007-07-05").text


def test_a_partial_supplement_is_decided_with_the_sheets_that_it_leaves(ca):
    letter = ca.file("2007-06-01", "2007-07-01", "2", dollars="0.4")
    with ca.on("2007-06-25"):
        supplement = draft_supplement(letter, replaces_whole=False, by=ca.filer)
        ca.write(supplement, "A rule.", "Rule 12")
        file_letter(supplement, by=ca.filer)
        assert supplement.protest_deadline.due == day("2007-06-21")
        reopen_protests(supplement, reason="New matter.", by=ca.staff)
        assert not protest(supplement).late
        approve_letter(supplement, by=ca.staff)
    assert ca.charge("2007-07-01") == "40¢"
    assert "A rule." in ca.sheet("2007-07-01", "Rule 12").text


def test_leaves_count_revisions_and_statements_count_themselves(ny):
    with ny.on("2022-07-01"):
        withdraw_letter(ny.file("2022-07-01", "2022-08-01"), reason="An error.", by=ny.filer)
        letter = ny.draft("2022-07-30")
        ny.write(letter, "More.")
        edit_sheet(add_sheet(letter, code="GR", by=ny.filer), text="Between.", by=ny.filer)
        statement = sheet_of(letter, code="LPCO", title="Fees", kind="statement", by=ny.filer)
        edit_sheet(statement, text="", rates=[NewRate("LPCO", Decimal("0.001200"))], by=ny.filer)
        with pytest.raises(Refused, match="July 31, 2022"):
            file_letter(letter, by=ny.filer)
        revise_letter(letter, {"requested_on": day("2022-07-31")}, by=ny.filer)
        file_letter(letter, by=ny.filer)
    assert [(str(r), str(r.cancels)) for r in letter.amendment.revisions.placed().in_order()] == [
        ("Leaf 1, Revision 2", "Leaf 1, Revision 0"),
        ("Leaf 10, Revision 4", "Leaf 10, Revision 2"),
        ("Leaf 11.1, Revision 0", "None"),
        ("LPCO Statement No. 1", "None"),
    ]


def test_an_order_drafts_a_tariff_whose_rates_the_next_audit_reads(world):
    world.load_rates()
    utility, jellico, ordered = world.utility, world.utility.divisions.first(), day("2018-10-01")
    letter = draft_letter(utility, subject="ACA", requested_on=ordered, ordered_by="Order", by=None)
    figures = {"GCA": "0.5000", "RA": "0.0200", "ACA": "-0.0098"}
    rates = [NewRate(name, Decimal(value), jellico) for name, value in figures.items()]
    put_rates(letter, rates, source=keep_source(world.commission, "Order", None), by=None)
    with pytest.raises(Refused, match="set by an order"):
        revise_letter(letter, {"requested_on": day("2018-11-01")}, by=world.filer)
    before = gas_cost_rates(utility)
    file_letter(letter, by=world.filer)
    assert gas_cost_rates(utility) == before
    approve_letter(letter, by=world.auditor)
    sheet = read(None, utility.url("revision", letter.amendment.revisions.get().pk))
    assert "Refund Adjustment (RA), credited per CCF $0.0200" in sheet
    page = read(None, letter.get_absolute_url())
    assert "(ACA), per CCF ($0.1352) ($0.0098)" in page  # The old rate was on no sheet.
    assert f"Contact person {world.filer.name}" in page
    (new,) = set(gas_cost_rates(utility)) - set(before)
    assert (new.division, new.effective) == ("Jellico", ordered)
    assert (new.pga_rate.value, new.aca_rate.value) == (Decimal("0.48"), Decimal("-0.0098"))


def test_letters_filed_at_once_share_no_number(transactional_db):
    ca = Desk("ca")
    drafts = [ca.draft("2199-01-01", "2") for _ in range(2)]
    for draft in drafts:
        ca.write(draft, "Words.")
    twice = [type(each).objects.get(pk=each.pk) for each in drafts * 2]
    filed = all_at_once([lambda each=each: file_letter(each, by=ca.filer) for each in twice])
    assert sorted(letter.number for letter in filed) == ["1", "1", "2", "2"]
    numbers = [r.number for each in drafts for r in each.amendment.revisions.all()]
    assert sorted(numbers) == [f"{n}-G" for n in range(41897, 41903)]
