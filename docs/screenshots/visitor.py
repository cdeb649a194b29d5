"""A person who follows a guide in the browser, and notices where it differs from the site."""

import re
import time

from playwright.sync_api import Locator, Page

from benchmarks.installation import ROOT
from docs.screenshots.pictures import capture, capture_between, save

_FOLDER = ROOT / "docs" / "guides"
_PATIENCE = 60  # Seconds


class OutOfDate(Exception):
    """A guide's text does not match the site, or the steps that are taken for it."""


class Visitor:
    def __init__(self, page: Page, guide: str) -> None:
        self.page, self.guide = page, guide
        text = _one_line((_FOLDER / f"{guide}.md").read_text(encoding="utf-8"))
        self._bold = set(re.findall(r"\*\*(.+?)\*\*", text))
        self._used: set[str] = set()
        self._seen = ""
        page.set_default_timeout(_PATIENCE * 1000)
        page.set_viewport_size({"width": 1100, "height": 1000})
        page.goto("/")

    def sign_in(self, role: str) -> None:
        self.follow("Try a role")
        self.press(f"Sign in as {role}")

    def follow(self, label: str, beside: str = "") -> None:
        """Follow the first link that begins with `label`, in a row that mentions `beside`."""
        within = self.page.locator("tr, li" if beside else "body").filter(has_text=beside)
        name = re.compile(rf"^{re.escape(label)}(?!\w)")
        self._use(label, within.get_by_role("link", name=name)).click()

    def fetch(self, label: str) -> None:
        """Open a link to a document without leaving the page."""
        link = self._use(label, self.page.get_by_role("link", name=label))
        if not self.page.request.get(link.evaluate("link => link.href")).ok:
            raise OutOfDate(f"{label} did not open.")

    def press(self, label: str) -> None:
        self._use(label, self.page.get_by_role("button", name=label, exact=True)).click()

    def choose(self, label: str) -> None:
        self._use(label, self.page.get_by_role("radio", name=label, exact=True)).check()

    def enter(self, label: str, text: str) -> None:
        self.field(label).fill(text)

    def field(self, label: str) -> Locator:
        return self._use(label, self.page.get_by_label(re.compile(rf"^\s*{re.escape(label)}")))

    def part(self, selector: str) -> Locator:
        """Find the first such element of the page's content."""
        return self.page.locator("main").locator(selector).first

    def reload_until(self, awaited: Locator) -> None:
        """Wait for the result of a background job."""
        deadline = time.monotonic() + _PATIENCE
        while not awaited.is_visible():
            if time.monotonic() > deadline:
                raise OutOfDate(f"The page never showed {awaited}.")
            time.sleep(1)
            self.page.reload()

    def picture(self, name: str, first: str = "", last: str = "") -> None:
        """Save the part of the page between two selectors or, without them, the whole window."""
        if first:
            self.page.evaluate("document.activeElement.blur()")
            picture = capture_between(self.part(first), self.part(last or first))
        else:
            picture = capture(self.page)
        self._read()
        save(picture, _FOLDER / "images" / f"{self.guide}-{name}.png")

    def check_labels(self) -> None:
        """Require that each label that was used is bold in the guide, and each bold one exists."""
        self._read()
        if omitted := self._used - self._bold:
            raise OutOfDate(f"The guide does not mention {sorted(omitted)}.")
        if unseen := {label for label in self._bold - self._used if label not in self._seen}:
            raise OutOfDate(f"The site did not show {sorted(unseen)}.")

    def _use(self, label: str, matches: Locator) -> Locator:
        matches.first.wait_for()
        self._used.add(label)
        self._read()
        return matches.first

    def _read(self) -> None:
        self.page.wait_for_load_state()
        self._seen += _one_line(self.page.locator("body").inner_text())


def open_trace(figure: Locator) -> None:
    figure.click()
    figure.page.locator("dialog.trace").get_by_role("heading").first.wait_for()


def _one_line(text: str) -> str:
    return " ".join(text.split())
