"""What a person does in the browser."""


def sign_in(page, site, person):
    """`person` is a key of the demonstration's buttons."""
    page.goto(f"{site.url}/demo/")
    page.click(f"button[value='{person}']")


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def fetch(page, name):
    """The bytes behind a link."""
    address = page.get_by_role("link", name=name, exact=True).first.evaluate("link => link.href")
    response = page.request.get(address)
    assert response.ok
    return response.body()
