"""WCAG 2.1 AA by axe-core, contrast included, and fitting a narrow screen."""

from functools import cache
from urllib.parse import urlsplit

from axe_playwright_python.base import AXE_SCRIPT
from django.urls import Resolver404, resolve
from playwright.sync_api import Error

_RULES = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    "resultTypes": ["violations"],
    "preload": False,  # It would add an inline stylesheet, which the site's policy forbids.
}
# Only these come back: axe's whole result takes longer to pass to Python than to find.
_VIOLATIONS = """async (rules) => (await axe.run(rules)).violations.map(
    (each) => `${each.help}: ${each.nodes[0].html}`)"""
_SHAPES = """() => [...new Set([...document.querySelectorAll("main *")].map(
    (each) => `${each.tagName}.${each.className}.${each.type ?? ""}`))]"""

_seen = set()


@cache
def route_of(url):
    try:
        return resolve(urlsplit(url).path).route
    except Resolver404:
        return None


def violations_of(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE_SCRIPT)
    return [f"{page.url}: {violation}" for violation in page.evaluate(_VIOLATIONS, _RULES)]


def faults_of(page):
    """A page is checked again only when it shows a kind of element that it has not shown yet."""
    wide = page.viewport_size
    try:
        return _check(page, wide)
    except Error as error:
        # A page that shows a job reloads itself when the job ends. The new page is checked.
        if not any(words in error.message for words in ("context was destroyed", "axe is not")):
            raise
        page.set_viewport_size(wide)
        return _check(page, wide)


def _check(page, wide):
    page.wait_for_load_state()
    route = route_of(page.url)
    shapes = {(route, shape) for shape in page.evaluate(_SHAPES)}
    if shapes <= _seen:
        return []

    faults = violations_of(page)
    page.set_viewport_size({"width": 360, "height": 800})
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append(f"{page.url}: wider than a screen of 360 px")
    page.set_viewport_size(wide)
    _seen.update(shapes)
    return faults
