"""Directives, and the orders that act on a deadline, a directive or an earlier order."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from dockets.entries import add_entry
from dockets.hooks import day_began
from dockets.models import Entry
from filings.aca.quarterly import duty_of
from orders.models import Matter
from orders.words import Paragraph
from tests.dockets.papers import enter
from tests.orders.acts import GRANTED, days_later, drafted, general_docket, issued
from tests.orders.pdfs import outside_pdf
from tests.world import pdf_text, post, read, text_of, visitor

REPORT = Paragraph("{company} shall file a plan by {due}.", "utility", 10)


def directed(world):
    return issued(world, drafted(world, GRANTED, REPORT)).directives.get(number=2)


def proposed(world, docket, kind, **terms):
    page = post(world.auditor, docket.url("propose-order", kind), terms)
    assert "The draft is ready" in text_of(page)
    return Matter.objects.last()


def test_a_directive_falls_overdue_and_a_compliance_filing_closes_it(world, mailoutbox):
    directive = directed(world)
    url, due = directive.get_absolute_url(), world.commission.today() + timedelta(days=10)
    assert directive.deadline.due == due
    assert f"by {due:%B} {due.day}" in directive.text
    assert "Comply with paragraph 2" in read(world.filer, "/work/")
    assert "return the filing" not in read(world.auditor, url)
    assert "paragraph 2" not in read(world.other_filer, "/work/") + read(world.auditor, "/work/")

    with days_later(world, 11):
        day_began(world.commission)
        for person in (world.filer, world.auditor):
            assert "Overdue" in read(person, "/work/")
        assert "One directive is overdue" in read(None, world.utility.url("utility-directives"))
        assert "overdue" not in read(None, world.other_utility.url("utility-directives"))

        assert post(world.other_filer, url, {"statement": "Done."}).status_code == 403
        plan = SimpleUploadedFile("plan.pdf", outside_pdf("The plan"))
        post(world.filer, url, {"statement": "Here is the plan.", "papers": [plan]})
        assert "still under staff review" in text_of(
            post(world.filer, url, {"statement": "Again."})
        )
        assert "Review compliance" in read(world.auditor, "/work/")
        assert "return the filing" in read(world.auditor, url)
        post(world.auditor, url, {"complies": "no", "note": "It omits the costs."})
        assert any("It omits the costs." in mail.body for mail in mailoutbox)
        assert "One directive is overdue" in read(None, "/tn/decisions/directives/")

        post(world.filer, url, {"statement": "With the costs."})
        post(world.auditor, url, {"complies": "yes", "note": "It is complete."})
        assert "Complied with" in read(None, url)
        assert "There are no open directives" in read(None, "/tn/decisions/directives/")
        assert "paragraph 2" not in read(world.filer, "/work/") + read(world.auditor, "/work/")


def test_an_order_extends_a_deadline_when_it_issues_and_not_before(world):
    directive = directed(world)
    deadline, later = directive.deadline, directive.deadline.due + timedelta(days=30)
    terms = {"deadline": deadline.pk, "due": deadline.due, "reason": "The plan needs a survey"}
    refused = post(world.auditor, deadline.docket.url("propose-order", "extension"), terms)
    assert "Choose a later date" in text_of(refused)
    matter = proposed(world, deadline.docket, "extension", **terms | {"due": later})
    assert not deadline.extensions.exists()
    order = issued(world, matter)
    assert deadline.extensions.get(due=later).entry == order.entry


def test_an_erratum_and_a_review_are_linked_to_the_order_which_itself_stays(world):
    directive = directed(world)
    first, docket = directive.order, directive.order.entry.docket
    slip = {"order": first.pk, "place": "page 1", "reads": "unopposed", "should_read": "opposed"}
    misquoted = post(
        world.auditor, docket.url("propose-order", "erratum"), slip | {"reads": "late"}
    )
    assert "does not contain this text" in text_of(misquoted)
    erratum = issued(world, proposed(world, docket, "erratum", **slip))
    assert "“unopposed” is corrected to read “opposed”" in pdf_text(erratum.entry.pdf)

    assert visitor(world.auditor).get(docket.url("propose-order", "review")).status_code == 404
    request = add_entry(
        docket, kind=Entry.Kind.PETITION, title="Review", filed_by="Navitas", by=None
    )
    terms = {"order": first.pk, "request": request.pk, "outcome": "vary", "lifted": [directive.pk]}
    review = issued(world, proposed(world, docket, "review", **terms))
    assert f"The Commission lifts paragraph 2 of {first}." in pdf_text(review.entry.pdf)
    page = read(None, first.get_absolute_url())
    assert f"Corrected by {erratum}. Varied by {review}." in page
    assert "Lifted" in page
    assert "Comply" not in read(world.filer, "/work/")
    copy = {"file": SimpleUploadedFile("order.pdf", first.file.read())}
    assert f"Corrected by {erratum}" in text_of(post(None, "/tn/decisions/check/", copy))


def test_a_protective_order_admits_those_whom_it_names(world):
    docket, reader = general_docket(world), world.other_filer
    terms = {"material": "the contract prices", "readers": "nobody@example.org"}
    refused = post(world.auditor, docket.url("propose-order", "protective"), terms)
    assert "There is no account for nobody@example.org" in text_of(refused)
    matter = proposed(world, docket, "protective", **terms | {"readers": reader.email.upper()})
    sealed = enter(world, docket, "The contract prices", sealed=True).documents
    assert not sealed.visible_to(reader)
    assert "in this docket: Robin Rival" in pdf_text(issued(world, matter).entry.pdf)
    assert sealed.visible_to(reader)


def test_lifting_the_quarterly_directive_ends_the_reports(world):
    order = world.case("ordered").matter.order
    docket, directive = order.entry.docket, order.directives.get(effect="quarterly reports")
    request = add_entry(docket, kind=Entry.Kind.MOTION, title="Review", filed_by="Navitas", by=None)
    terms = {"order": order.pk, "request": request.pk, "outcome": "vary", "lifted": [directive.pk]}
    matter = proposed(world, docket, "review", **terms)
    assert duty_of(world.utility)
    issued(world, matter)
    assert not duty_of(world.utility)
