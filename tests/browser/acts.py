"""What a person does in the browser."""

from tests.browser.accessibility import faults_of


def sign_in(page, site, person):
    """`person` is a key of the demonstration's buttons."""
    page.goto(f"{site.url}/demo/")
    page.click(f"button[value='{person}']")


def click(locator):
    """Each page on which a test acts is also checked for accessibility."""
    locator.wait_for()
    assert faults_of(locator.page) == []
    locator.click()


def press(page, name):
    click(page.get_by_role("button", name=name).first)


def follow(page, name):
    click(page.get_by_role("link", name=name).first)


def fetch(page, name):
    """The bytes behind a link."""
    address = page.get_by_role("link", name=name, exact=True).first.evaluate("link => link.href")
    response = page.request.get(address)
    assert response.ok
    return response.body()
