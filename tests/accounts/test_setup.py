import re
from io import BytesIO

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, PngImagePlugin

from accounts.models import Commission, Role, Setup
from accounts.people import appoint
from accounts.setup.views import FORMS
from accounts.utilities import create_utility
from common.jobs.queue import run_due
from tests.orders.acts import drafted, issued
from tests.routes import routes, sample_address
from tests.world import day, pdf_text, post, read, text_of, visitor

OTHERS = re.compile(
    r"Tenn|Nashville|TPUC|\bTRA\b|1220-4|Californ|CPUC|Cal\. |Manitoba|Winnipeg|New York|N\.Y\.|"
    r"P\.S\.C\.|Maryland|Another state|City, State"
)
NAME = {
    "name": "Kentucky Public Service Commission",
    "initials": "KPSC",
    "jurisdiction": "Kentucky",
    "seat": "Frankfort, Kentucky",
    "slug": "ky",
}
CONTACT = {"address": "1 Example St.\nFrankfort", "phone": "555-0100", "email": "psc@ky.example"}


def picture(size=(900, 600), kind="PNG"):
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Author", "Private note")
    Image.new("RGB", size, "navy").save(content := BytesIO(), kind, pnginfo=notes)
    return SimpleUploadedFile("seal.png", content.getvalue())


def answer(client, url, **answers):
    """Send the form as it is shown, with these changes. Give the next address, or the errors."""
    shown = client.get(url).context["form"]
    data = {field.name: field.value() for field in shown if field.value() not in (None, False)}
    response = client.post(url, {k: v for k, v in (data | answers).items() if v is not False})
    return response.url if response.status_code == 302 else text_of(response)


def set_up(client):
    url = "/setup/commission/"
    for answers in (
        NAME,
        {"picture": picture()},
        CONTACT,
        {"time_zone": "America/Kentucky/Louisville", "cut_off": "16:30"},
        {"holidays": "Derby Eve: Friday before the first Saturday in May, since 2020"},
        {"docket_number": "{year}-{industry}-{serial}"},
        {"chair": "Chairman"},
        {"industries": ["gas", "electric"], "volume_unit": "Mcf"},
        {"aca": "on", "fuel_adjustment_clause": "on"},
    ):
        assert "time-zone" in url or not OTHERS.search(text_of(client.get(url))), url
        url = answer(client, url, **answers)
    return url


def test_the_forms_make_a_commission_that_no_one_sees_until_it_is_finished(world):
    client = visitor(world.administrator)
    assert "already in use" in answer(client, "/setup/commission/", **NAME | {"slug": "tn"})
    early = answer(client, "/setup/commission/", **NAME).removesuffix("seal/")
    assert "Answer every step" in text_of(client.post(early))
    assert NAME["name"] in text_of(client.get("/setup/commission/"))
    client.post(f"{early}discard/")

    check = set_up(client)
    page = text_of(client.get(check))
    assert re.search(r"Docket \d{4}-G-0001", page) and "4:30 p.m." in page
    assert not OTHERS.search(page)
    assert visitor().get("/ky/").status_code == 404
    assert visitor(world.clerk).get(check).status_code == 403
    assert "Kentucky" not in visitor().get("/", follow=True).text
    assert answer(client, f"{check}panel/", size=5, majority=3) == check

    assert client.post(check).url == "/ky/administration/"
    profile = Commission.objects.get(slug="ky").profile
    assert (profile.panel.size, profile.names[0].chair) == (5, "Chairman")
    assert profile.aca and profile.tariffs and not Setup.objects.exists()
    (rider,) = profile.mechanisms.filings
    assert (rider.method, rider.industries) == ("fuel_adjustment_clause", ("electric",))
    later = "/ky/administration/settings/mechanisms/"
    assert "Purchased water" not in text_of(client.get(later))
    answer(client, later, weather_normalization_adjustment="on")
    assert len(Commission.objects.get(slug="ky").profile.mechanisms.filings) == 2
    assert not profile.calendar.is_business_day(day("2027-04-30"))
    assert "555-0100" in read(None, "/ky/contact/")
    assert visitor().get("/api/v1/commissions/ky/").json()["contact"]["phone"] == "555-0100"


def test_no_other_states_words_reach_a_new_commissions_pages_mail_or_orders(world, mailoutbox):
    by, client = world.administrator, visitor(world.administrator)
    client.post(set_up(client))
    ky = world.commission = Commission.objects.get(slug="ky")
    world.utility = create_utility(ky, name="Acme Gas", short_name="Acme", divisions=[], by=by)
    mailoutbox.clear()
    for user in (world.clerk, world.auditor, *world.commissioners):
        role = Role(user.appointments.get().role)
        appoint(ky, name=user.name, email=user.email, role=role, by=by)
    for role in (Role.CLERK, Role.AUDIT_MANAGER, Role.FILER):
        utility = world.utility if role == Role.FILER else None
        appoint(ky, name=by.name, email=by.email, role=role, utility=utility, by=by)
    issued(world, matter := drafted(world))

    pdf = matter.docket.entries.get(kind="order").documents.first().file.read()
    assert "FRANKFORT, KENTUCKY" in pdf_text(pdf).upper()
    with pikepdf.open(BytesIO(pdf)) as opened:
        tags = [each for each in opened.objects if isinstance(each, pikepdf.Dictionary)]
        assert [str(t.Alt) for t in tags if "/Alt" in t] == [f"Seal of the {NAME['name']}"]
    texts = {"order": pdf_text(pdf), "glossary": read(None, "/glossary/")}
    texts |= {mail.subject: mail.subject + mail.body for mail in mailoutbox}
    samples = {"commission": "ky", "slug": "acme", "docket": matter.docket.number}
    urls = [sample_address(r, **samples) for r, _ in routes() if r.startswith("/<commission")]
    urls = [url for url in urls if url.endswith("/")]  # The rest are files.
    urls += [f"/ky/definition/edit/?from={name}" for name in ("gas-prime", "tennessee")]
    for url in urls:
        if (response := client.get(url)).status_code == 200 and not response.streaming:
            texts[url] = response.content.decode(errors="ignore")
    assert len(texts) > 50
    assert {
        where: found[0] for where, text in texts.items() if (found := OTHERS.search(text))
    } == {}

    answer(client, "/ky/administration/settings/seal/", remove="on")
    assert matter.docket.entries.get(kind="order").documents.first().file.read() == pdf
    assert visitor().get("/ky/seal.png").status_code == 404


@pytest.mark.parametrize("profile", ["tn", "us"])
def test_the_released_form_still_adds_a_commission(world, profile):
    page = text_of(
        post(world.administrator, "/setup/commission/", {"profile": profile, "slug": "xx"})
    )
    assert "is set up" in page and ("Name the commission" in page) == (profile == "us")
    assert "Another state" not in page and "City, State" not in page


def test_each_form_reopens_and_refuses_at_the_field(world):
    client, base = visitor(world.administrator), "/tn/administration/settings/"
    before = world.commission.profile
    assert "Mechanisms in use Purchased Gas Adjustment" in text_of(client.get(base))
    for key in FORMS.keys() - {"contact"}:
        assert answer(client, f"{base}{key}/").startswith("/tn/administration/"), key
    assert Commission.objects.get().profile == before

    for key, answers, words in (
        ("panel", {"size": 5}, "Votes needed to adopt an order: The majority must be more"),
        ("numbering", {"docket_number": "{serial}"}, "Format of a docket number: This must"),
        ("numbering", {"order_number": "{serial}}"}, "Format of an order number: The format has"),
        ("holidays", {"holidays": "Rest: July 4\n\nLeap: February 29"}, "Line 3: “February 29”"),
        ("industries", {"industries": ["water"]}, "Industries regulated: A utility provides gas"),
        ("mechanisms", {"tariffs": False}, "tariff books must be kept"),
        ("pages", {"privacy": "Ask {counsel}."}, "Privacy page: The text cannot use {counsel}"),
        ("name", {"renamed_on": "2001-01-01"}, "Enter a date after April 5, 2017"),
        ("seal", {"picture": SimpleUploadedFile("a.png", b"<svg/>")}, "could not be read"),
        ("seal", {"picture": picture(kind="GIF")}, "could not be read"),
        ("seal", {"picture": picture((20, 7000))}, "is 20 by 7,000 pixels"),
    ):
        assert words in answer(client, f"{base}{key}/", **answers)
    assert Commission.objects.get().profile == before

    answer(client, f"{base}name/", name="Tennessee Energy Board", renamed_on="2020-07-01")
    profile = Commission.objects.get().profile
    assert profile.names_on(day("2020-06-30")) == before.names[-1]
    assert profile.names_on(day("2020-07-01")).name == "Tennessee Energy Board"


def test_the_seal_and_the_three_pages_are_public_and_editable(world):
    client, base = visitor(world.administrator), "/tn/administration/settings/"
    assert "has not yet published" in read(None, "/tn/contact/")
    assert "not been independently audited" in read(None, "/tn/accessibility/")
    answer(client, f"{base}pages/", privacy="# Cookies\nThe {short} <b>keeps</b>:\n- one\n- two")
    answer(client, f"{base}seal/", picture=picture(), description="A navy field")

    page = visitor().get("/tn/privacy/").text
    assert "<h2>Cookies</h2>" in page and "<li>one</li><li>two</li>" in page
    assert "The Commission &lt;b&gt;keeps" in page and 'alt="A navy field"' in page
    assert all(f'href="/tn/{name}/"' in page for name in ("contact", "privacy", "accessibility"))
    assert not Commission.objects.get().profile.pages.accessibility
    seal = visitor().get(re.search(r'src="(/tn/seal[^"]+)', page)[1]).content
    assert Image.open(BytesIO(seal)).size == (400, 267) and b"Private note" not in seal
    assert visitor(world.clerk).get(f"{base}pages/").status_code == 403


def test_holidays_can_be_typed_as_an_office_calendar_lists_them(world):
    client, url = visitor(world.administrator), "/tn/administration/settings/holidays/"
    typed = (
        "Thanksgiving Day: 4th Thurs. of Nov\nFamily Day: the day after Thanksgiving\n"
        "Christmas: Dec. 25th\nChristmas Eve: day before Christmas Day"
    )
    assert "not a holiday on an earlier line" in answer(client, url, holidays="A: day after Lent")
    assert answer(client, url, holidays=typed) == "/tn/administration/settings/"
    world.commission.refresh_from_db()
    # November 2024 began on a Friday, so the day after Thanksgiving was its fifth.
    closed = [f"{each:%m-%d}" for each in world.commission.profile.days.closures(2024)]
    assert closed == ["11-28", "11-29", "12-24", "12-25"]


def test_a_utility_cannot_be_added_twice_under_one_legal_name(world):
    admin, details = world.administrator, {"short_name": "Again", "industry": "gas"}
    url, taken = "/tn/administration/new-utility/", world.utility.name.upper() + "."
    assert "has already been added" in text_of(post(admin, url, details | {"name": taken}))
    assert "Co. has been added" in text_of(post(admin, url, details | {"name": "Another Gas Co."}))
    renamed = post(admin, "/tn/utilities/again/profile/", details | {"name": taken})
    assert "has already been added" in text_of(renamed)


def test_account_mail_comes_from_the_commission(world, mailoutbox):
    run_due()
    for address in (world.clerk.email, "stranger@public.example"):
        post(None, "/accounts/password/reset/", {"email": address})
        run_due()
        body = mailoutbox[-1].body
        assert f"docket site of the {world.commission}" in body and "/accounts/" in body
