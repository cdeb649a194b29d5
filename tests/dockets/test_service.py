import pytest
from django.db import transaction
from django.utils import timezone

from common.jobs.models import Job
from common.jobs.queue import run_due
from common.web.uploads import Upload
from dockets.filing.review import accept_filing
from dockets.models import Contact, Delivery, Method
from dockets.service import serve
from dockets.service_lists import add_contact, recipients_of, remove_contact
from tests.dockets.papers import citizen, enter, new_docket, sent
from tests.world import as_posted, pdf_text, post, read, text_of, visitor

FIVE = [f"person{n}@list.example" for n in range(5)]


@pytest.fixture
def docket(world):
    docket = new_docket(world, utility=world.utility)
    for n, email in enumerate(FIVE):
        owner = docket if n % 2 else world.utility
        add_contact(owner, Contact(name=f"Person {n}", email=email), by=world.clerk)
    run_due()
    return docket


def served(world, docket, **options):
    entry = enter(world, docket, **options)
    serve(entry)
    run_due()
    return entry


def certificate(entry):
    return pdf_text(visitor().get(entry.url("certificate")).getvalue())


def test_one_refusal_leaves_four_served_and_the_fifth_with_the_clerk(world, docket, smtp):
    smtp.answers[FIVE[2]] = "550 No such user"
    entry = served(world, docket, title="A motion\nin two lines")
    assert sorted(message["To"] for message in smtp.messages) == FIVE[:2] + FIVE[3:]
    assert smtp.messages[0].get_all("Subject") == [f"Docket {docket.number}: A motion in two lines"]
    assert entry.get_absolute_url() in smtp.messages[0].get_content()
    assert "Serve entry 1 on paper: one recipient" in read(world.clerk, "/work/")
    assert "550 No such user" in read(world.clerk, entry.get_absolute_url())
    assert "one recipient has not been served" in certificate(entry)

    form = {"address": "1 Example Road\nJellico, TN", "posted_on": world.commission.today()}
    post(world.clerk, entry.url("copy-posted", entry.deliveries.get(state="failed").pk), form)
    assert "Serve entry" not in read(world.clerk, "/work/")
    assert "not been served" not in certificate(entry)
    assert "could not be delivered. Mailed on" in certificate(entry)


def test_a_passing_refusal_is_retried_without_serving_the_others_again(world, docket, smtp):
    smtp.answers[FIVE[0]] = "451 Try later"
    entry = served(world, docket)
    assert len(smtp.messages) == 4
    smtp.answers.clear()
    Job.objects.update(not_before=timezone.now())
    run_due()
    assert sorted(message["To"] for message in smtp.messages) == FIVE
    assert {delivery.state for delivery in entry.deliveries.all()} == {"sent"}


def test_no_one_is_served_before_the_entry_exists_nor_twice(world, docket, smtp):
    with pytest.raises(RuntimeError), transaction.atomic():
        serve(enter(world, docket))
        raise RuntimeError("The PDF could not be made.")
    run_due()
    assert (smtp.messages, Delivery.objects.count()) == ([], 0)

    entry = served(world, docket)
    assert post(world.clerk, entry.url("serve-entry")).status_code == 409
    add_contact(docket, Contact(name="Late", email="late@list.example"), by=world.clerk)
    post(world.clerk, entry.url("serve-entry"))
    assert sorted(message["To"] for message in smtp.messages) == ["late@list.example", *FIVE]


def test_recipients_are_frozen_and_postal_ones_get_labels(world):
    docket = new_docket(world)
    for n in range(11):
        contact = Contact(
            name=f"Name{n}", method=Method.POST, address=f"{n} Example Road\nNashville"
        )
        add_contact(docket, contact, by=world.clerk)
    entry = served(world, docket)
    remove_contact(docket, contact, by=world.clerk)
    labels = visitor(world.clerk).get(entry.url("labels")).getvalue()
    assert pdf_text(labels) == " ".join(f"Name{n} {n} Example Road Nashville" for n in range(11))
    post(world.clerk, entry.url("copies-posted"))
    assert {delivery.state for delivery in entry.deliveries.all()} == {"posted"}


def test_a_list_survives_export_and_import(world, docket):
    contact = Contact(
        name="=Cmd, Jr.", method=Method.POST, address="1 Road\nTown", organization="Ünion"
    )
    add_contact(docket, contact, by=world.clerk)
    exported = Upload("list.csv", visitor().get(docket.url("export-service-list")).getvalue())
    assert b"\"'=Cmd" in exported.data and b"U.S. mail" in exported.data

    other = new_docket(world)
    for news in ("six new recipients", "no new recipients"):
        assert news in text_of(
            post(world.clerk, other.url("import-service-list"), {"file": as_posted(exported)})
        )

    def described(each):
        return [(c.name, c.organization, c.method, c.destination) for c in recipients_of(each)]

    assert described(other) == described(docket)


def test_a_bad_row_refuses_the_list_by_place(world):
    table = Upload(
        "list.csv", b"Name,E-mail,Serve by\nAl,al@a.example,\nBo,,E-mail\nCy,c@a.example,Fax"
    )
    page = text_of(
        post(world.filer, world.utility.url("import-standing-list"), {"file": as_posted(table)})
    )
    assert "row 3, column A (Name): Bo cannot be served" in page
    assert "row 4, column C (Serve by)" in page
    assert not Contact.objects.exists()


@pytest.mark.parametrize("granted", ["yes", "no"])
def test_an_intervenor_joins_the_list_only_if_the_request_is_granted(world, granted):
    docket, author = new_docket(world), citizen()
    accept_filing(sent(world, author, docket, kind="intervention"), by=world.clerk)
    assert "request of Pat Citizen to intervene" in read(world.clerk, "/work/")
    form = {"granted": granted, "ruling": "By order."}
    post(world.clerk, docket.url("rule-on-party", docket.parties.get().pk), form)
    page = read(None, docket.url("service-list"))
    assert (author.email in page, "Intervention denied" in page) == (
        granted == "yes",
        granted == "no",
    )


def test_an_address_book_gives_whole_names_and_addresses(world):
    table = Upload(
        "list.csv",
        b"First name,Last name,Address 1,Address 2,City,State,Zip,Phone\n"
        b"Jo,Ng,1 Main St,Suite 4,Nashville,TN,37201,555-0100",
    )
    url = world.utility.url("import-standing-list")
    assert "“Phone” is not part of the service list" in text_of(
        post(world.filer, url, {"file": as_posted(table)})
    )
    contact = world.utility.contacts.get(method=Method.POST)
    assert (contact.name, contact.address) == ("Jo Ng", "1 Main St\nSuite 4\nNashville, TN 37201")
