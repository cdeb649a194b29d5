"""The check of figures typed into prose, on the two published audits."""

from functools import cache
from pathlib import Path

import pytest

import demo
from audits.typed_figures import unmatched_figures
from ratemaking.aca.audit import audit
from ratemaking.aca.inputs import AuditInputs
from ratemaking.aca.tables import read_ledger, read_prime
from ratemaking.steps import Workpaper


@cache
def paper(year: int) -> Workpaper:
    folder = Path(demo.__file__).parent / "cases" / f"aca-{year}"
    ledger = read_ledger((folder / "ledger.csv").read_bytes(), "ledger.csv")
    prime = read_prime((folder / "prime.csv").read_bytes(), "prime.csv")
    return audit(AuditInputs(ledger, prime)).workpaper


@pytest.mark.parametrize(
    ("year", "typed", "meant"),
    [
        (2015, "$87.74", "84.74"),
        (2017, "$75.28", "75.48"),
        (2015, "$2,676.30", "2766.30"),
        (2015, "2,766.03", "2766.30"),
        (2017, "$0.0396", "0.0369"),
        (2017, "3.17 percent", "3.71"),
    ],
)
def test_a_slip_is_caught_and_the_meant_figure_is_offered(year, typed, meant):
    (mismatch,) = unmatched_figures(f"The Company owes {typed}, in all.", paper(year))
    assert mismatch.typed == typed
    assert str(abs(mismatch.nearest.value)) == meant
    assert f"{{{mismatch.nearest.key}}}" in str(mismatch)


@pytest.mark.parametrize(
    "text",
    [
        "Interest of $84.74, or ($84.74), or $(84.74), within a net of -$2,766.30.",
        "About $2,766, or $2.8 thousand, at 3.25%; a refund of $0.166, or 16.6 cents, a unit.",
        "Under Rule 1220-4-7-.03(2), § 65.104 and section 4.12, in docket 16-00025 of 3.7.2016.",
        "The 12 months of 2015, 1,204 customers, and {combined.findings}.",
    ],
)
def test_right_figures_citations_and_counts_pass(text):
    assert unmatched_figures(text, paper(2015)) == []


def test_a_figure_is_reported_once_even_with_nothing_to_offer():
    (mismatch,) = unmatched_figures("$5.00 and again $5.00", Workpaper())
    assert str(mismatch) == "$5.00 does not match any figure in the audit."
