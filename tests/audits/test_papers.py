"""Invoices, bills, data requests and the utility's own check, and who may see them."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from io import BytesIO

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile

from audits.models import Audit, Precheck
from audits.progress import Progress
from common.months import add_months
from common.record.models import Event
from demo.ledgers import invoices_csv, register_csv
from demo.tennessee.case import Case
from dockets.models import Document
from filings.aca.acts import upload_ledger
from tests.audits.books import BOOKS, CLEAN, JANUARY, file_books, ledger_of, load_rates
from tests.world import kept_by, pdf_text, post, read, text_of, visitor

SECRETS = ("Example Pipeline", "G-103", "A7000", "private-")


def papers(books=CLEAN):
    return {
        "invoice_list": SimpleUploadedFile("private-list.csv", invoices_csv(JANUARY, books)),
        "invoices": [
            SimpleUploadedFile("private-G_103.txt", b"An invoice of Example Gas Marketing"),
            SimpleUploadedFile("private-G_1.txt", b"Another"),
        ],
        "register": SimpleUploadedFile("private-bills.csv", register_csv(JANUARY, books, 10)),
    }


def cells_of(response):
    book = openpyxl.load_workbook(BytesIO(response.getvalue()))
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)


def test_sealed_papers_are_tested_and_nothing_of_them_becomes_public(world):
    load_rates(world)
    books, today = replace(BOOKS, wrong_pga_rate={1: Decimal("0.3100")}), world.commission.today()
    draft = upload_ledger(world.utility, ledger_of(books), by=world.filer)
    page = text_of(post(world.filer, draft.url("ledger-papers"), papers(books)))
    assert "1 of 24 listed invoices have a matching file" in page
    assert "do not match any listed invoice number: private-G_1.txt" in page
    post(world.filer, draft.get_absolute_url())
    case = Case(world.stage, world.filer, Audit.objects.get().pk)
    case.send(today)
    case.answer(today)
    case.report(today, add_months(today, 1))

    docket = case.audit.docket
    report = pdf_text(case.audit.report.entry.pdf)
    assert (
        "120 bills from the Company's bill register at the tariff rates and found 10 to be"
        in report
    )
    assert "over-billed $574.00" in report
    assert "agrees with the sales in the ledger" in report
    assert "with the amounts invoiced, counting each invoice once" in report
    assert "listed 24 supplier invoices and provided a copy of one of them" in report
    keys = ("jellico.factor", "jellico.2017-03.invoices", "jellico.bills.wrong")
    urls = [docket.get_absolute_url(), docket.url("entry", 1), docket.url("audit")]
    urls += [docket.url("run", 1), *(docket.url("figure", 1, key) for key in keys)]
    workbook = docket.url("run-workbook", 1)
    sealed = [docket.url("run-invoices", 1), docket.url("run-bills", 1)]
    for outsider in (None, world.other_filer):
        client = visitor(outsider)
        public = [report, cells_of(client.get(workbook))]
        public += [client.get(url).content.decode() for url in urls]
        assert [secret for secret in SECRETS for text in public if secret in text] == []
        for url in (*sealed, docket.url("figure", 1, "jellico.2017-03.invoice.1")):
            assert client.get(url).status_code == 404

    assert "G-103 Example Gas Marketing" in read(world.auditor, sealed[0])
    assert "10 of 120 bills differ from the tariff by more than one cent" in read(
        world.auditor, sealed[1]
    )
    assert "Example Pipeline" in cells_of(visitor(world.auditor).get(workbook))
    assert Event.objects.filter(action="sealed.read").count() == 3


def test_papers_sent_in_answer_to_a_data_request_are_tested_at_once(world, mailoutbox):
    audit = file_books(world, CLEAN).audit
    due = world.commission.today() + timedelta(days=10)
    for _ in range(2):
        post(
            world.auditor, audit.docket.url("ask-data"), {"question": "Send invoices.", "due": due}
        )
    url = audit.data_requests.get().get_absolute_url()
    assert "Answer data request 1" in read(world.filer, "/work/")
    assert "to answer data request 1" in read(world.manager, audit.docket.url("file-report"))
    assert visitor(world.other_filer).get(url).status_code == 404
    assert "data request" not in read(None, audit.docket.get_absolute_url()).lower()
    assert "Write an answer" in text_of(post(world.filer, url))
    assert post(world.auditor, url, {"text": "For them."}).status_code == 403

    cheaper = replace(CLEAN, january_price=Decimal("0.3300"))
    for _ in range(2):
        post(world.filer, url, papers(cheaper) | {"text": "Here they are."})
    assert Progress(audit).items[0].finding.kind == "invoice"
    assert (audit.runs.count(), audit.docket.entries.count()) == (2, 2)
    assert not Document.objects.visible_to(world.other_filer).filter(entry__number=2)
    assert "Here they are." in read(world.auditor, url)
    assert "data request" not in read(world.filer, "/work/")
    assert sum("has answered" in message.subject for message in mailoutbox) == 1


def test_a_withdrawn_request_takes_no_answer(world):
    audit = file_books(world, CLEAN).audit
    due = world.commission.today() + timedelta(days=10)
    post(world.auditor, audit.docket.url("ask-data"), {"question": "Why?", "due": due})
    post(world.auditor, audit.docket.url("withdraw-request", 1))
    answering = post(world.filer, audit.docket.url("data-request", 1), {"text": "Because."})
    assert "has withdrawn this request" in text_of(answering)
    assert "data request" not in read(world.filer, "/work/")


def test_a_question_about_one_file_keeps_the_others_and_a_bad_register_keeps_none(world):
    load_rates(world)
    draft = upload_ledger(world.utility, ledger_of(CLEAN), by=world.filer)
    url, register = draft.url("ledger-papers"), register_csv(JANUARY, CLEAN, 10)
    bad = register + b'"A1","Jellico","Residential","2017-12-01","lots",1.00\r\n'
    page = text_of(
        post(world.filer, url, papers() | {"register": SimpleUploadedFile("b.csv", bad)})
    )
    assert "row 122" in page
    assert draft.enclosures.count() == 1

    stray = b'"A1","Jellico","Residential","2018-01-01",1,1.00\r\n'
    odd = SimpleUploadedFile("b.csv", register.replace(b"Gas charge", b"Line 14") + stray)
    asking = post(world.filer, url, papers() | {"register": odd})
    (question,) = (name for name in asking.context["form"].fields if name.startswith("answer-"))
    checking = post(world.filer, url, kept_by(asking) | {question: "charge"})
    assert "Bills for January 2018 are outside" in text_of(checking)
    assert draft.enclosures.count() == 5
    assert "Total 120 0" in text_of(post(world.filer, draft.url("precheck")))


def test_checking_a_filing_shows_the_findings_to_the_utility_alone(world):
    draft = upload_ledger(world.utility, ledger_of(BOOKS), by=world.filer)
    url = draft.url("precheck")
    assert "There is no prime rate" in text_of(post(world.filer, url))
    load_rates(world)
    events = Event.objects.count()
    page = text_of(post(world.filer, url))
    assert "Finding 1: Gas cost and invoices" in page
    assert "lowers the ending balance by $1,000.00" in page
    assert "the Company's own ledger reports" in page and "each invoice once" not in page
    assert (Event.objects.count(), Audit.objects.count()) == (events, 0)

    figure = draft.url("precheck-figure", "jellico.2017-03.filed.gas_cost")
    assert "ledger.csv, cell F4" in read(world.filer, figure)
    for address in (url, figure, draft.url("precheck-plot", "jellico")):
        assert visitor(world.other_filer).get(address).status_code == 404
        assert visitor(world.manager).get(address).status_code == 403
    post(world.filer, draft.url("ledger-papers"), {"invoices": papers()["invoices"]})
    assert "have changed since this check" in read(world.filer, url)
    post(world.filer, draft.url("discard-ledger"))
    assert not Precheck.objects.exists()
