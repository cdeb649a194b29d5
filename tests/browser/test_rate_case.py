"""A commission that is set up on an empty site hears a constructed electric rate case."""

import re
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from common.wording import long_date
from tests.browser.accessibility import faults_of
from tests.browser.proceeding import Proceeding
from tests.browser.setting_up import become_operator, set_up_commission
from tests.site import wait_for
from tests.world import pdf_text

COMPANY, ADVOCATE, MILLS = "Maple Notch Electric Company", "Public Advocate", "Granite Mills"
PANEL = {"chair": "Cora Ames", "second": "Dev Birch", "third": "Elin Cole"}
ELSEWHERE = r"(?i)tennessee|nashville|california|manitoba|winnipeg|new york|albany|\bTPUC\b"


def test_a_rate_case_goes_from_application_to_rehearing(page, empty_site):
    case = Proceeding(page, empty_site, "vt")
    set_up(case)
    apply(case)
    intervene(case)
    set_schedule(case)
    take_discovery(case)
    compel(case)
    hear(case)
    decide(case)
    deny_rehearing(case)


def today():
    return datetime.now(ZoneInfo("America/New_York")).date()


def set_up(case):
    become_operator(case.page, case.site)
    set_up_commission(case.page, case.site.url, "vt", "Vermont", ["Electric"])
    case.page.goto(f"{case.home}administration/new-utility/")
    case.fill("Legal name", COMPANY)
    case.fill("Short name", "Maple Notch")
    case.press("Add the utility")
    case.invite("clerk", "Cleo Dunn", "Clerk")
    case.invite("officer", "Hollis Vane", "Hearing officer")
    case.invite("company", "Uma Frost", "Filer", COMPANY)
    for person, name in PANEL.items():
        case.invite(person, name, "Commissioner")
    case.register("advocate", "Avery Gale")
    case.register("mills", "Milo Hart")


def apply(case):
    case.be("company")
    case.page.goto(f"{case.home}file/")
    case.choose("Rate case")
    case.submit(f"Application of {COMPANY} to increase its rates")
    case.shows("Rate case · Electric")
    case.docket = case.page.url
    assert case.stage() == ["Scheduling"]

    case.take_up("clerk", "Assign a hearing officer")
    case.follow("Assign a hearing officer")
    case.main.get_by_role("combobox").select_option(label="Hollis Vane")
    case.press("Assign and serve notice")
    case.shows("Hollis Vane is the hearing officer.")


def intervene(case):
    for person, party in (("advocate", ADVOCATE), ("mills", MILLS)):
        case.file(person, "Request to intervene", f"Petition of {party} to intervene", party)
    assert "Ruling on your request to intervene" in case.queue("advocate")[1]
    assert case.get("advocate", f"{case.docket}data-requests/").status == 404

    case.take_up("officer", "Rule on the request to intervene")
    for party in (ADVOCATE, MILLS):
        case.choose("Granted", party)
    case.sign()
    case.shows(f"Ruling on the requests of {ADVOCATE} and {MILLS} to intervene")
    case.open("public", "service-list/")
    case.shows("Uma Frost", "Avery Gale", "Milo Hart", "Granted by Ruling")


def set_schedule(case):
    case.take_up("officer", "Set the procedural schedule")
    hearing = case.main.get_by_role("group", name="Evidentiary hearing")
    hearing.get_by_label("Time").fill("09:30")
    hearing.get_by_label("Place").fill("Hearing Room A")
    set_for = date.fromisoformat(hearing.get_by_label("Date").input_value())
    assert faults_of(case.page) == []
    case.sign()
    assert case.stage() == ["Discovery"]
    case.page.goto(f"{case.home}decisions/")
    case.shows("Evidentiary hearing in", f"{long_date(set_for)} at 9:30 a.m. E", "Hearing Room A")


def take_discovery(case):
    case.open("advocate", "data-requests/")
    case.follow("Send a numbered set")
    case.choose(COMPANY)
    case.fill("Questions", "1. State the price of the Zanzibar contract.\n2. Produce the study.")
    case.press("Send the set")
    due = re.search(r"Due (\w+ \d+, \d{4})", case.main.inner_text())[1]
    # Fourteen days, and a few more where the last of them is a weekend or a holiday.
    assert due in [long_date(today() + timedelta(days)) for days in range(13, 19)]
    to_do, awaited = case.queue("advocate")
    assert "data requests 1 and 2" in awaited and due in awaited and "data request" not in to_do

    case.take_up("company", "Answer data requests 1 and 2")
    case.follow("Data request 1")
    request = case.page.url
    case.main.get_by_role("textbox", name="Answer").fill("It is 61 quillons.")
    prices = {"name": "prices.txt", "mimeType": "text/plain", "buffer": b"61 quillons"}
    case.main.get_by_label("Attachments").set_input_files(prices)
    case.main.get_by_label("are confidential").check()
    case.upload("Send the response")
    produced = case.address("prices.txt")
    assert faults_of(case.page) == []
    case.follow("Next request in the set")
    case.fill("Grounds for objection", "The study is attorney work product.")
    case.press("Send the response")

    assert "quillons" not in case.get("advocate", request).text()
    case.open("officer", "matters/new/protective/")
    case.fill("Protected information", "the prices in the company's contracts")
    case.fill("Authorized persons", "advocate@case.example")
    case.sign()
    for address in (request, produced):
        assert "61 quillons" in case.get("advocate", address).text()
        assert case.get("public", address).status == 302
        for outsider in ("chair", "clerk", "officer", "operator"):
            assert case.get(outsider, address).status == 404
    seen = case.get("mills", request).text()
    assert "Zanzibar" in seen and "quillons" not in seen
    assert case.get("mills", produced).status == 404

    def search(words):
        return case.get("public", f"{case.site.url}/api/v1/search/?q={words}").json()["results"]

    wait_for(lambda: search("Granite"), what="the public filings to be indexed")
    assert search("Zanzibar") == search("quillons") == []
    for address in (case.docket, f"{case.docket}deadlines.ics", f"{case.home}filings.atom"):
        response = case.get("public", address)
        assert response.ok and not re.search("Zanzibar|quillons|data requests 1", response.text())


def compel(case):
    case.take_up("advocate", "Review the objection")
    case.follow("Move to compel an answer")
    case.fill("Argument", "The company's witness relies on the study.")
    case.press("Sign and send the motion")
    case.accept()
    case.open("company")
    case.shows("Awaiting a ruling")
    case.follow("Motion to compel")
    case.follow(re.compile("^Respond"))
    case.submit("Opposition to the motion to compel")

    case.take_up("officer", "Rule on the motion")
    case.shows(f"{COMPANY} responded in entry")
    case.choose("Granted")
    case.sign()
    case.open("public")
    case.shows("Responds to entry", "Granted by entry")
    assert "Awaiting a ruling" not in case.main.inner_text()
    case.take_up("company", "Answer data request 2 as ordered")
    case.main.get_by_role("textbox", name="Answer").fill("The study finds pay at the median.")
    case.press("Send the response")
    assert "data request" not in " ".join(case.queue("company") + case.queue("advocate"))


def hear(case):
    """The site's clock is the real one, so a ruling advances the hearing to today."""
    case.file("advocate", "Testimony", "Direct testimony of Wren Ives")
    case.open("officer", "schedule/")
    case.follow("Revise the schedule")
    hearing = case.main.get_by_role("group", name="Evidentiary hearing")
    hearing.get_by_label("Date").fill(str(held_on := today()))
    case.sign()
    case.open("public", "schedule/")
    case.shows("Evidentiary hearing: moved from", f"to {long_date(held_on)} at 9:30 a.m.")

    for title in ("Application of", "Direct testimony of"):
        case.open("officer", "exhibits/")
        case.follow("Add an exhibit")
        entries = case.main.get_by_label("Entry or document offered")
        entries.select_option(label=entries.locator("option", has_text=title).inner_text())
        case.press("Record as offered")
    case.take_up("officer", "Rule on two exhibits")
    case.press("Admit Exhibit 1")
    case.press("Refuse Exhibit 2")
    case.open("public", "exhibits/")
    assert case.main.locator("tbody .tag").all_inner_texts() == ["Admitted", "Refused"]
    assert not case.main.get_by_role("button", name="Exhibit").count()

    case.file("company", "Brief", "Initial brief of the company")
    case.file("advocate", "Brief", f"Initial brief of the {ADVOCATE}")


def decide(case):
    case.open("officer", "matters/new/")
    case.follow("A proposed order")
    case.fill("Title", "Order setting rates")
    case.main.locator("[name=subject]").fill("the application to increase rates")
    case.press("Generate the draft")
    case.main.locator("[name=body]").fill("The {short} finds the rates just and reasonable.")
    case.main.get_by_role("textbox", name="Paragraph 1").fill("{company} shall file by {due}.")
    case.main.get_by_label("Responsible for paragraph 1").select_option("utility")
    case.fill("Days allowed for paragraph 1", "30")
    case.press("Save the draft")
    case.press("Sign and enter the proposed order")
    case.decide(PANEL)

    assert case.stage() == []
    case.shows("This docket was decided on")
    order = pdf_text(case.get("public", case.address("Order")).body())
    assert "VERMONT PUBLIC SERVICE COMMISSION" in order.upper()
    for words in (f"{COMPANY} shall file by", *PANEL.values(), "Avery Gale"):
        assert words in order
    assert "Comply with paragraph 1" in case.queue("company")[0]
    wait_for(lambda: "Order setting rates" in "".join(case.mail_to("mills")), what="service")


def deny_rehearing(case):
    case.file("advocate", "Petition for rehearing", "Petition for rehearing of the rate order")
    assert "Ruling on your petition for rehearing" in case.queue("advocate")[1]
    assert case.stage() == ["Ruling on rehearing"]
    case.take_up("clerk", "Draft the order on the petition for rehearing")
    case.choose("Deny it")
    case.press("Generate the draft")
    case.decide(PANEL)

    assert case.stage() == []
    case.shows(f"The petition of {ADVOCATE} for rehearing was denied")
    links = case.main.locator("a[href*='-order-'], a[href*='-ruling-'], a[href*='-notice-']")
    issued = links.evaluate_all("links => links.map(a => a.href)")
    assert len(issued) == 9  # A notice, four rulings, and four orders of which one was proposed.
    for address in issued:
        assert not re.findall(ELSEWHERE, pdf_text(case.get("public", address).body())), address
    case.page.goto(f"{case.home}decisions/orders/")
    case.shows("Protective order", "Order setting rates", "Order denying rehearing")
    assert "rehearing" not in " ".join(case.queue("advocate") + case.queue("clerk"))
    assert not any("quillons" in each for each in case.mail_to("advocate") + case.mail_to("mills"))
