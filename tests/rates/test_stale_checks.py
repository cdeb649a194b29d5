"""A rate filing is never filed, approved or voted on with figures that the record has overtaken."""

from datetime import date

import pytest

from common.jobs.queue import run_due
from common.refusals import Refused
from common.web.uploads import Upload
from filings.advice.deciding import approve_letter, refer_letter
from filings.advice.filing import file_letter
from filings.rates.letters import draft_its_letter, file_calculation
from orders.issuing import issue_order
from orders.tally import Tally
from tariffs.rate_loading import load_rates
from tests.audits.changes import notify
from tests.orders.acts import adopt, days_later
from tests.rates.filings import failures
from tests.rates.test_tennessee import pga
from tests.world import read

pytestmark = pytest.mark.usefixtures("blank_papers")
FILED_ON = date(2017, 8, 25)


def test_a_changed_interest_rate_has_the_filing_checked_again(world, stones_river):
    with world.stage.on(FILED_ON):
        filing = pga(stones_river)
        letter = file_calculation(filing, by=stones_river.filer)
    with world.stage.on(FILED_ON):
        notify(world, date(2016, 7, 1), "9.00")
        run_due()
        assert (filing.recomputations.count(), [*failures(filing)]) == (1, ["Interest rates"])
        notify(world, date(2017, 7, 1), "3.71")
        with pytest.raises(Refused, match="record has changed"):
            approve_letter(letter, by=world.manager)
        run_due()
        assert (filing.recomputations.count(), failures(filing)) == (2, {})
        approve_letter(letter, by=world.manager)
        notify(world, date(2017, 7, 1), "9.00")
    assert filing.recomputations.count() == 2


def test_a_vote_is_taken_again_when_the_checks_change(world, stones_river):
    with world.stage.on(FILED_ON):
        notify(world, date(2017, 7, 1), "3.71")
        letter = file_calculation(pga(stones_river), by=stones_river.filer)
        run_due()
        refer_letter(letter, reason="It is contested.", by=world.manager)
        matter = letter.docket.matters.get()
        with days_later(world, 30):
            adopt(world, matter)
            notify(world, date(2017, 7, 1), "4.50")
            with pytest.raises(Refused, match="record has changed"):
                issue_order(matter, by=world.clerk)
            run_due()
    matter.refresh_from_db()
    assert not Tally.of(matter).begun


def test_a_draft_letter_follows_the_tariff_that_its_bills_are_priced_on(world, stones_river):
    with world.stage.on(FILED_ON):
        filing = pga(stones_river)
        letter = draft_its_letter(filing, by=stones_river.filer)
        table = b"Class,Service,Component,Rate,Effective\nResidential,Firm,Fee,0.2,2017-08-01\n"
        load_rates(stones_river.utility, Upload("fee.csv", table), citation="C", by=world.auditor)
        with pytest.raises(Refused, match="update the letter"):
            file_letter(letter, by=stones_river.filer)
        assert "Update the tariff filing" in read(stones_river.filer, filing.get_absolute_url())
        assert file_calculation(filing, by=stones_river.filer).entry
