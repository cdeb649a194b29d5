"""The picture that the README shows."""

from playwright.sync_api import Page

from benchmarks.installation import ROOT
from docs.screenshots.pictures import capture, save
from docs.screenshots.visitor import open_trace


def picture_audit(page: Page) -> None:
    """Show a published audit's months, with one figure traced to its cell in the ledger."""
    page.set_viewport_size({"width": 1540, "height": 900})
    page.goto("/tn/dockets/18-00024/audit/")
    open_trace(page.get_by_role("link", name="(63.75)").first)
    plot = page.locator("main figure").first
    plot.evaluate("plot => scrollBy(0, plot.getBoundingClientRect().top - 20)")
    save(capture(page), ROOT / "docs" / "audit.png")
