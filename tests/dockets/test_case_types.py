"""Industries, case types and filing types, as the administrator sets them and filers use them."""

import re
from importlib import import_module
from pathlib import Path

import pytest
from django.apps import apps

from accounts.commissions import change_profile, revise_profile
from accounts.definitions import find_definition
from accounts.profile import parse_profile, shipped_profiles
from accounts.profile.filings import USUAL_FILING_TYPES
from accounts.utilities import create_utility, revise_utility
from audits.definitions.acts import define_account
from common.jobs.queue import run_due
from common.refusals import Refused
from dockets.citations.numbers import Finder
from dockets.entries import open_docket
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.importing.plan import read_plan
from dockets.models import Entry, Submission
from ratemaking.aca.definitions import parse_definition, shipped_definitions
from tests.api.calls import Program, problems
from tests.dockets.papers import citizen, new_docket, received, sent
from tests.world import post, read, text_of, visitor

pytestmark = pytest.mark.usefixtures("blank_papers")


def add_utility(world, name, **industries):
    names = {"name": name, "short_name": name.split()[0], "divisions": []}
    return create_utility(world.commission, **names, **industries, by=world.administrator)


def file_on_the_form(world, user, address, **answers):
    page = post(user, address, answers)
    assert "Add the files" in text_of(page), page.context["form"].errors
    draft = Submission.objects.get(state="draft")
    add_files(draft, [received(answers["title"])], by=user)
    send_filing(draft, by=user)
    entry = accept_filing(draft, by=world.clerk)
    run_due()
    return entry


def as_shown(user, address):
    """What a browser would post from a type's page, if nothing were changed."""
    context = visitor(user).get(address).context
    fields = (field for form in (context["form"], *context.get("rows", ())) for field in form)
    values = {field.html_name: field.value() for field in fields if field.value() is not False}
    return {name: "" if value is None else value for name, value in values.items()}


def test_the_manual_s_example_is_valid_and_the_usual_types_are_the_entry_s_kinds():
    example = re.search(r"```toml\n(.*?)```", Path("docs/cases.md").read_text(), re.DOTALL)[1]
    settings, tables = example.split("\n\n", 1)
    profile = parse_profile(f"{settings}\n{shipped_profiles()['mb']}\n{tables}")
    assert profile.number_docket(2027, 4, "siting", "electric").startswith("TS-EL-2027-0")
    assert {each.key: each.name for each in USUAL_FILING_TYPES} == dict(Entry.Kind.choices)
    for table, words in (
        ('filing_types]]\nkey="order"\nname="Order"\nfiled_by="anyone"', "only by the commission"),
        ('case_types]]\nkey="x"\nname="X"\nopens_with="ruling"', "not available to the filers"),
        ('case_types]]\nkey="x"\nname="X"\nnumber="{yy}/{serial}"', "may contain only letters"),
        ('deadlines]]\nafter="essay"\ntitle="T"\nperiod={days=1}', "not a filing type"),
    ):
        with pytest.raises(Refused, match=words):
            parse_profile(f"{shipped_profiles()['mb']}\n[[{table}")


def test_a_commission_s_own_types_work_everywhere(world, tmp_path):
    admin, commission = world.administrator, world.commission
    year, before = commission.today().year, commission.profile
    for address in ("case-types/rate_case", "case-types/audit", "filing-types/motion"):
        address = f"/tn/administration/{address}/"
        assert "has been saved" in text_of(post(admin, address, as_shown(admin, address)))
    commission.refresh_from_db()
    for name in ("case_types", "filing_types", "deadlines"):
        assert getattr(commission.profile, name) == getattr(before, name)

    address = "/tn/administration/new-filing-type/"
    survey = {"name": "Route survey", "row0-title": "Objections", "row0-days": 10}
    post(admin, address, as_shown(admin, address) | survey)
    address = "/tn/administration/new-case-type/"
    siting = as_shown(admin, address) | {"name": "Siting", "opens_with": "route_survey"}
    faulty = post(admin, address, siting | {"number": "S/{serial}", "row0-title": "Hearing"})
    assert "may contain only letters" in text_of(faulty)
    assert "Row 1, days after opening: Enter the number of days" in text_of(faulty)
    step = {"row0-title": "Hearing", "row0-days": 90, "row0-kind": "hearing"}
    post(admin, address, siting | step | {"number": "S-{industry}-{year}-{serial}"})
    commission.refresh_from_db()
    assert commission.profile.case_type("siting").schedule[0].days == 90

    answers = {"case_type": "siting", "title": "Ridge line", "on_behalf_of": world.utility.pk}
    entry = file_on_the_form(world, world.filer, "/tn/file/", **answers)
    docket = entry.docket
    assert (docket.number, docket.kind) == (f"S-G-{year}-00001", "Siting")
    assert new_docket(world).number == f"{year % 100}-00001"
    assert docket.deadlines.get().title == "Objections (entry 1)"
    assert docket.parties.get().standing == "petitioner"
    assert "Entry 1: Route survey" in read(None, entry.get_absolute_url())
    assert "Route survey" in read(world.clerk, docket.url("paper-in-docket"))
    found = visitor().get("/search/?q=ridge&kind=route_survey")
    assert "Ridge line" in text_of(found) and text_of(found).count("Route survey") >= 3
    assert b"Ridge line" in visitor().get("/tn/filings.atom?kind=route_survey").content
    api = Program()
    assert api.all("entries/", kind="route_survey")[0]["kind_name"] == "Route survey"
    assert api.get("search/", q="ridge", kind="route_survey")["count"]
    assert [each["number"] for each in api.all("dockets/", case_type="siting")] == [docket.number]
    assert api.all("commissions/tn/case-types/")[-1]["schedule"][0]["kind"] == "hearing"
    mentions = Finder(commission, None).mentions_in(f"See {docket.number}, and Case S-E-2020-7.")
    assert [each.cited.written for each in mentions] == [docket.number, "S-E-2020-7"]
    table = (
        b"Docket,Case type,Industry,Filed,Type,Title\nOld-1,Siting,Water,2001-02-03,Route Survey,A"
    )
    (old,) = read_plan(commission, table, "old.csv", tmp_path).dockets
    assert (old.case_type, old.industry) == ("siting", "water")
    assert [each.kind for each in old.entries.values()] == ["route_survey"]
    with pytest.raises(Refused, match="“Siting” is in use"):
        revise_profile(commission, shipped_profiles()["tn"], by=admin)


def test_each_filer_opens_only_the_cases_that_are_theirs_to_open(world):
    pat, commission = citizen(), world.commission
    link = f"/tn/file/?case_type=complaint&amp;utility={world.utility.pk}"
    assert link in visitor().get(world.utility.get_absolute_url()).content.decode()
    page = read(pat, "/tn/file/")
    assert "Complaint" in page and "Rate case" not in page and "Investigation" not in page
    answers = {"case_type": "complaint", "title": "Overbilling", "filed_by": "Pat Citizen"}
    assert "against which the complaint is brought" in text_of(post(pat, "/tn/file/", answers))
    docket = file_on_the_form(world, pat, "/tn/file/", **answers, utility=world.utility.pk).docket
    assert list(docket.parties.order_by("standing").values_list("name", "standing")) == [
        ("Pat Citizen", "complainant"),
        ("Navitas Gas, LLC", "respondent"),
    ]
    assert docket.entries.get().deliveries.filter(email=world.filer.email).exists()
    answer = {"kind": "answer", "responds_to": 1, "on_behalf_of": world.utility.pk}
    file_on_the_form(world, world.filer, docket.url("file-in-docket"), title="Answer", **answer)

    own = {"on_behalf_of": world.utility}
    for user, details, words in (
        (pat, {"case_type": "rate_case", "utility": world.utility}, "Only a utility can open"),
        (pat, {"case_type": "investigation"}, "Only the Commission can open"),
        (pat, {"case_type": "audit"}, "cannot be opened with this form"),
        (world.filer, {"case_type": "rate_case", "utility": world.other_utility, **own}, "Choose"),
        (world.filer, {"case_type": "rate_case", "industry": "water", **own}, "does not provide"),
    ):
        with pytest.raises(Refused, match=words):
            start_draft(commission, None, Details("", "A case", "Pat", **details), by=user)
    filer, fields = Program(world.filer), {"title": "Rates", "on_behalf_of": "navitas"}
    draft = filer.post("commissions/tn/filings/", 201, case_type="rate_case", **fields)
    assert (draft["kind"], draft["case_type"]) == ("application", "rate_case")


def test_a_utility_is_offered_only_what_fits_its_industry(world):
    admin, commission = world.administrator, world.commission
    names = {"name": "Cumberland Electric Cooperative", "short_name": "Cumberland"}
    address = "/tn/administration/new-utility/"
    assert "Choose the utility's industry" in text_of(post(admin, address, names))
    post(admin, address, names | {"industry": "electric"})
    coop = commission.utilities.get(slug="cumberland")
    assert (coop.sales_unit, world.utility.sales_unit) == ("kWh", "CCF")
    filer = world.stage.appoint_filer(coop, ("Lee Lineman", "lee"))
    for address in (coop.get_absolute_url(), "/work/", coop.url("utility-definition")):
        assert not re.search(r"(?i)\bgas\b|\bACA\b|\bPGA\b", read(filer, address)), address
    assert "for electric utilities" in text_of(visitor(filer).get(coop.url("upload-ledger")))

    fuel = parse_definition(shipped_definitions()["electric-fuel"])
    define_account(commission, fuel, reason="Order 1", by=world.auditor)
    assert "File a fuel cost (FCR) account" in read(filer, coop.get_absolute_url())
    assert find_definition(commission, world.utility).words.commodity == "gas"

    both = add_utility(world, "Twin Gas and Light", other_industries=["electric"], industry="gas")
    about = {"kind": "Petition", "caption": "A case", "by": world.clerk}
    electric = {
        open_docket(commission, utility=utility, industry=industry, **about).number
        for utility, industry in ((coop, ""), (both, "electric"), (None, "electric"))
    }
    open_docket(commission, utility=both, **about)
    api = Program()
    assert {each["number"] for each in api.all("dockets/", industry="electric")} == electric
    listed = visitor().get("/tn/dockets/?industry=electric").context["dockets"]
    assert {each.number for each in listed} == electric
    assert [u["slug"] for u in api.all("utilities/", industry="electric")] == ["cumberland", "twin"]
    assert "Navitas" not in read(None, "/tn/utilities/?industry=electric")
    assert "electric" in problems(api.get("dockets/", 400, industry="steam"))["industry"]

    open_docket(commission, utility=world.utility, case_type="audit", **about)
    with pytest.raises(Refused, match="must keep gas among its industries"):
        revise_utility(world.utility, {"industry": "water"}, by=admin)
    change_profile(commission, {"industries": ["gas", "electric"]}, by=admin, summary="Narrowed")
    with pytest.raises(Refused, match="does not list “water”"):
        add_utility(world, "Brook Water Company", industry="water")


def test_an_upgrade_finds_the_industries_that_a_utility_s_data_shows(world):
    expected = {
        "Cumberland Electric Cooperative": ["electric"],
        "Sweetwater Utilities": ["gas"],
        "Brook Water Company": ["water"],
        "Twin Gas and Electric": ["gas", "electric"],
        "Hilltop Power": ["electric"],
    }
    *_, hilltop = (add_utility(world, name) for name in expected)
    fuel = parse_definition(shipped_definitions()["electric-fuel"])
    define_account(world.commission, fuel, utility=hilltop, reason="Tariff", by=world.auditor)
    import_module("filings.aca.migrations.0004_industries_of_utilities").name_industries(apps, None)
    found = world.commission.utilities.filter(name__in=expected)
    assert {each.name: each.industries for each in found} == expected


def test_a_corrected_description_becomes_the_caption_of_a_new_docket(world, blank_papers):
    filing = sent(world, citizen(), title="A petiton")
    url = filing.url("accept-submission")
    post(world.clerk, url, as_shown(world.clerk, url) | {"title": "A petition"})
    filing.refresh_from_db()
    assert filing.entry.docket.caption == "A petition"


def test_a_paper_filing_takes_its_type_from_the_case_that_it_opens(world):
    utility, today = world.utility.pk, world.commission.today()
    form = {"title": "Rates", "received_on": today, "on_behalf_of": utility}
    assert "Choose the type of case" in text_of(post(world.clerk, "/tn/file/on-paper/", form))
    post(world.clerk, "/tn/file/on-paper/", form | {"case_type": "rate_case"})
    assert world.commission.submissions.get().kind == "application"
