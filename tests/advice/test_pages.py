import pytest

from dockets.filing.review import accept_filing
from dockets.models import Confirmation
from filings.advice.models import Letter
from filings.advice.sheets import sheet_of
from tests.tariffs.desk import send
from tests.world import day, read, text_of, visitor


@pytest.fixture
def sheet(ca):
    """A draft of the G-IMB sheet that has the standby charges."""
    return sheet_of(ca.draft("2199-01-01", "2"), code="G-IMB", title="", position=2, by=ca.filer)


def edit(ca, sheet, **fields):
    sheet.refresh_from_db()
    url = sheet.amendment.letter.url("edit-sheet", sheet.pk)
    return text_of(send(ca.filer, url, {"text": sheet.text, "version": sheet.version} | fields))


def test_adding_a_month_rolls_every_sheet_that_shows_the_rate(ca, sheet):
    january, _, march = sheet.rates[:3]
    page = edit(ca, sheet, **{f"next_{march.pk}": "100.5", f"rate_{january.pk}": "108.951"})
    assert "per therm D February 2007" in page and "April 2007 100.500¢ R" in page
    other = sheet.amendment.revisions.exclude(pk=sheet.pk).get()
    assert other.sheet.schedule.code == "Part II"
    assert other.rates[:3] == sheet.rates[:3] and january not in other.rates


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"new_component": "Fee", "new_figure": "cheap"}, "Enter only a number"),
        ({"new_component": "Fee", "new_figure": "1e99"}, "cannot be a rate"),
        ({"new_component": "Fee"}, "Enter the new rate"),
        ({"version": 7}, "changed while you were editing"),
    ],
)
def test_a_faulty_edit_is_refused_and_the_words_are_kept(ca, sheet, fields, words):
    page = edit(ca, sheet, text="My new words", **fields)
    assert words in page and "My new words" in page
    assert "My new words" not in sheet.amendment.revisions.get().text


def test_the_filer_can_change_a_proposed_symbol(ca, sheet):
    assert "Fee, per month ($1.50) N" in edit(
        ca, sheet, new_component="Fee", new_figure="(1.50)", new_basis="monthly"
    )
    url = sheet.amendment.letter.url("margin-symbols", sheet.pk)
    assert "($1.50) C" in text_of(send(ca.filer, url, {f"r{sheet.rates[-1].pk}": "C"}))


def test_a_typed_rate_is_set_beside_the_tariffs_before_and_after_filing(ca):
    with ca.on("2007-06-01"):
        letter = ca.draft("2007-07-01", "2")
        ca.price(letter, "0.03125")
        page = read(ca.filer, letter.url("file-letter"))
        assert "about 10 times smaller than the tariff's $0.31250" in page
        page = text_of(send(ca.filer, letter.url("file-letter")))
    assert "Transmission charge, per therm 31.250¢ 3.125¢" in page and "times smaller" not in page
    assert "a typical household would pay $140.62 (24.3%) less a year" in page


def test_a_sheets_text_stays_text(ca, sheet):
    edit(ca, sheet, text="<script>x</script> [a](javascript:x) ![b](//example.org/b.png)")
    page = (
        visitor(ca.filer).get(sheet.amendment.letter.url("edit-sheet", sheet.pk)).content.decode()
    )
    assert not any(markup in page for markup in ("<script>x", 'href="javascript', "<img"))


def test_a_draft_is_its_utilitys_alone(ca, sheet):
    edit(ca, sheet, text="Secret plan", new_component="Secret fee", new_figure="1")
    letter, rival = (
        sheet.amendment.letter,
        ca.stage.appoint_filer(ca.add_utility("Rival"), ("R", "r")),
    )
    addresses = (
        letter.get_absolute_url(),
        letter.url("protest"),
        ca.utility.url("revision", sheet.pk),
        ca.utility.url("rate-history", sheet.rates[-1].pk),
    )
    for person in (None, ca.staff, rival):
        assert {visitor(person).get(url).status_code for url in addresses} == {404}
        assert "A change" not in read(person, ca.utility.url("letters"))
    assert send(rival, letter.url("file-letter")).status_code == 404
    assert "Nothing was filed" in text_of(send(ca.filer, letter.url("discard-letter")))
    assert not Letter.objects.exists()


def test_a_protest_is_filed_once_its_address_is_confirmed(ca):
    letter = ca.file("2007-06-01", "2007-06-01", "1")
    said = {"name": "Pat", "email": "pat@example.org", "text": "Too dear."}
    assert "Choose at least one ground" in text_of(send(None, letter.url("protest"), said))
    send(None, letter.url("protest"), said | {"grounds": letter.rules.protest_grounds[0]})
    assert not letter.protests.exists()
    assert "marked late" in text_of(send(None, Confirmation.objects.get().get_absolute_url()))
    assert "Too dear." not in read(None, letter.get_absolute_url())
    accept_filing(letter.docket.submissions.get(), by=ca.clerk)
    assert "Too dear." in read(None, letter.get_absolute_url())


def test_each_act_can_be_done_from_its_page_by_its_role_alone(ca):
    letter = ca.file("2007-06-01", "2007-07-01", "2")
    with ca.on("2007-06-05"):
        summary = {
            "utility_type": "GAS",
            "frequency": "annual",
            "contact_name": "Lee",
            "version": 1,
        }
        summary |= {"contact_email": "lee@example.org", "rate_effect": "-1.50"}
        send(
            ca.filer,
            letter.url("supplement-letter"),
            {"replaces_whole": "yes", "changes_stated": "A new date."},
        )
        letter = Letter.objects.get(supplements=letter)
        assert "-1.5%" in text_of(send(ca.filer, letter.url("letter-summary"), summary))
        assert "Advice Letter 1-A has been filed" in text_of(
            send(ca.filer, letter.url("file-letter"))
        )
        decision = {"approved": "yes", "citation": "Resolution G-9", "effective_on": "2007-06-15"}
        for person, name, data, words in (
            (ca.staff, "reopen-protests", {}, "Protests due June 25, 2007"),
            (ca.staff, "suspend-letter", {"until": "2007-08-01"}, "suspended through August 1"),
            (ca.staff, "refer-letter", {}, "The Commission will decide it"),
            (ca.clerk, "ordered-suspension", {"until": "2008-01-02", "order": "G-8"}, "January 2"),
            (ca.clerk, "record-resolution", decision, "effective June 15, 2007"),
        ):
            assert send(ca.filer, letter.url(name), data).status_code == 403
            assert words in text_of(send(person, letter.url(name), data | {"reason": "Because."}))
    assert ca.sheet("2007-06-15").effective_on == day("2007-06-15")
    assert "has already been approved" in text_of(send(ca.staff, letter.url("reject-letter")))
