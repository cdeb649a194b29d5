"""Blocks, seasons and periods in a book: loaded, typed, redlined and read by audits."""

from decimal import Decimal

import pytest

from common.spreadsheets import TableError
from common.web.uploads import Upload
from demo.new_york import rate_designs
from filings.advice.checks import obstacles, sheets_of
from filings.advice.deciding import approve_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import sheet_of
from ratemaking.aca.billing import rates_in_effect
from ratemaking.billing import Usage, price_bill
from ratemaking.billing.succession import Payer
from tariffs.charges import charges_between, charges_paid_by
from tariffs.dated_rates import rates_on
from tariffs.rate_loading import load_rates
from tariffs.rates import gas_cost_rates
from tests.api.calls import Program, file
from tests.tariffs.desk import Desk, send
from tests.world import day, read, text_of, visitor

pytestmark = [pytest.mark.once_on_sqlite, pytest.mark.usefixtures("blank_papers")]


def load(desk, *lines):
    upload = Upload("rates.csv", "\n".join(lines).encode())
    return load_rates(desk.utility, upload, citation="Tariff", by=desk.clerk)


def bill(utility, name, first, usage, **options):
    start = day(first)
    end = start.fromordinal(start.toordinal() + 30)
    charges = charges_paid_by(Payer(name), charges_between(utility, start, end, **options))
    return str(price_bill(charges, Usage(start, end, Decimal(usage))).total)


@pytest.fixture
def valley(ny):
    """The desk, turned to the demonstration's utility with blocks and time-of-use rates."""
    rate_designs.build(ny.stage)
    ny.utility = ny.commission.utilities.get(slug="tamarack-valley")
    ny.filer = ny.stage.appoint_filer(ny.utility, ("Robin Vale", "vale"))
    return ny


def test_a_later_load_replaces_a_whole_set_and_a_rate_ends_on_its_last_day(ny):
    headings = "Class,Component,Rate,Effective,Ends"
    load(
        ny,
        headings,
        "A,Delivery first 20 therms,1,2025-01-01,",
        "A,Delivery next 30 therms,0.8,2025-01-01,",
        "A,Delivery over 50 therms,0.5,2025-01-01,",
        "A,Surcharge,0.3,2024-01-01,",
        "A,Surcharge,0.1,2025-01-01,2025-04-30",
    )
    with pytest.raises(TableError, match="a rate for every block"):
        load(ny, headings, "A,Delivery first 80 therms,0.9,2025-06-01,")
    load(
        ny, headings, "A,Delivery 0-80 therms,0.9,2025-06-01,", "A,Delivery over 80,0.1,2025-06-01,"
    )
    load(ny, headings, "A,Delivery charge,2,2025-09-01,")
    firsts = ("2025-04-01", "2025-05-01", "2025-06-01", "2025-09-01")
    assert [bill(ny.utility, "A", each, 100) for each in firsts] == [
        *("79.00", "69.00", "74.00", "200.00")
    ]
    assert [len(rates_on(ny.utility, day(each))) for each in firsts] == [4, 3, 2, 1]


def test_staff_are_asked_about_a_column_on_the_page_and_through_the_api(ny):
    table = "Component,Rate,Effective,Zone\nGas,1,2025-01-01,North\n"
    url = ny.utility.url("load-tariff-rates")
    form = send(ny.clerk, url, {"file": file(table), "citation": "C"}).context["form"]
    [answer] = (name for name in form.fields if name.startswith("answer-"))
    assert "Zone" in form[answer].label and not ny.utility.rates.exists()
    page = text_of(send(ny.clerk, url, {"kept": form.data["kept"], "citation": "C", answer: "-"}))
    assert "Loaded one rate" in page and "Column D (Zone): Left out" in page

    clerk, address = Program(ny.clerk), "utilities/ny/acme/rates/"
    [question] = clerk.post(address, 422, file=file(table), citation="C")["questions"]
    clerk.post(address, 204, file=file(table), citation="C", answers={question["key"]: "-"})


def test_the_demonstrations_sheets_show_their_terms_and_download_as_a_table(valley):
    utility = valley.utility
    gas, electric = (
        read(None, utility.url("revision", valley.sheet("2022-06-01", code).pk))
        for code in ("SC 1", "SC 2")
    )
    assert "covering the first 3 therms, per month $21.00" in gas
    assert "Delivery charge, over 3 up to 50 therms, per therm $0.7840" in gas
    assert "Revenue tax surcharge, as a percentage of all other charges 2.50%" in gas
    assert "June through September, weekdays 2 p.m. to 7 p.m. except holidays" in electric
    # 21.00 + 36.85 + 10.75 + 56.20, and 2.5% of that.
    assert bill(utility, "Residential gas", "2022-11-01", 100) == "127.92"

    table = visitor().get(f"{utility.url('tariff-rates')}?on=2022-06-01&format=csv").getvalue()
    other = valley.add_utility("Other")
    load_rates(other, Upload("rates.csv", table), citation="Copied", by=valley.clerk)
    ours, theirs = (
        {(rate.key, rate.terms, rate.written) for rate in rates_on(each, day("2022-06-01"))}
        for each in (utility, other)
    )
    assert len(ours) == 14 and theirs == ours


def test_a_filer_retypes_the_blocks_on_a_sheet(valley):
    utility, filer = valley.utility, valley.filer
    letter = valley.draft("2199-01-01")
    draft = sheet_of(letter, code="SC 1", title="", by=filer)
    _, _, _, winter, summer, tax = draft.rates

    def edit(**fields):
        draft.refresh_from_db()
        fields |= {"text": draft.text, "version": draft.version}
        return text_of(send(filer, letter.url("edit-sheet", draft.pk), fields))

    def add(figure, component="Delivery charge", **terms):
        stated = {"new_component": component, "new_figure": figure, "new_unit": "therm"}
        return edit(**stated, new_customer_class="Residential gas", **terms)

    assert "is not a block" in add("0.7", term_block="some")
    assert "says “winter”" in add("0.1", "Winter surcharge")
    add("0.70", term_block="4-100")
    [fault] = obstacles(letter)
    assert "a rate for every block" in fault
    add("0.20", term_block="all additional")
    edit(**{f"season_{winter.pk}": "Nov-Apr", f"rate_{summer.pk}": "0.45"})
    [fault] = obstacles(letter)
    assert "overlaps" in fault
    winter, summer = (r for r in draft.rates if r.season)
    edit(**{f"season_{winter.pk}": "Nov-Mar", f"season_{summer.pk}": "Apr-Oct"})
    ending = {"new_basis": "percent", "term_last_day": "2199-06-30"}
    add("2.5", tax.component, **ending)
    assert obstacles(letter) == []

    [sheet] = sheets_of(letter)
    marks = {rate.scope or rate.name: sheet.marks.get(f"r{rate.pk}") for rate in sheet.rates}
    symbols = letter.rules.symbols
    assert {name: mark for name, mark in marks.items() if mark} == {
        "over 3 up to 100 therms": symbols.changed,
        "over 100 therms": symbols.changed,
        "April through October": symbols.increase,
        "Revenue tax surcharge": symbols.changed,
    }
    assert not [key for key in sheet.marks if key.startswith("x")]

    filed = file_letter(letter, by=filer).amendment
    now = ("Residential gas", "2022-11-01", 100)
    assert bill(utility, *now, with_amendment=filed) == "148.73"
    approve_letter(letter, by=valley.staff)
    later = ("Residential gas", "2199-11-01", 100)
    assert (bill(utility, *later), bill(utility, *later, without=filed)) == ("145.10", "127.92")
    compared = f"?from={draft.based_on_id}&to={draft.pk}"
    redline = read(None, utility.url("redline", draft.sheet_id) + compared)
    assert "over 50 therms" in redline and "through June 30, 2199 (formerly" in redline


def test_a_program_types_periods_on_a_sheet(valley):
    filer, letter = Program(valley.filer), valley.draft("2199-01-01")
    draft = sheet_of(letter, code="SC 2", title="", by=valley.filer)
    energy = {"component": "Energy", "customer_class": "Residential electric", "unit": "kWh"}
    rates = [
        energy | {"value": "0.301234567891", "hours": "4-9 pm weekdays"},
        energy | {"value": "0.1", "hours": "all other hours"},
    ]
    sheet = filer.post(f"letters/{letter.pk}/sheets/{draft.pk}/", version=1, rates=rates)
    assert [(each["value"], each["hours"]) for each in sheet["rates"]] == [
        ("0.301234567891", "weekdays 16-21"),
        ("0.1", "weekdays 0-16, 21-24; weekends"),
    ]
    assert obstacles(letter) == []


def test_an_audit_follows_seasons_and_end_dates_and_does_not_test_blocks(db):
    tn = Desk("tn")
    load(
        tn,
        "Component,Rate,Effective,Season,Ends,Block",
        "PGA,0.60,2020-01-01,Nov-Mar,,",
        "PGA summer,0.40,2020-01-01,Apr-Oct,,",
        "ACA,0.05,2020-01-01,,2020-12-31,",
        "PGA,0.50,2021-06-01,,,first 50",
        "PGA,0.45,2021-06-01,,,over 50",
        "PGA,0.70,2022-01-01,,2022-03-31,",
    )
    tariff = gas_cost_rates(tn.utility)

    def rates(month):
        found = rates_in_effect(tariff, tariff[0].division, day(f"{month}-01"))
        return [(str(each.pga_rate.value), str(each.aca_rate.value)) for each in found]

    months = ("2020-03", "2020-04", "2020-11", "2021-01", "2021-07", "2022-02", "2022-04")
    assert [rates(month) for month in months] == [
        *([("0.6", "0.05")], [("0.4", "0.05")], [("0.6", "0.05")], [("0.6", "0")]),
        *([], [("0.7", "0")], []),
    ]
    page = read(None, tn.utility.url("gas-cost-rates"))
    assert "varies by block, so the rates billed are not tested" in page
    assert "The ACA rate ended on December 31, 2020" in page
