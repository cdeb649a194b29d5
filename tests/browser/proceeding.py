"""The people of a new commission, taking turns in one browser, and the acts that they repeat."""

import email
import email.policy
import re

from playwright.sync_api import expect

from tests.browser.setting_up import PASSWORD
from tests.dockets.papers import pdf
from tests.site import wait_for


class Proceeding:
    """Pages that other tests check for accessibility are not checked again here."""

    def __init__(self, page, site, slug):
        self.page, self.site, self.main = page, site, page.locator("main")
        self.home, self.docket = f"{site.url}/{slug}/", None
        self.sessions, self.person = {"public": []}, "operator"

    def be(self, person):
        """Resume a person's session. Someone new begins signed out."""
        context = self.page.context
        self.sessions[self.person], self.person = context.cookies(), person
        context.clear_cookies()
        context.add_cookies(self.sessions.get(person, []))

    def open(self, person, path=""):
        self.be(person)
        self.page.goto(self.docket + path)

    def get(self, person, address):
        self.be(person)
        return self.page.request.get(address, max_redirects=0)

    def press(self, name):
        with self.page.expect_navigation():
            self.main.get_by_role("button", name=name).first.click()

    def upload(self, button):
        """A form with files replaces the page's content, and does not navigate."""
        self.main.get_by_role("button", name=button).click()

    def follow(self, name):
        with self.page.expect_navigation():
            self.main.get_by_role("link", name=name).first.click()

    def fill(self, label, value):
        self.main.get_by_label(label).first.fill(value)

    def choose(self, option, group=None):
        within = self.main.get_by_role("group", name=group) if group else self.main
        within.get_by_role("radio", name=option, exact=True).check()

    def shows(self, *texts):
        for text in texts:
            expect(self.main).to_contain_text(text)

    def address(self, name):
        return self.main.get_by_role("link", name=name, exact=True).first.evaluate("a => a.href")

    def stage(self):
        self.open("public")
        return self.main.locator("[aria-current=step] strong").all_inner_texts()

    def queue(self, person):
        """Give the text of what a person has to do, and of what they are waiting for."""
        self.be(person)
        self.page.goto(f"{self.site.url}/work/")
        tables = ("To do", "Waiting on others")
        after = "xpath=.//h2[normalize-space()='{}']/following-sibling::*[1]"
        return [" ".join(self.main.locator(after.format(t)).all_inner_texts()) for t in tables]

    def take_up(self, person, task):
        assert task in self.queue(person)[0]
        self.follow(task)

    def invite(self, person, name, role, utility=None):
        self.be("operator")
        self.page.goto(f"{self.home}administration/invite/")
        self.fill("Full name", name)
        self.fill("E-mail address", f"{person}@case.example")
        self.main.get_by_label(f"{role}:").check()
        if utility:
            self.main.get_by_label("Utility (optional)").select_option(label=utility)
        self.press("Send the invitation")
        link = re.search(r"http\S+", self.page.get_by_role("status").inner_text())[0]
        self.be(person)
        self.page.goto(link)
        self._choose_password("Save the password")

    def register(self, person, name):
        self.be(person)
        self.page.goto(f"{self.site.url}/accounts/signup/")
        self.fill("Full name", name)
        self.main.locator("[name=email]").fill(f"{person}@case.example")
        self._choose_password("Register")
        (message,) = wait_for(lambda: self.mail_to(person), what="the confirmation e-mail")
        self.page.goto(re.search(r"http\S+confirm\S+", message)[0])
        self.press("Confirm")

    def _choose_password(self, button):
        for field in self.main.locator("input[type=password]").all():
            field.fill(PASSWORD)
        self.press(button)

    def mail_to(self, person):
        paths = sorted((self.site.data / "mail").glob("*.eml"))
        sent = (
            email.message_from_bytes(p.read_bytes(), policy=email.policy.default) for p in paths
        )
        return [
            f"{each['Subject']}\n{each.get_body(['plain']).get_content()}"
            for each in sent
            if f"{person}@case.example" in each["To"]
        ]

    def file(self, person, kind, title, party=None):
        self.open(person, "file/")
        self.choose(kind)
        if party:
            self.fill("Name of the person or organization", party)
        self.submit(title)

    def submit(self, title):
        """Finish the filing whose first step is open, and have the clerk accept it."""
        self.fill("Title", title)
        self.press("Save and continue")
        upload = {"name": "Filing.pdf", "mimeType": "application/pdf", "buffer": pdf(title)}
        self.main.get_by_label("Public files").set_input_files(upload)
        self.upload("Upload")
        self.follow("Continue")
        self.press("Submit the filing")
        self.accept()

    def accept(self):
        self.shows("Filing received")
        self.take_up("clerk", "Review a")
        self.press("Accept the filing")

    def sign(self):
        """Generate and sign the hearing officer's draft whose terms are filled in."""
        self.press("Generate the draft")
        if (confirmation := self.main.get_by_label("Keep the dates")).count():
            confirmation.check()
            self.press("Generate the draft")
        self.press("Sign and issue")

    def decide(self, commissioners):
        """Set the pending draft for today's conference, adopt it, and issue the order."""
        self.take_up("clerk", "Assign a panel")
        self.press("Assign the panel")
        for each in commissioners:
            self.take_up(each, "Vote on")
            self.choose("Concur")
            self.press("Record my vote")
        self.take_up("clerk", "Issue the order")
        self.press("Issue the order")
