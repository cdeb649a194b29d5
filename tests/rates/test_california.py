"""The monthly standby and buy-back filings, from the form to staff's checks."""

from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from common.refusals import Refused
from common.web.uploads import Upload
from demo.california.standby import PRICES
from dockets.queues import tasks_for
from dockets.sealing import seal
from filings.advice.deciding import reject_letter
from filings.advice.drafting import revise_letter
from filings.advice.filing import file_letter
from filings.advice.sheets import put_rates
from filings.rates.drafts import claim_rates, enter_inputs, start_filing, upload_table
from filings.rates.letters import draft_its_letter, file_calculation
from filings.rates.proposals import calculate
from filings.rates.warnings import unit_warnings
from tariffs.dated_rates import rates_on
from tariffs.pricing import NewRate
from tariffs.sources import keep_source
from tests.rates.filings import MAY_22, april_standby, draft, failures, fields_of, fill_in, outcomes
from tests.world import as_posted, pdf_text, post, read, text_of, visitor


def core_standby(company, day):
    rates = (r for r in rates_on(company.utility, day) if r.service == "SP-CR")
    return {f"{rate.flow_month:%b}": rate.written for rate in rates}


def titles(user):
    return [task.title for task in tasks_for(user)]


def test_uploaded_prices_become_the_whole_advice_letter(socalgas):
    filer, utility = socalgas.filer, socalgas.utility
    with socalgas.stage.on(MAY_22):
        page = fill_in(filer, utility.url("start-rate-filing", "standby"), {})
        assert fields_of(page)["core_fee"] == "0.00201"
        filing = utility.rate_filings.get()
        prices = as_posted(Upload("prices.csv", PRICES.read_bytes()))
        typed = {"flow_month": "April 2007", "trading_starts": "2007-05-25", "prices": prices}
        assert "115.364¢" in text_of(fill_in(filer, filing.url("rate-filing-inputs"), typed))
        assert visitor().get(filing.get_absolute_url()).status_code == 404
        assert "April 2007 Standby" in text_of(post(filer, filing.url("rate-filing-letter")))
        letter = file_calculation(filing, by=filer)

    assert core_standby(socalgas, MAY_22) == {
        "Feb": "114.576¢",
        "Mar": "112.851¢",
        "Apr": "115.364¢",
    }
    package = pdf_text(letter.entry.pdf)
    for words in ("index was $0.76775 per therm", "1.5 × $0.76775 + $0.00266", "prices.csv"):
        assert words in package
    assert all(check.passed for check in outcomes(filing).values())
    public = read(None, filing.get_absolute_url())
    assert "prices.csv, cell B33" in public
    assert "Posting day" not in public
    assert "Posting day Passed" in read(socalgas.stage.auditor, filing.get_absolute_url())
    sent = visitor().get(filing.files.get().get_absolute_url())
    assert b"".join(sent.streaming_content) == PRICES.read_bytes()

    asked = "?month=2007-04-01&service=Noncore+retail&usage=100,000&deliveries="
    assert "pays $5,771.45" in read(None, f"{utility.url('imbalance')}{asked}85000")
    assert "credited $324.35" in read(None, f"{utility.url('imbalance')}{asked}111000")


def test_bad_inputs_are_named_and_nothing_typed_is_lost(socalgas):
    filing, filer = april_standby(socalgas), socalgas.filer
    url = filing.url("rate-filing-inputs")
    bad_file = as_posted(Upload("p.csv", b"Date,NGI,Gas Daily\n2007-04-02,high,0.7\n"))
    page = fill_in(filer, url, {"core_fee": "two", "prices": bad_file})
    assert "p.csv, row 2, column B" in text_of(page)
    page = post(filer, url, fields_of(page) | {"prices[1].date": "soon"})
    assert "This is “two”, which is not a number" in text_of(page)
    assert "Date in row 2 of “Daily prices” is “soon”" in text_of(page)
    mended = fields_of(page) | {"core_fee": "$0.00201", "prices[1].date": "2007-04-02"}
    page = post(filer, url, mended | {"trading_starts": "2007-04-06"})
    assert "The price period is empty" in text_of(page)

    stale = post(filer, url, mended | {"noncore_fee": "0.003"})
    assert "changed while you were editing" in text_of(stale)
    assert fields_of(stale)["noncore_fee"] == "0.003"
    longer = post(filer, url, fields_of(stale) | {"more": "prices"})
    assert sum(name.endswith(".date") for name in fields_of(longer)) > sum(
        name.endswith(".date") for name in fields_of(stale)
    )


def test_staff_are_told_of_each_difference(socalgas, unprinted):
    filer, auditor = socalgas.filer, socalgas.stage.auditor
    with socalgas.stage.on(MAY_22):
        filing = april_standby(socalgas, core_fee="0.003", trading_starts="2007-05-22")
        fill_in(filer, filing.url("rate-filing-claims"), {"wholesale": "1.2"})
        letter = draft_its_letter(filing, by=filer)
        other = NewRate("Procurement charge", Decimal("0.9"), customer_class="Residential")
        put_rates(
            letter, [other], source=keep_source(letter.utility.commission, "", filer), by=filer
        )
        file_letter(letter, by=filer)
    found = failures(filing)
    assert found.keys() == {
        "Standby charge, Wholesale, SP-W",
        "Other rates",
        "Core brokerage fee",
        "Posting day",
    }
    assert "Recomputed, it is 115.429¢" in found["Standby charge, Wholesale, SP-W"]
    assert "last day allowed is May 21, 2007" in found["Posting day"]
    assert f"Review four failed checks in {letter}" in titles(auditor)
    assert found["Posting day"] in read(auditor, letter.url("approve-letter"))
    assert "failed check" not in read(None, letter.get_absolute_url())

    with socalgas.stage.on(date(2007, 5, 23)):
        post(auditor, filing.url("recompute-rate-filing"))
        assert filing.recomputations.count() == 2
        reject_letter(letter, reason="The fee is wrong.", by=auditor)
    assert not [title for title in titles(auditor) if "failed" in title]
    assert any(title.startswith(f"Replace {letter}") for title in titles(filer))
    assert "Apr" not in core_standby(socalgas, date(2007, 5, 23))


def test_a_letter_cannot_be_filed_apart_from_its_calculation(socalgas, unprinted):
    filer = socalgas.filer
    with socalgas.stage.on(MAY_22):
        filing = april_standby(socalgas, flow_month="2007-03")
        letter = draft_its_letter(filing, by=filer)
        enter_inputs(filing, {"flow_month": "2007-04"}, by=filer)
        with pytest.raises(Refused, match="changed after this letter was drafted"):
            file_letter(letter, by=filer)
        letter = draft_its_letter(filing, by=filer)
        revise_letter(letter, {"requested_on": date(2007, 5, 23)}, by=filer)
        assert "were calculated for May 22, 2007" in read(filer, letter.url("file-letter"))
        with pytest.raises(Refused, match="effective date differs"):
            file_letter(letter, by=filer)
        letter = socalgas.utility.letters.get()
        revise_letter(letter, {"requested_on": MAY_22}, by=filer)
        assert file_calculation(filing, by=filer) == file_calculation(filing, by=filer) == letter
    assert core_standby(socalgas, MAY_22)["Mar"] == "112.851¢"
    with pytest.raises(Refused, match="cannot be changed"):
        claim_rates(filing, {"core": Decimal(1)}, by=filer)


def test_a_correction_is_filed_as_a_supplement(socalgas, unprinted):
    with socalgas.stage.on(MAY_22):
        first = file_calculation(april_standby(socalgas, core_fee="0.003"), by=socalgas.filer)
        corrected = draft(socalgas, "standby", MAY_22, {"core_fee": "0.00201"})
        second = file_calculation(corrected, by=socalgas.filer)
    assert second.number == f"{first.number}-A"
    assert core_standby(socalgas, MAY_22)["Apr"] == "115.364¢"
    assert not failures(corrected)
    assert not [title for title in titles(socalgas.stage.auditor) if "failed" in title]


def test_next_month_starts_from_this_one_and_has_a_due_date(socalgas, unprinted):
    filer, june_22 = socalgas.filer, date(2007, 6, 22)
    with socalgas.stage.on(MAY_22):
        april = april_standby(socalgas)
        file_calculation(april, by=filer)
    (task,) = tasks_for(filer)
    assert task.deadline.due == june_22  # The 24th is a Sunday.
    assert "Due next" in read(filer, socalgas.utility.url("rate-filings"))
    assert "Due next" not in read(None, socalgas.utility.url("rate-filings"))

    with socalgas.stage.on(june_22):
        prices = [{"date": "2007-05-15", "first_index": "7.68", "second_index": "0.7675"}]
        may = draft(
            socalgas, "standby", june_22, {"trading_starts": "2007-06-25", "prices": prices}
        )
        assert may.entered.text("flow_month") == "2007-05"
        (warning,) = unit_warnings(may, calculate(may))
        assert warning in read(filer, may.get_absolute_url())
        file_calculation(may, by=filer)
    assert failures(may).keys() == {"Units", "Unit of the prices", "Trading days"}
    assert failures(may)["Units"] == warning
    task.deadline.refresh_from_db()
    assert task.deadline.met_on == june_22
    assert list(core_standby(socalgas, june_22)) == ["Mar", "Apr", "May"]
    post(filer, may.url("last-rate-filing"))
    assert not titles(filer)
    much_later = draft(socalgas, "standby", date(2009, 3, 23), {})
    assert much_later.entered.text("flow_month") == "2009-02"


def test_buy_back_rates_are_set_on_the_months_last_day(socalgas, unprinted):
    with pytest.raises(Refused, match="next permitted date is May 31, 2007"):
        start_filing(socalgas.utility, "buy-back", effective_on=MAY_22, by=socalgas.filer)
    with socalgas.stage.on(day := date(2007, 5, 31)):
        blank = read(socalgas.filer, draft(socalgas, "buy-back", day, {}).url("rate-filing-inputs"))
        assert "Wholesale service: Lowest incremental cost" in blank
        costs = {
            "retail.lowest_incremental_cost": "0.582",
            "wholesale.lowest_incremental_cost": "0.3",
        }
        file_calculation(draft(socalgas, "buy-back", day, costs), by=socalgas.filer)
    may = (r for r in rates_on(socalgas.utility, day) if r.flow_month == date(2007, 5, 1))
    assert {r.service: r.written for r in may} == {"BR-R": "36.182¢", "BR-W": "30.000¢"}


def test_sealing_an_uploaded_file_closes_the_workpaper_to_the_public(socalgas, unprinted):
    with socalgas.stage.on(MAY_22):
        filing = april_standby(socalgas)
        upload_table(filing, "prices", Upload("prices.csv", PRICES.read_bytes()), by=socalgas.filer)
        letter = file_calculation(filing, by=socalgas.filer)
    document = letter.entry.documents.get(filename="prices.csv")
    seal(document, reason="The prices are licensed.", by=socalgas.stage.clerk)
    for url in (filing.get_absolute_url(), filing.files.get().get_absolute_url()):
        assert visitor().get(url).status_code == 404
        assert visitor(socalgas.stage.auditor).get(url).status_code == 200


def test_a_draft_is_its_utilitys_alone(socalgas):
    filing, auditor = april_standby(socalgas), socalgas.stage.auditor
    with pytest.raises(PermissionDenied):
        enter_inputs(filing, {}, by=auditor)
    for name in ("rate-filing", "rate-filing-pdf"):
        assert visitor(auditor).get(filing.url(name)).status_code == 404
    assert "Draft" not in read(auditor, socalgas.utility.url("rate-filings"))
    template = visitor(socalgas.filer).get(filing.url("rate-filing-table", "prices"))
    assert b'"2007-05-15",0.7680,0.7675' in b"".join(template.streaming_content)
    post(socalgas.filer, filing.url("discard-rate-filing"))
    assert not socalgas.utility.rate_filings.exists()
    assert not titles(socalgas.filer)
