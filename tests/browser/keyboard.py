"""What a person does with no mouse: Tab to a thing, then a key."""

from playwright.sync_api import expect

from tests.browser.accessibility import faults_of

_MOST_TABS = 300


def tab_to(locator):
    page = locator.page
    expect(locator).to_be_visible()
    assert faults_of(page) == []
    element = locator.element_handle()
    for _ in range(_MOST_TABS):
        if element.evaluate("each => each === document.activeElement"):
            assert element.evaluate("each => getComputedStyle(each).outlineStyle") != "none"
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {locator}.")


def enter(locator):
    tab_to(locator)
    with locator.page.expect_navigation():
        locator.page.keyboard.press("Enter")


def press(page, name):
    enter(page.get_by_role("button", name=name).first)


def follow(page, name):
    enter(page.get_by_role("link", name=name).first)


def sign_in(page, site, person):
    page.goto(f"{site.url}/demo/")
    enter(page.locator(f"button[value='{person}']"))


def write(locator, text):
    tab_to(locator)
    locator.page.keyboard.press("ControlOrMeta+a")
    locator.page.keyboard.type(text)


def choose(first_choice, *keys):
    """Among radio buttons, Space takes the first and arrows move on from it."""
    tab_to(first_choice)
    for key in ("Space", *keys):
        first_choice.page.keyboard.press(key)


def upload(locator, file):
    tab_to(locator)
    with locator.page.expect_file_chooser() as chooser:
        locator.page.keyboard.press("Space")
    chooser.value.set_files(file)
