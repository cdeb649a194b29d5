"""Orders on letters that change a tariff."""

from datetime import timedelta
from decimal import Decimal

import pytest

from common.jobs.queue import run_due
from common.refusals import Refused
from filings.advice.deciding import withdraw_letter
from filings.advice.drafting import draft_letter, draft_supplement
from filings.advice.filing import file_letter
from filings.advice.protests import file_protest
from filings.advice.sheets import put_rates
from orders.issuing import issue_order
from tariffs.dated_rates import rates_on
from tariffs.pricing import NewRate
from tariffs.sources import keep_source
from tests.orders.acts import adopt, days_later, form_data, issued
from tests.world import pdf_text, post, read, text_of, visitor


def filed(world, letter, value):
    rate = NewRate("PGA", Decimal(value), world.utility.divisions.get(name="Jellico"))
    source = keep_source(world.commission, "Stated", world.filer)
    put_rates(letter, [rate], source=source, by=world.filer)
    return file_letter(letter, by=world.filer)


def pga_rate(world, day):
    rates = rates_on(world.utility, day)
    return next(r.value for r in rates if (r.component, r.division.name) == ("PGA", "Jellico"))


@pytest.fixture
def letter(world):
    world.load_rates()
    day = world.commission.today() + timedelta(days=40)
    details = {"subject": "A new gas cost", "requested_on": day, "tier": "commission"}
    return filed(world, draft_letter(world.utility, **details, by=world.filer), "0.6100")


def test_a_resolution_approves_the_letter_as_last_supplemented(world, letter):
    matter = letter.docket.matters.get()
    grounds = letter.rules.protest_grounds[:1]
    file_protest(letter, name="Ada", email="a@b.example", grounds=grounds, text="Too <dear>.")
    page = read(world.commissioners[0], matter.get_absolute_url())
    assert "Too <dear>." in page
    assert "from $0.4525 to $0.6100 per CCF" in page
    adopt(world, matter)

    supplement = filed(
        world, draft_supplement(letter, replaces_whole=True, by=world.filer), "0.5900"
    )
    with pytest.raises(Refused, match="current version"):
        issue_order(matter, by=world.clerk)
    with days_later(world, 30):  # Protests have closed.
        order = issued(world, matter)
    assert f"{supplement} is approved." in pdf_text(order.entry.pdf)
    assert "one protest, from Ada. The Company has not replied." in pdf_text(order.entry.pdf)
    assert "to $0.5900" in pdf_text(order.entry.documents.get(title="Customer notice"))
    assert pga_rate(world, letter.requested_on) == Decimal("0.59")
    assert {sheet.resolution for sheet in supplement.amendment.revisions.all()} == {str(order)}


def test_a_letter_is_suspended_by_order_and_then_rejected(world, letter):
    docket, matter = letter.docket, letter.docket.matters.get()
    url, until = (
        docket.url("propose-order", "suspension"),
        letter.requested_on + timedelta(days=200),
    )
    too_long = {"until": until + timedelta(days=200), "reason": "A hearing is needed."}
    assert "no later than" in text_of(post(world.auditor, url, too_long))
    post(world.auditor, url, too_long | {"until": until})
    issued(world, docket.matters.last())
    letter.refresh_from_db()
    assert (letter.state, letter.suspended_until) == ("suspended", until)

    terms = form_data(visitor(world.auditor).get(matter.url("order-terms"))) | {"approved": "no"}
    post(world.auditor, matter.url("order-terms"), terms | {"reasons": "The forecast is stale."})
    order = issued(world, matter)
    assert "The forecast is stale." in pdf_text(order.entry.pdf)
    assert order.entry.documents.count() == 1
    assert "was rejected" in read(None, docket.get_absolute_url())
    assert pga_rate(world, until) == Decimal("0.4525")


def test_a_withdrawn_letter_takes_its_draft_with_it(world, letter):
    matter = letter.docket.matters.get()
    assert "only they can" in text_of(post(world.auditor, matter.url("withdraw-matter")))
    adopt(world, matter)
    withdraw_letter(letter, reason="Prices fell.", by=world.filer)
    run_due()
    assert "Issue the" not in read(world.clerk, "/work/")
    with pytest.raises(Refused, match="withdrawn"):
        issue_order(matter, by=world.clerk)
