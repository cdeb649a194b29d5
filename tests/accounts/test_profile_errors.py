import tomllib

import pytest

from accounts.commissions import change_profile, revise_profile
from accounts.models import Commission
from accounts.profile import parse_profile, shipped_profiles
from accounts.profile.checking import check_profile
from accounts.profile.editing import edited
from accounts.profile.faults import BadProfile, settings_in
from accounts.profile.lines import Lines
from common.refusals import Refused
from common.web.uploads import Upload
from tests.world import as_posted, post, read, text_of, visitor

TN = shipped_profiles()["tn"]
PAGE = "/tn/administration/profile/"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[days]", "[days", "must close its brackets"),
        ('short = "Authority"', "short = Authority", "Put text in straight quotation marks"),
        ('short = "Authority"', 'short = "Authority', "must end with one"),
        ("since = 1996-07-01", "since = 1996-02-30", "This date does not exist"),
        ("majority = 2", "size = 5", "given twice"),
        ("serial_digits = 5", "serial_digits 5", "an equals sign"),
        ("days = 180, c", 'days = "many", c', "“aca.periods.audit.days” must be a whole number"),
        ("serial_digits = 5", "serial_digits = 12", "from 1 to 9. Here it is 12"),
        ("since = 2017-04-05", 'since = "2017-04-05"', "a date without quotation marks"),
        ('effect = "by_order"', 'effect = "vote"', "one of “pending_disposition”, “on_approval”"),
        ('key = "pga"', 'key = "PGA"', "only lowercase letters, digits and hyphens"),
        ("time_zone =", "timezone =", "Did you mean “time_zone”?"),
        ("days = 5, business", "days = 5, busines", "Did you mean “business”?"),
        ("[panel]\nsize = 3", "[panel]", "“size” of “panel” is missing"),
        ("America/Chicago", "Mars/Olympus", "not a time zone"),
        ("America/Chicago", "Factory", "Enter a regional time zone"),
        ('country = "US"', 'country = "utils"', "code of a country"),
        ('subdivision = "TN"', 'subdivision = "XX"', "a state or province of US"),
        ('on = "July 4"', 'on = "February 29"', "read as a yearly date"),
        ("since = 2023", "since = 2023, until = 2020", "comes before its first"),
        ("majority = 2", "majority = 1", "more than half the panel"),
        ('after = "motion"', 'after = "moton"', "not a filing type"),
        ('volume_unit = "CCF"', 'volume_unit = "MCF"', "cannot be stated per “MCF”"),
        ('"{yy}-{serial}"', '"-{yy}{serial}"', "cannot begin with"),
        ('"{yy}-{serial}"', '"{yy}"', "must include {serial}"),
        ("days = 7,", "days = 99999999,", "from 0 to 3,650"),
        ("factor_places = 4", "factor_places = 40", "must be from 0 to"),
        ('tolerance_amount = "1.00"', 'tolerance_amount = "NaN"', "must be a number"),
        ('rule = "Rule', 'rule = "{agency} Rule', "cannot use {agency}"),
        ('initials = "TRA"', 'initials = " "', "one line of 1 to 12"),
        ('initials = "TRA"', 'initials = "T\\u0000"', "control character"),
        ("since = 2017-04-05", "since = 1996-07-01", "Two sets of names"),
        ('"Nashville, Tennessee"', '"City, State"', "is a placeholder"),
        ('tier = "tariff"', 'tier = "fast"', "There is no tier “fast”"),
        ("size = 3", 'orders.text.rights = "{appeal}"\nsize = 3', "no field called {appeal}"),
        ("seat =", 'contact.website = "javascript:x"\nseat =', "not a web address"),
    ],
)
def test_an_error_is_put_in_plain_words_on_its_own_line(db, old, new, words):
    with pytest.raises(BadProfile) as refusal:
        check_profile(TN.replace(old, new, 1))
    fault = refusal.value.faults[0]
    assert words in fault.message and "`" not in str(refusal.value)
    assert fault.line == TN.count("\n", 0, TN.index(old)) + 1


def test_the_shipped_and_documented_profiles_are_sound_and_each_key_is_found(db, settings):
    manual = (settings.BASE_DIR / "docs" / "commissions.md").read_text(encoding="utf-8")
    for text in (*shipped_profiles().values(), manual.split("```toml\n")[1].split("```")[0]):
        check_profile(text)
        lines, written = Lines(text), text.split("\n")
        for place, _ in settings_in(tomllib.loads(text)):
            if place and isinstance(place[-1], str):
                assert place[-1] in written[lines.of(place) - 1], place


def test_a_change_keeps_the_comments_and_every_other_setting():
    text = edited(
        TN, {"aca.rules.factor_places": 5, "contact.phone": "555-0100", "deadlines": None}
    )
    assert "factor_places = 5 # The rule allows five." in text
    assert "# A document uses the names of its own date." in text
    after, before = parse_profile(text), parse_profile(TN)
    assert (after.contact.phone, after.deadlines, after.days) == ("555-0100", (), before.days)


def test_a_profile_is_downloaded_and_uploaded_and_its_errors_come_together(world):
    admin = world.administrator
    text = visitor(admin).get("/tn/administration/profile.toml").getvalue().decode()
    assert text == TN

    def upload(content):
        return post(admin, PAGE, {"file": as_posted(Upload("tn.toml", content))})

    wrong = text.replace("seat =", "seet =").replace("size = 3", "size = true")
    page = text_of(upload(wrong.encode()))
    assert "Error on line 2: “seet”" in page and "The line reads: size = true" in page
    assert "Good Friday" in page, "The box keeps the file's text."
    assert "Save it as UTF-8" in text_of(upload(text.encode("utf-16")))
    windows = text.replace("Nashville", "Memphis").replace("\n", "\r\n").encode("utf-8-sig")
    assert "The profile has been saved" in text_of(upload(windows))
    stale = post(admin, PAGE, {"profile": text, "version": 1})
    assert "changed while you were editing" in text_of(stale)
    assert Commission.objects.get().profile.seat == "Memphis, Tennessee"


def test_a_stored_profile_that_breaks_a_newer_rule_still_opens_and_takes_other_changes(world):
    Commission.objects.update(profile_text=TN.replace("days = 7,", "days = 7, busines = true,"))
    change_profile(world.commission, {"serial_digits": 4}, summary="Digits", by=world.administrator)
    assert Commission.objects.get().profile.serial_digits == 4


def test_mcf_works_through_to_a_draft_order_and_what_is_in_use_then_stays(world, blank_papers):
    commission, by = world.commission, world.administrator
    revise_profile(commission, TN.replace('"CCF"', '"Mcf"'), by=by)
    matter = world.case("reported").audit.docket.matters.get()
    order = read(world.clerk, matter.get_absolute_url())
    assert "per Mcf" in order and "CCF" not in order
    for changes, words in (
        ({"volume_unit": "therm"}, "must remain Mcf"),
        ({"aca": None}, "audits use them"),
        ({"aca.text": None}, "until the audit staff saves"),
        ({"industries": ["water"]}, "provides gas service"),
        ({"tariffs": None}, "tariff books must be kept"),
    ):
        with pytest.raises(Refused, match=words):
            change_profile(commission, changes, summary="Changed", by=by)
