"""The API's reference and the page of tokens, under the site's policy and at a phone's width."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.acts import follow, press, sign_in


def assert_usable(page):
    results = Axe().run(page)
    assert not results.violations_count, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_person_finds_the_reference_and_makes_a_token(page, site):
    page.set_viewport_size({"width": 360, "height": 800})
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    sign_in(page, site, "advocate")
    page.goto(f"{site.url}/api/v1/docs/")
    assert_usable(page)
    for link in ("ACA filings", "The whole public record", "make a token"):
        page.goto(f"{site.url}/api/v1/docs/")
        follow(page, link)
        page.wait_for_load_state()
        assert_usable(page)

    page.get_by_label("Name", exact=True).fill("Case tracker")
    page.get_by_label("Only read").check()
    press(page, "Make the token")
    headers = {"Authorization": f"Bearer {page.locator('#secret').inner_text()}"}
    assert_usable(page)
    assert page.request.get(f"{site.url}/api/v1/me/", headers=headers).ok
    press(page, "Revoke")
    expect(page.get_by_text("is revoked")).to_be_visible()
    assert page.request.get(f"{site.url}/api/v1/me/", headers=headers).status == 401
    assert all(url.startswith(site.url) for url in asked)
