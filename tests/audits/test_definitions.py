"""Staff define the account, and what that does to drafts and to open audits."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from accounts.commissions import create_commission, revise_profile
from accounts.definitions import definition_of, find_definition
from accounts.people import appoint
from accounts.profile import shipped_profiles
from audits.definitions.acts import end_variation
from audits.progress import Progress, Stage
from audits.recalculation import project_sales
from audits.reports import preview_report
from common.jobs.queue import run_due
from common.record.models import Event, RecordIsPermanent
from common.refusals import Refused
from filings.aca.acts import submit_filing, upload_ledger
from ratemaking.aca.definitions import parse_definition, shipped_definitions
from tests.audits.books import BOOKS, CLEAN, file_books, ledger_of
from tests.audits.defined import FIXED, define
from tests.world import pdf_text, post, read, text_of, visitor

EDIT = "/tn/definition/edit/"


def filled_in(user, url, **changes):
    """What a browser would send from the form, with these changes."""
    form = visitor(user).get(url).context["form"]
    values = {field.name: field.value() for field in form} | {"reason": "Rule 7"}
    values |= {name.replace("__", "-"): value for name, value in changes.items()}
    return {name: "" if v is None else v for name, v in values.items() if v is not False}


def save(world, url=EDIT, **changes):
    return post(world.auditor, url, filled_in(world.auditor, url, **changes))


def test_a_profile_with_its_own_text_stands_for_tennessees_definition(world):
    shipped = parse_definition(shipped_definitions()["tennessee"])
    assert definition_of(world.utility).words == shipped.words

    profile = world.commission.profile_text.replace("factor_places = 4", "factor_places = 5")
    profile = profile.replace('rule = "Rule 1220-4-7"', 'rule = "Rule 99"')
    revise_profile(world.commission, profile, by=world.administrator)
    audit = file_books(world, CLEAN).audit
    assert audit.latest_run().result.figure("jellico.factor").value.as_tuple().exponent == -5
    assert "Rule 99. See Section VI" in pdf_text(preview_report(audit, by=world.auditor))


@pytest.mark.parametrize("name", shipped_definitions())
def test_the_form_saves_a_shipped_definition_unchanged(world, name):
    save(world, f"{EDIT}?from={name}")
    assert world.commission.definitions.get().definition == parse_definition(
        shipped_definitions()[name]
    )


def test_staff_edit_every_part_and_anyone_can_read_and_download_it(world):
    save(
        world,
        line__3__label="",
        line__5__label="Hedging <gains>",
        line__5__sign=-1,
        line__5__headings="Hedges; Swaps",
        line__6__label="Month",
        account__1__name="Demand",
        account__1__classes="Firm",
        account__2__name="Commodity",
        basis="dated",
        rates="2016-01 5.25\nJuly 2017, 6%",
        places=5,
        jurisdiction="The {short} has jurisdiction.",
    )
    definition = definition_of(world.utility)
    assert [(line.key, line.sign) for line in definition.lines[2:]] == [
        ("other_adjustments", 1),
        ("hedging_gains", -1),
        ("month_1", 1),
    ]
    assert [each.rate for each in definition.interest.rates] == [Decimal("5.25"), 6]
    page = read(None, "/tn/utilities/navitas/definition/")
    for words in ("Hedging <gains>", "Firm customers", "Demand ACA", "The Commission has juris"):
        assert words in page
    file = visitor().get("/tn/definition/1/rules.toml")
    assert parse_definition(b"".join(file.streaming_content).decode()) == definition
    assert Event.objects.filter(action="definition.saved").count() == 1


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"basis": "fixed"}, "needs a rate"),
        ({"basis": "dated", "rates": "soon 5"}, "“soon 5” cannot be read"),
        ({"line__5__label": "Gas cost"}, "“Gas cost” is used twice"),
        ({"line__1__label": ""}, "Line 1: This field is required"),
        ({"short": "{ACA}"}, "no brackets"),
        ({"factor": "PGA"}, "would both be named “PGA”"),
        ({"statutes": "{state} law"}, "There is no field {state}"),
    ],
)
def test_a_faulty_definition_is_refused_and_what_was_typed_is_kept(world, changes, words):
    page = save(world, rule="Kept as typed", **changes)
    assert words in text_of(page)
    assert b"Kept as typed" in page.content
    assert not world.commission.definitions.exists()


def test_only_audit_staff_define_and_a_version_never_changes(world):
    for user in (world.filer, world.clerk, world.administrator):
        with pytest.raises(PermissionDenied):
            define(world, "tennessee", by=user)
    version = define(world, "tennessee")
    with pytest.raises(Refused, match="is the same as version"):
        define(world, "tennessee")
    with pytest.raises(RecordIsPermanent):
        version.save()


def test_a_variation_governs_its_own_utility_and_periods_until_it_is_ended(world):
    def places(utility, year):
        return definition_of(utility, date(year, 1, 1)).factor.places

    define(world, "tennessee", "[factor]\nplaces = 5", since=date(2018, 1, 1))
    define(
        world, "tennessee", "[factor]\nplaces = 3", utility=world.utility, since=date(2019, 1, 1)
    )
    assert [places(world.utility, year) for year in (2017, 2018, 2019)] == [4, 5, 3]
    assert places(world.other_utility, 2019) == 5

    post(world.auditor, world.utility.url("end-variation"), {"since": "2021-01", "reason": "Order"})
    assert [places(world.utility, year) for year in (2020, 2021)] == [3, 5]
    end_variation(world.utility, reason="Entered in error", by=world.auditor)
    assert places(world.utility, 2020) == 5
    assert "Entered in error" in read(None, "/tn/definition/")


def test_an_open_audit_follows_its_periods_definition_and_a_run_keeps_its_own(world):
    case = file_books(world, BOOKS)
    define(world, "tennessee", FIXED, since=date(2018, 1, 1))
    run_due()
    assert case.audit.runs.count() == 1

    define(world, "tennessee", FIXED)
    run_due()
    first, second = case.audit.runs.order_by("number")
    assert [run.result.interest_rate(date(2017, 5, 1)).value for run in (first, second)] == [4, 6]
    assert "The rule prescribes 6.00% for January 2017 through" in read(
        world.auditor, case.audit.get_absolute_url()
    )
    assert "mean of the prime rate" in read(world.auditor, f"{first.figures_url}definition/")


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("tennessee", '[factor]\nunit = "therm"', "read in CCF, and the unit is now therm"),
        ("tennessee-demand-commodity", "", "the definition has the sub-accounts Demand and Comm"),
        ("gas-no-interest", "", "The ledger has interest"),
    ],
)
def test_a_ledger_that_no_longer_fits_is_neither_filed_nor_audited(world, name, changes, words):
    case = file_books(world, CLEAN)
    draft = upload_ledger(world.utility, ledger_of(CLEAN, 2018), by=world.filer)
    define(world, name, changes)
    run_due()

    assert words in read(world.filer, draft.get_absolute_url())
    with pytest.raises(Refused, match=words):
        submit_filing(draft, by=world.filer)
    assert Progress(case.audit).stage is Stage.STOPPED
    assert words in read(world.auditor, case.audit.get_absolute_url())

    define(world, "tennessee")
    run_due()
    assert Progress(case.audit).stage is Stage.READY


def test_a_report_waits_for_the_projection_that_its_factor_needs(world):
    define(world, "tennessee", '[factor]\ndivisor = "projection"')
    case, today = file_books(world, CLEAN), world.commission.today()
    assert "Projected sales are required" in read(world.auditor, case.audit.get_absolute_url())
    assert "cannot be calculated until sales are projected" in pdf_text(
        preview_report(case.audit, by=world.auditor)
    )
    with pytest.raises(Refused, match="There is no factor for Jellico"):
        case.report(today, today.replace(day=1))

    jellico, by = world.utility.divisions.first(), world.auditor
    project_sales(case.audit, division=jellico, volume=Decimal(400_000), citation="Forecast", by=by)
    run_due()
    case.report(today, today.replace(day=1))
    assert "Projected sales, in CCF 400,000" in pdf_text(case.audit.report.entry.pdf)


@pytest.mark.parametrize("profile", ["us", "ny"])
def test_another_commission_takes_no_ledger_until_its_staff_define_an_account(world, profile):
    by = world.administrator
    other = create_commission("md", shipped_profiles()[profile], by=by)
    appoint(other, name="Auditor", email=world.auditor.email, role="auditor", by=by)
    assert find_definition(other) is None
    assert "Define the account" in read(world.auditor, "/md/audits/")

    page = text_of(save(world, "/md/definition/edit/?from=gas-no-interest"))
    assert "Version 1 governs" in page
    assert "tennessee" not in page.lower()
    assert "interest" not in page.lower()


def test_an_edit_that_was_overtaken_shows_the_other_and_can_be_saved_again(world):
    mine = filled_in(world.auditor, EDIT, places=5)
    define(world, "tennessee", FIXED, by=world.manager)
    page = post(world.auditor, EDIT, mine)
    assert "changed while you were editing" in text_of(page)
    assert "The annual rate is 6.00%" in text_of(page)
    post(world.auditor, EDIT, mine | {"version": page.context["form"]["version"].value()})
    assert definition_of(world.utility).factor.places == 5
