from common.jobs.models import Job
from common.jobs.queue import run_due
from common.pdf.rendering import PDF, render_pdf
from common.record.files import store
from demo.california.standby import draft_standby_letter
from filings.advice.deciding import approve_letter
from filings.advice.drafting import attach_workpaper
from filings.advice.filing import file_letter
from tariffs.books import revise_book
from tariffs.dated_rates import rates_for_flow_month
from tariffs.layout import laid_out
from tests.world import day, pdf_text, read


def file_3744(ca, workpaper=None):
    for number in (3736, 3738):
        revise_book(ca.utility, {"next_letter": number}, by=ca.clerk)
        ca.file("2007-05-07", "2007-06-30", "2")
    revise_book(ca.utility, {"next_letter": 3744, "next_serial": 41916}, by=ca.clerk)
    with ca.on("2007-05-22"):
        letter = draft_standby_letter(ca.utility, ca.filer)
        if workpaper:
            details = {"title": "Calculation", "filename": "c.pdf", "media_type": PDF}
            attach_workpaper(letter, store(workpaper), **details, by=ca.filer)
        return file_letter(letter, by=ca.filer)


def test_the_sheets_have_their_published_numbers_dates_and_symbols(ca):
    letter = file_3744(ca)
    assert (letter.number, letter.overlapped) == ("3744", ["3736", "3738"])
    assert letter.protest_deadline.due == day("2007-06-11")
    sheets = {each.number: each for each in letter.amendment.revisions.whole()}
    assert {number: each.cancels.number for number, each in sheets.items()} == {
        "41916-G": "41879-G",
        "41917-G": "41838-G",
        "41918-G": "41840-G",
        "41919-G": "41896-G",
    }
    assert "36312-G, 41917-G, 41839-G" in sheets["41918-G"].text
    assert "41919-G" in sheets["41919-G"].text

    rows = [r for block in laid_out(letter.book, sheets["41917-G"]).blocks for r in block.rows]
    marked = [(row.label, row.mark, row.rate and row.rate.written) for row in rows if row.mark]
    assert marked == [
        each
        for cents in ("115.364¢", "115.429¢", "115.429¢")
        for each in (("January 2007", "D", None), ("April 2007", "I", cents))
    ]
    fees = laid_out(letter.book, sheets["41916-G"]).blocks[-2]
    assert fees.heading == "Brokerage fee, per therm"
    assert [row.label for row in fees.rows] == ["Core retail", "Noncore retail"]
    assert "pays the same as before" in letter.docket.standing
    assert set(sheets["41917-G"].rates) < set(sheets["41916-G"].rates)
    assert len(rates_for_flow_month(ca.utility, day("2007-01-01"))) == 3

    before, after = (read(None, f"/ca/tariffs/socalgas/?on=2007-05-{n}") for n in (21, 22))
    assert "41838-G" in before and "41838-G" not in after
    assert all(number in after and number not in before for number in sheets)


def test_the_package_is_one_pdf_and_filing_serves_the_list(ca, mailoutbox):
    letter = file_3744(ca, render_pdf("<title>Paper</title><p>Highest daily index</p>"))
    with ca.on("2007-06-22"):
        disposition = approve_letter(letter, remarks="<b>Noted</b>", by=ca.staff)
        Job.objects.filter(handler__endswith="print_package").exclude(
            arguments=[str(letter.pk)]
        ).delete()
        run_due()
    text = pdf_text(letter.entry.pdf)
    parts = [
        "Advice Letter 3744 (U 904 G)",
        "Background",
        "NGI's Daily Gas Price Index",
        "June 11, 2007",
        "at the following addresses: Energy Division",
        "SUMMARY",
        "3736, 3738",
    ]
    parts += [
        "ATTACHMENT A",
        "Example Shippers Group",
        "ATTACHMENT B",
        "Cancelling Revised 41838-G",
    ]
    parts += ["ATTACHMENT C", "Highest daily index"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert "(Continued)" not in text and "calculation: Daily prices (filed separately" in text
    assert "Hollis Penhallow" in text and "115.364¢" in text

    assert "is effective May 22, 2007" in pdf_text(disposition.pdf)
    assert "<b>Noted</b>" in pdf_text(disposition.pdf)
    served = [mail for mail in mailoutbox if mail.to == ["shippers@trueup.example"]]
    assert sum("3744" in mail.subject + mail.body for mail in served) == 2
