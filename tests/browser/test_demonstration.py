"""The demonstration, as `bin/start` serves it."""

from io import BytesIO

import pikepdf
import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations_of
from tests.browser.acts import fetch, follow, press, sign_in
from tests.world import pdf_text

PUBLISHED = {
    "16-00025": (
        ["TENNESSEE REGULATORY AUTHORITY", "Director Nadia", "November 4, 2016", "August 30, 2016"],
        ["($2,766.30)", "($2,681.56)", "($84.74)", "(71,295.15)", "($0.1660)", "($0.0654)"],
        ["Public Utility Commission", "Commissioner Nadia", "87.74"],
    ),
    "18-00024": (
        ["TENNESSEE PUBLIC UTILITY COMMISSION", "Commissioner Nadia", "November 13, 2018"],
        ["($75.48)", "$311.75", "($3,295.22)", "$3,606.97", "($0.0098)", "$0.0369"],
        ["Regulatory Authority", "75.28", "agree with the Company's tariff"],
    ),
}
# An order gives each figure's direction in words.
IN_WORDS = {
    "16-00025": [
        *(f"over-collection by {each}" for each in ("$2,766.30", "$2,681.56", "$84.74")),
        *("over-collection of $71,295.15", "refund of $0.1660", "refund of $0.0654"),
    ],
    "18-00024": [
        *("reduces the combined under-collection by $75.48", "under-collection of $311.75"),
        *("over-collection of $3,295.22", "under-collection of $3,606.97"),
        *("refund of $0.0098", "surcharge of $0.0369"),
    ],
}


@pytest.mark.parametrize("number", PUBLISHED)
def test_a_published_order_shows_its_figures_under_the_names_of_its_date(site, page, number):
    names, figures, absent = PUBLISHED[number]
    page.goto(f"{site.url}/tn/dockets/{number}/")
    expect(page.locator("header")).to_contain_text("Demonstration")
    pdf = fetch(page, "Order")

    order, exhibit = pdf_text(pdf).split("EXHIBIT 1")
    assert "DEMONSTRATION" in order
    assert [words for words in names + IN_WORDS[number] if words not in order] == []
    assert [figure for figure in figures if figure not in exhibit] == []
    assert [words for words in absent if words in order + exhibit] == []
    with pikepdf.open(BytesIO(pdf)) as opened, opened.open_outline() as outline:
        assert opened.Root.MarkInfo.Marked
        assert "/StructTreeRoot" in opened.Root
        assert "EXHIBIT 1" in [item.title for item in outline.root]


def test_work_waits_for_each_role(site, page):
    for person in ("filer", "auditor", "manager", "clerk", "commissioner", "administrator"):
        sign_in(page, site, person)
        expect(page.locator("h1")).to_have_text("Your work")
        assert page.locator("main tbody tr").count(), person


def test_the_first_page_traces_an_error_and_checks_a_ledger(site, page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(site.url)
    assert page.locator("header").bounding_box()["height"] < 100
    expect(page.get_by_role("searchbox")).to_be_hidden()
    page.get_by_text("Menu", exact=True).click()
    expect(page.get_by_role("searchbox")).to_be_visible()
    assert "$2,681.56" in pdf_text(fetch(page, "Open the order (PDF)"))

    trace = page.get_by_role("dialog")
    follow(page, "($2,681.56)")
    expect(trace.locator(".headline")).to_have_text("($2,681.56)")
    trace.get_by_role("button", name="Close").click()
    expect(page.get_by_role("link", name="($2,681.56)")).to_be_focused()

    page.set_viewport_size({"width": 1280, "height": 900})
    press(page, "Find the errors in a sample ledger")
    expect(page.locator("main")).to_contain_text("($1,260.00)")
    page.locator("td.starts a.figure").first.click()
    expect(trace.locator("td.source")).to_have_count(1)
    assert violations_of(page) == []
    press(page, "Discard the draft")
