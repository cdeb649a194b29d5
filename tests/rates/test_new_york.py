"""Numbered statements, and their notice."""

from datetime import date

import pytest

from accounts.profile import parse_profile, shipped_profiles
from accounts.utilities import create_utility
from common.refusals import Refused
from demo.rate_filings.new_york import prepare_non_firm
from demo.stage import Stage
from filings.rates.drafts import enter_inputs, start_filing
from filings.rates.letters import file_calculation
from tariffs.dated_rates import rates_on
from tests.methods.cases import inputs_of
from tests.rates.conftest import Company
from tests.rates.filings import draft, failures
from tests.world import pdf_text, read

JULY = date(2023, 7, 1)


@pytest.fixture
def company(db):
    stage = Stage.set_up("ny")
    names = {"name": "Finger Lakes Gas", "short_name": "Finger Lakes"}
    utility = create_utility(stage.commission, divisions=[], by=stage.administrator, **names)
    return Company(stage, utility, stage.appoint_filer(utility))


def test_the_non_firm_statement_needs_thirty_days_and_is_a_line_of_the_rdm(company):
    filing = prepare_non_firm(company.utility, company.filer, JULY)
    with company.stage.on(date(2023, 6, 2)):
        assert "allowed is July 2, 2023" in read(company.filer, filing.get_absolute_url())
        with pytest.raises(Refused, match="earliest date allowed is July 2, 2023"):
            file_calculation(filing, by=company.filer)
        enter_inputs(filing, {}, effective_on=date(2023, 7, 2), by=company.filer)
        letter = file_calculation(filing, by=company.filer)
    statement = pdf_text(letter.entry.pdf)
    assert "NFRA Statement No. 1" in statement
    sheet = statement[statement.index("From July 2, 2023") : statement.index("WORKPAPERS")]
    assert "1 $0.004118 ($0.000242) 3" in sheet and sheet.count("$0.003876") == 1
    assert not rates_on(company.utility, JULY)
    assert len(rates_on(company.utility, date(2023, 7, 2))) == 3

    following = start_filing(
        company.utility, "non-firm", effective_on=date(2024, 7, 1), by=company.filer
    )
    assert following.entered.rows("non_firm.months")[0] == {"month": "2023-05"}


def test_each_statement_takes_the_next_number_and_replaces_the_last_whole(company, unprinted):
    classes = inputs_of("class_surcharge")["classes"]
    renamed = [classes[0] | {"class": "sc 1"}, classes[1] | {"class": "9"}]
    for year, rows in ((2023, classes), (2024, renamed)):
        with company.stage.on(date(year, 5, 1)):
            filing = draft(company, "lpco", JULY.replace(year=year), {"classes": rows})
            letter = file_calculation(filing, by=company.filer)
    assert letter.amendment.revisions.get().label == "LPCO Statement No. 2"
    assert [r.written for r in rates_on(company.utility, JULY)][-1] == "$0.000451"
    assert [r.applies_to for r in rates_on(company.utility, date(2024, 7, 1))] == ["SC 1", "SC 9"]
    assert failures(filing)["Classes"] == (
        "The tariff has no class SC 9. "
        "The filing leaves out SC 3, SC 5 and SC 7, which the last one had."
    )


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('"class_surcharge"', '"tithe"', "“tithe” is not a method"),
        ('"non_firm.months"', '"rdm.classes"', "no input “rdm.classes” of the kind"),
        ('key = "lpco"', 'key = "non-firm"', "same key"),
    ],
)
def test_a_profile_must_fit_its_methods(right, wrong, message):
    with pytest.raises(Refused, match=message):
        parse_profile(shipped_profiles()["ny"].replace(right, wrong))
