"""Filing, acceptance and search, in Chromium, with a real worker."""

from playwright.sync_api import expect

from tests.browser.acts import follow, press, sign_in
from tests.dockets.papers import pdf
from tests.site import wait_for
from tests.world import pdf_text


def as_file(name, words):
    return {"name": name, "mimeType": "application/pdf", "buffer": pdf(words)}


def test_a_petition_is_filed_accepted_and_found(site, page):
    main = page.locator("main")
    sign_in(page, site, "filer")
    page.goto(f"{site.url}/tn/dockets/")
    follow(page, "Open a docket with a filing")
    page.get_by_label("Petition").check()
    page.get_by_label("Title").fill("Petition to abandon the Wolf Creek main")
    press(page, "Save and continue")

    page.get_by_label("Public files").set_input_files(
        as_file("locked.pdf", "x") | {"buffer": b"no"}
    )
    press(page, "Upload")
    expect(page.get_by_role("alert")).to_contain_text("locked.pdf has a PDF file name")
    held = []
    page.route("**/files/", lambda route: held.append(route), times=1)
    files = [
        as_file("Petition.pdf", "The salvage is worth $48,210.75"),
        as_file("Map.pdf", "A map"),
    ]
    page.get_by_label("Public files").set_input_files(files)
    press(page, "Upload")
    expect(page.get_by_role("progressbar", name="Upload")).to_be_visible()
    wait_for(lambda: page.wait_for_timeout(20) or held)[0].continue_()
    expect(main).to_contain_text("Map.pdf")

    follow(page, "Add a confidential file")
    page.get_by_label("Confidential version").set_input_files(as_file("Bid.pdf", "Bid by Xanadu"))
    page.get_by_label("Public version").set_input_files(as_file("Bid, redacted.pdf", "Bid by"))
    press(page, "Upload both")
    expect(main).to_contain_text("Public, redacted")
    follow(page, "Your work")
    follow(page, "Petition to abandon")
    press(page, "Submit the filing")
    expect(main).to_contain_text("Filing received")
    expect(main).to_contain_text("SHA-256")

    sign_in(page, site, "clerk")
    follow(page, "Review a petition from")
    press(page, "Accept the filing")
    press(page, "Sign out")

    def finds(words):
        page.goto(f"{site.url}/search/")
        page.get_by_role("searchbox").fill(words)
        press(page, "Search")
        return "No results" not in page.get_by_role("status").inner_text()

    wait_for(lambda: finds("48210.75"), what="the file's text to be indexed")
    expect(page.locator("mark")).to_have_text("48,210.75")
    expect(page.get_by_role("link", name="Petition to abandon").first).to_be_visible()
    follow(page, "Entry 1")
    expect(main).to_contain_text("Document 3 is confidential")
    stamped = page.get_by_role("link", name="Stamped copy of Petition")
    wait_for(lambda: page.reload() and stamped.count(), what="the stamp")
    assert "FILED" in pdf_text(page.request.get(site.url + stamped.get_attribute("href")).body())
    assert not finds("Xanadu")
