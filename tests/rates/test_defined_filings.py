"""Mechanisms that staff keep on the site, and filings under a method that they defined."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest
from django.urls import reverse
from msgspec.structs import replace

from accounts.commissions import change_profile
from accounts.utilities import create_utility
from common.refusals import Refused
from common.web.uploads import Upload
from demo.stage import Stage
from dockets.queues import tasks_for
from filings.advice.deciding import approve_letter
from filings.advice.filing import file_letter
from filings.rates.defined.mechanisms import add_library_mechanism
from filings.rates.defined.readiness import obstacles
from filings.rates.drafts import start_filing, upload_table
from filings.rates.letters import draft_its_letter, file_calculation
from filings.rates.mechanisms import mechanism_of, mechanisms_of, offered_to
from filings.rates.models import RateFiling
from filings.rates.proposals import propose
from filings.rates.recomputation import current_checks
from ratemaking.methods.library import definitions
from tariffs.dated_rates import rates_on
from tests.api.calls import Program
from tests.rates.conftest import Company
from tests.rates.defining import STORM, approved, fields_on, imported, revised, send
from tests.rates.filings import draft, failures, outcomes
from tests.world import post, read, text_of, visitor

pytestmark = pytest.mark.usefixtures("unprinted")
ADD = reverse("new-mechanism", args=["tn"]) + "?method=defined:storm"
EDIT = reverse("edit-mechanism", args=["tn", "storm-surcharge"])
KEY, MARCH, JUNE = "storm-surcharge", date(2024, 3, 1), date(2024, 6, 1)
INPUTS = {"opening": "0", "sales": "3000000", "storms": [{"name": "Ida", "cost": "9000"}]}


@pytest.fixture
def power(world):
    """An electric utility, in a commission that has an approved method and no mechanisms."""
    by = world.administrator
    change_profile(world.commission, {"mechanisms": None}, by=by, summary="Cleared")
    utility = create_utility(
        world.commission, name="Ridge", short_name="Ridge", divisions=[], industry="electric", by=by
    )
    approved(world, imported(world))
    return Company(world.stage, utility, world.stage.appoint_filer(utility, ("Pat Ridge", "ridge")))


def saved(world, url, changes=()):
    page = send(world.auditor, url, changes)
    world.commission.refresh_from_db()
    return text_of(page)


def test_a_mechanism_must_agree_with_its_method_and_with_each_new_version(world, power):
    for changes, words in (
        ({"sets-0-charged": "monthly:"}, "is in $ per kWh, but the rate “Storm surcharge” is "),
        ({"sets-0-output": "balance"}, "is in $, so it cannot be a rate"),
        ({"sets-0-output": ""}, "Choose the result that sets a rate"),
        ({"subject": "At {rat}"}, "no single input or result {rat}"),
        ({"carried-0-input": "sales", "carried-0-figure": "balance"}, "not in the same unit"),
        ({"fixed-0-input": "opening", "fixed-0-value": "lots"}, "not a number"),
        ({"utilities": ["navitas"]}, "is not in any of the industries selected"),
    ):
        assert words in saved(world, ADD, changes)
    assert not mechanisms_of(world.commission).filings
    assert "Storm surcharge, per kWh" in saved(world, ADD)
    assert "has this title" in saved(world, ADD)
    assert offered_to(power.utility) and not offered_to(world.utility)
    with pytest.raises(Refused, match="does not apply to Navitas"):
        start_filing(world.utility, KEY, effective_on=MARCH, by=world.filer)
    with pytest.raises(Refused, match="on or after January 1, 2020"):
        draft(power, KEY, date(2019, 12, 1), {})

    first = world.commission.method_versions.get()
    for unit, words in (("¢/kWh", "cannot be a rate"), ("$/month", "is charged per kWh")):
        assert words in " ".join(obstacles(revised(world, first, {"steps-1-unit": unit})))

    draft(power, KEY, MARCH, INPUTS)
    with pytest.raises(Refused, match="can be retired, not removed"):
        change_profile(world.commission, {"mechanisms": None}, by=world.administrator, summary="-")


def test_a_filing_keeps_its_version_and_a_draft_must_move_to_the_new_one(world, power):
    terms = {"every": "3", "carried-0-input": "opening", "carried-0-figure": "balance"}
    saved(world, ADD, terms | {"sets-0-in_cents": "on"})
    with world.stage.on(date(2024, 1, 10)):
        filing = draft(power, KEY, MARCH, INPUTS | {"storms": []})
        table = Upload("storms.csv", b"Storm,Repair cost\nIda,9000\n")
        upload_table(filing, "storms", table, by=power.filer)
        letter = file_calculation(filing, by=power.filer)
        later = draft(power, KEY, JUNE, {"storms": [{"name": "Zeta", "cost": "3000"}]})
        stale = draft_its_letter(later, by=power.filer)
    assert (later.entered.text("opening"), later.entered.text("sales")) == ("9000.00", "3000000")
    assert filing.next_deadline and not failures(filing) and "Storm surcharge" in outcomes(filing)

    in_megawatt_hours = {
        **{"inputs-1-unit": "MWh", "examples-0-figure-1": "1000"},
        **{"steps-1-formula": "balance / sales / 2000"},
    }
    second = approved(world, revised(world, filing.method_version, in_megawatt_hours), "2024-02-01")
    filing = RateFiling.objects.get(pk=filing.pk)
    assert filing.method_version.number == 1
    assert not [check for check in current_checks(filing) if check.passed is False]
    assert "version 1, authorized by Order No. 7" in read(None, filing.get_absolute_url())
    book = visitor().get(filing.url("rate-filing-workbook")).getvalue()
    cells = [c.value for sheet in openpyxl.load_workbook(BytesIO(book)) for r in sheet for c in r]
    assert "version 1" in " ".join(map(str, filter(None, cells))) and any(
        str(c)[0] == "=" for c in cells
    )
    sent = Program().get(f"calculations/{filing.pk}/")
    assert sent["method_version"].endswith("/commissions/tn/methods/storm/1/")

    with world.stage.on(date(2024, 2, 5)):
        with pytest.raises(Refused, match="governed by version 2"):
            file_letter(stale, by=power.filer)
        page = visitor(power.filer).get(later.get_absolute_url(), follow=True)
        assert "It cannot be filed until it is recalculated" in text_of(page)
        kept = fields_on(post(power.filer, later.url("rate-filing-version")))
        assert (kept["sales"], kept["storms[0].cost"]) == ("", "3000")
        send(power.filer, later.url("rate-filing-inputs"), {"sales": "3000"})
        later.refresh_from_db()
        assert later.method_version == second
        assert propose(later).rates[0].written == "0.200¢"
        approve_letter(letter, by=world.manager)
    (rate,) = rates_on(power.utility, MARCH)
    assert (rate.value, rate.unit) == (Decimal("0.003"), "kWh")

    post(world.auditor, reverse("retire-mechanism", args=["tn", KEY]))
    assert not [task for task in tasks_for(power.filer) if "File the next" in task.title]
    page = visitor(power.filer).get(later.get_absolute_url(), follow=True)
    assert "is retired" in text_of(page) and "0.300¢" in read(None, filing.get_absolute_url())
    saved(world, EDIT, {"retired": []})
    assert offered_to(power.utility)


@pytest.mark.parametrize(
    ("key", "industry"),
    [("fuel_adjustment_clause", "electric"), ("purchased_water_adjustment", "water")],
)
def test_a_library_method_becomes_a_mechanism_that_can_be_filed_under(world, key, industry):
    by = world.administrator
    utility = create_utility(
        world.commission, name="Vale", short_name="Vale", divisions=[], industry=industry, by=by
    )
    mechanism = add_library_mechanism(world.commission, key, industry=industry, by=by)
    assert offered_to(utility) == [mechanism]
    company = Company(world.stage, utility, world.stage.appoint_filer(utility, ("Val", "vale")))
    example = definitions()[key].examples[0]
    (rate,) = propose(draft(company, mechanism.key, MARCH, example.inputs)).rates
    assert rate.computed == Decimal(example.expected[rate.output])
    assert "Illustration" in read(None, reverse("methods", args=["tn"]))
    assert "Passes" in read(None, reverse("library-method", args=["tn", key]))


@pytest.mark.parametrize("slug", ["tn", "ca", "mb", "ny"])
def test_each_shipped_mechanism_comes_through_its_form_whole(db, slug):
    stage = Stage.set_up(slug)
    unit = stage.commission.profile.volume_unit
    for before in mechanisms_of(stage.commission).filings:
        page = send(stage.auditor, reverse("edit-mechanism", args=[slug, before.key]), {"every": 6})
        assert "is saved" in text_of(page)
        stage.commission.refresh_from_db()
        sets = tuple(replace(each, unit=unit) for each in before.sets)
        assert mechanism_of(stage.commission, before.key) == replace(before, every=6, sets=sets)


BY_CLASS = """
[tables.classes]
label = "Classes"
columns.name = { label = "Class", type = "text" }
columns.share = { label = "Share" }

[tables.months]
label = "Months"
columns.month = { label = "Month", type = "month" }
columns.credit = { label = "Credit", unit = "$" }

[[steps]]
key = "rates"
each = "classes"
label = "Class surcharge"
formula = "(balance - SUM(months.credit)) / sales * share"
unit = "$/kWh"
places = 5
output = true

[[examples]]
inputs.classes = [{ name = "All", share = 1 }]
inputs.months = [{ month = "2024-01", credit = 0 }]
expected = { balance = "8000.00", rate = "0.00400", rates.All = "0.00400" }
"""


def test_the_next_filing_begins_with_the_classes_and_the_next_months(world, power):
    text = STORM.replace("Storm surcharge", "Shared").replace('"storm"', '"shared"')
    text = text.replace("[[examples]]\n", BY_CLASS).rpartition("expected =")[0]
    approved(world, imported(world, text))
    rate = {"sets-0-output": "rates.*", "sets-0-customer_class": "{name}", "sets-1-output": ""}
    assert "is saved" in saved(world, ADD.replace("storm", "shared"), rate)
    classes = [{"name": "Residential", "share": "0.6"}, {"name": "Commercial", "share": "0.4"}]
    months = [{"month": f"2023-{n}", "credit": "5"} for n in (10, 11, 12)]
    with world.stage.on(date(2024, 1, 10)):
        first = draft(power, "shared", MARCH, INPUTS | {"classes": classes, "months": months})
        send(power.filer, first.url("rate-filing-inputs"), {"months[1].credit": "-"})
        first.refresh_from_db()
        assert [row["credit"] for row in first.entered.rows("months")] == ["5", "0", "5"]
        file_calculation(first, by=power.filer)
        entered = start_filing(power.utility, "shared", effective_on=JUNE, by=power.filer).entered
    assert entered.rows("classes") == [{"name": "Residential"}, {"name": "Commercial"}]
    assert entered.rows("months") == [{"month": f"2024-0{n}"} for n in (1, 2, 3)]
    assert not entered.rows("storms")
