"""`--quick`: the test files that try every package in under two minutes on two cores."""

from pathlib import Path

_TESTS = Path(__file__).parent
QUICK = {
    "accounts": ("access", "closed_days", "profile_errors"),
    "advice": ("procedure",),
    "api": ("reading", "tokens"),
    "audits": ("audit", "recalculate_command", "traces", "typed_figures"),
    "common": ("filters", "formulas", "jobs", "record", "rendering"),
    "dockets": ("comments", "deadlines", "demonstration_case", "search_ranking", "search_terms"),
    "documents": ("pdfs", "personal_numbers", "stamp"),
    "filings": ("aca_filing", "amounts"),
    "methods": ("cases", "definitions", "formulas", "rules"),
    "operations": ("starting",),
    "orders": ("drafts",),
    "ratemaking": ("audit_rules",),
    "ratemaking/aca": ("defined_accounts",),
    "ratemaking/billing": ("notation", "pricing", "rate_tables"),
    "rates": ("price_command", "tennessee"),
    "releases": ("released_names",),
    "spreadsheets": ("aca_tables", "layouts", "values"),
    "tariffs": ("grid", "prose", "rate_sets"),
}


def quick_files():
    files = {
        _TESTS / folder / f"test_{name}.py" for folder, names in QUICK.items() for name in names
    }
    assert (missing := [path for path in files if not path.exists()]) == [], missing
    return files
