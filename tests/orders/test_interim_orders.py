import re
from decimal import Decimal

import pytest

from demo.decisions.manitoba import issue_interim_order
from demo.manitoba.application import (
    EFFECTIVE_ON,
    FILED_ON,
    apply_for_august,
    prepare,
    set_up_centra,
)
from demo.manitoba.tariff import LAST_ORDER
from demo.stage import Stage
from filings.advice.filing import file_letter
from filings.advice.sheets import put_rates
from filings.rates.letters import draft_its_letter
from orders.models import Order
from tariffs.dated_rates import rates_on
from tariffs.pricing import NewRate
from tariffs.sources import keep_source
from tests.orders.acts import issued
from tests.orders.pdfs import require_sound_tags
from tests.world import pdf_text, post, read, text_of

HEADINGS = ("Summary", "Introduction", "The application", "Customer impact", "Findings")


@pytest.fixture
def stage(db):
    return Stage.set_up("mb")


def primary_gas(utility):
    return sum(r.value for r in rates_on(utility, EFFECTIVE_ON) if r.component == "Primary gas")


def test_order_98_16_is_complete_and_stays_listed_until_a_later_order_varies_it(stage):
    utility = apply_for_august(stage).utility
    order = issue_interim_order(stage)
    text = pdf_text(order.entry.pdf)
    wanted = (
        "Order No. 98/16",
        "increases from $0.0819 to $0.1055 per m³",
        "about $49 more a year, or 6.5%",
        *(f"{number}.0 {heading}" for number, heading in enumerate(HEADINGS, start=1)),
        *("Table 1", "Table 2", "Table 3", "Figure 1", "Figure 2", "$0.1180", "2.3775"),
        "Section 58 of The Public Utilities Board Act",
        "I certify that this is Order No. 98/16",
    )
    assert [words for words in wanted if words not in text] == []
    assert text.count(f"Supersedes: {LAST_ORDER}") == 4
    for caption in ("Territory:", "Availability:", "must take supplemental", "Minimum Monthly"):
        assert text.count(caption) == 4
    assert text.count("Alternate Supply Service:") == 2
    assert "Small General Service $0.0502 $0.0943 N/A $0.1187 $0.1563" in text
    assert "Small General Service $0.0599 $0.1119 N/A $0.1055 $0.1563" in text
    assert "{" not in text
    require_sound_tags(order.file.read())
    assert primary_gas(utility) == Decimal("0.1055")
    assert "98/16" in read(None, "/search/?q=primary+gas")
    assert "not yet confirmed" in read(None, "/mb/decisions/orders/")

    docket, terms = order.entry.docket, {"orders": [order.pk], "base_rate": "0.1180"}
    url = docket.url("propose-order", "confirmation")
    assert "the rider and the effective date" in text_of(post(stage.auditor, url, terms))
    post(stage.auditor, url, terms | {"rider": "-0.0132", "effective_on": EFFECTIVE_ON})
    later = issued(stage, docket.matters.last())
    assert "$0.1048 per m³ in place of $0.1055" in pdf_text(later.entry.pdf)
    assert not Order.objects.unconfirmed()
    assert f"Varied by {later}" in read(None, "/mb/decisions/orders/")
    draft = utility.letters.get(state="draft")
    letter = file_letter(draft, by=utility.appointments.get().user)
    assert later.directives.get(number=1).closed
    resolution = pdf_text(issued(stage, letter.docket.matters.get()).entry.pdf)
    # 2,243 m³ × 92% × $0.0007 is $1.4445, between two bills that are each rounded.
    assert re.search(r"about (.*?) a year", resolution)[1] in ("$1.44 less", "$1.45 less")
    assert primary_gas(utility) == Decimal("0.1048")


def test_sheets_that_depart_from_the_calculation_get_no_interim_order(stage):
    with stage.on(FILED_ON):
        utility, filer = set_up_centra(stage)
        letter = draft_its_letter(prepare(utility, filer), by=filer)
        typed = NewRate("Primary gas", Decimal("0.2000"), service="Sales")
        put_rates(letter, [typed], source=keep_source(stage.commission, "Typed", filer), by=filer)
        file_letter(letter, by=filer)
    matter = letter.docket.matters.get()
    assert matter.kind == "resolution"
    page = read(stage.commissioners[0], matter.get_absolute_url())
    assert "to $0.2000" in page
    assert "Failed" in page
