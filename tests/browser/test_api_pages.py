"""The API's reference and the page of tokens, under the site's policy and at a phone's width."""

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of
from tests.browser.acts import follow, press, sign_in


def test_a_person_finds_the_reference_and_makes_a_token(page, site):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    sign_in(page, site, "filer")
    page.goto(f"{site.url}/api/v1/docs/")
    assert not faults_of(page)
    for link in ("ACA filings", "The complete public record", "create a token"):
        page.goto(f"{site.url}/api/v1/docs/")
        follow(page, link)
        assert not faults_of(page)

    page.get_by_label("Name", exact=True).fill("Case tracker")
    page.get_by_label("Only read").check()
    press(page, "Create the token")
    headers = {"Authorization": f"Bearer {page.locator('#secret').inner_text()}"}
    assert not faults_of(page)
    assert page.request.get(f"{site.url}/api/v1/me/", headers=headers).ok
    press(page, "Revoke")
    expect(page.get_by_text("has been revoked")).to_be_visible()
    assert page.request.get(f"{site.url}/api/v1/me/", headers=headers).status == 401
    assert all(url.startswith(site.url) for url in asked)
