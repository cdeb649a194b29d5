"""The steps of each guide in docs/guides, in the order in which the guide gives them."""

from collections.abc import Callable

from docs.screenshots.visitor import Visitor, open_trace

_COMMISSION = "Tennessee Public Utility Commission"
_RATE_CASE = "Application of Laurel Gap Electric Company"
_MESSAGE = "[role=status]"


def public(you: Visitor) -> None:
    you.follow(_COMMISSION)
    you.follow("Open for comment")
    you.follow(_RATE_CASE)
    you.picture("docket", "h1", "[aria-label='Stages of the docket']")
    you.follow("Submit a comment")
    you.enter("Your name", "Dana Example")
    you.enter("Your e-mail address", "dana@example.com")
    you.enter("Your comment", "Please spread any increase over two years.")
    you.picture("comment", "h1", "form")
    you.press("Send the comment")
    you.follow("View sent mail")
    you.reload_until(link := you.part("details:has-text('dana@example.com') a"))
    link.click()
    you.press("Confirm")
    you.follow("Check my bill")
    you.follow("Stones River Gas Company")
    you.enter("Usage (CCF)", "80")
    you.press("Calculate the bill")
    you.picture("bill", "h1", ".card")


def filer(you: Visitor) -> None:
    you.sign_in("Filer")
    you.follow("File a gas cost (ACA) account", beside="Navitas")
    with you.page.expect_download() as download:
        you.follow("Download a sample ledger")
    name, content = download.value.suggested_filename, download.value.path().read_bytes()
    you.field("Ledger").set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
    you.press("Read the ledger")
    you.picture("ledger", "h1", "table tbody tr:nth-child(4)")
    you.press("Check my filing")
    you.reload_until(you.part("h3:has-text('Finding 1')"))
    you.picture("check", "h1", ".card")
    you.follow("Back to the draft")
    you.press("Submit the filing")
    you.picture("receipt", "> :not(nav)", "> :last-child")


def attorney(you: Visitor) -> None:
    you.sign_in("Intervenor's attorney")
    you.follow("Discovery", beside="Laurel Gap")
    you.follow("Send a data request")
    you.choose("Laurel Gap Electric Company")
    you.enter("Request", "State the cost of each substation that the Company rebuilt.")
    you.picture("request", "h1", "form")
    you.press("Send the request")
    you.picture("sent", _MESSAGE, "blockquote")
    you.follow("Your work")


def auditor(you: Visitor) -> None:
    you.sign_in("Auditor")
    you.follow("Review the draft findings and send them", beside="Holston Ridge")
    you.picture("audit", "h1", "table")
    you.page.set_viewport_size({"width": 1100, "height": 620})
    open_trace(you.part(".card table a"))
    you.part(".card").evaluate("card => scrollBy(0, card.getBoundingClientRect().top - 20)")
    you.picture("trace")
    you.press("Close")
    you.follow("Edit finding 1")
    discussion = you.field("Discussion")
    discussion.fill(f"{discussion.input_value()} Staff found no invoice for the difference.")
    you.picture("finding", "h1", "form")
    you.press("Save the finding")
    you.press("Send the findings to the company")
    you.part(_MESSAGE).wait_for()


def audit_manager(you: Visitor) -> None:
    you.sign_in("Audit manager")
    you.follow("Approve the audit report", beside="Obion River")
    you.picture("report", "h1", "> :last-child")
    you.fetch("Read the draft report (PDF)")
    you.press("File the report")
    you.picture("docket", _MESSAGE, "[aria-label='Stages of the docket']")


def clerk(you: Visitor) -> None:
    you.sign_in("Clerk")
    you.picture("work", "h1", "table")
    you.follow("Review a brief from Consumer Advocate")
    you.enter("Description in the docket", "Initial brief of the Consumer Advocate")
    you.picture("review", "h1", "> :last-child")
    you.press("Accept the filing")
    you.picture("docket", _MESSAGE, "table tbody tr")


def hearing_officer(you: Visitor) -> None:
    you.sign_in("Hearing officer")
    you.follow("TPUC")
    you.follow(_RATE_CASE)
    you.follow("Motion to compel")
    you.follow("Your work")
    you.follow("Rule on the motion")
    you.choose("Granted")
    you.enter("Reasons", "The Company's witness relies on the study, so it must be produced.")
    you.picture("ruling", "h1", "form")
    you.press("Generate the draft")
    you.picture("draft", "h1", "form:has-text('Sign and issue')")
    you.press("Sign and issue the ruling")
    you.part(_MESSAGE).wait_for()


def commissioner(you: Visitor) -> None:
    you.sign_in("Commissioner")
    you.follow("Vote on the audit report", beside="Sequatchie")
    you.picture("matter", "h1", "table")
    you.fetch("Draft order (PDF)")
    you.follow("Cast your vote")
    you.choose("Concur")
    you.picture("vote", "form:has-text('Record my vote')")
    you.press("Record my vote")
    you.part(_MESSAGE).wait_for()


def administrator(you: Visitor) -> None:
    you.sign_in("Administrator")
    you.follow("TPUC")
    you.follow("Administration")
    you.follow("Add a utility")
    you.enter("Legal name", "Cedar Bluff Gas Company")
    you.enter("Short name", "Cedar Bluff")
    you.choose("Gas")
    you.picture("utility", "h1", "form")
    you.press("Add the utility")
    you.follow("Filers")
    you.enter("Full name", "Robin Example")
    you.enter("E-mail address", "robin@example.com")
    you.press("Send the invitation")
    you.picture("filers", "h1", "form")


GUIDES: dict[str, Callable[[Visitor], None]] = {
    steps.__name__.replace("_", "-"): steps
    for steps in (
        clerk,  # It comes first because the other guides add to the clerk's tasks.
        public,
        filer,
        attorney,
        auditor,
        audit_manager,
        hearing_officer,
        commissioner,
        administrator,
    )
}
