"""Importing and exporting a service list as a table."""

from collections.abc import Iterable

from django.db import transaction

from accounts.models import User, Utility
from common.spreadsheets import (
    Answers,
    Column,
    Kind,
    Remarks,
    Review,
    Row,
    TableSpec,
    read_table,
    write_csv,
)
from common.web.uploads import Upload
from dockets.models import Contact, Docket, Method
from dockets.service_lists import add_contact, identity, require_keeper

MOST_ROWS = 2_000

SERVICE_LIST = TableSpec(
    "service list",
    (
        Column(
            "name",
            "Name",
            Kind.TEXT,
            aliases=("Full name", "Contact", "Contact name", "Person", "Recipient", "Last name"),
        ),
        Column(
            "organization", "Organization", Kind.TEXT, False, ("Organisation", "Company", "Firm")
        ),
        Column("method", "Serve by", Kind.TEXT, False, ("Method", "Service", "Service method")),
        Column("email", "E-mail", Kind.EMAIL, False, ("Email", "Email address", "E-mail address")),
        Column(
            "address",
            "Postal address",
            Kind.TEXT,
            False,
            (
                "Address",
                "Mailing address",
                "Street",
                "Street address",
                "Address 1",
                "Address line 1",
            ),
        ),
        # Address books keep these apart. They are joined to the name and the address.
        Column("first_name", "First name", Kind.TEXT, False, ("Given name",)),
        Column("address_2", "Address 2", Kind.TEXT, False, ("Address line 2",)),
        Column("city", "City", Kind.TEXT, False, ("Town", "City, state, ZIP")),
        Column("state", "State", Kind.TEXT, False, ("Province",)),
        Column("zip", "ZIP", Kind.TEXT, False, ("ZIP code", "Postal code", "Postcode")),
        Column("country", "Country", Kind.TEXT, False),
    ),
)
_EXPORTED = [
    SERVICE_LIST[k].heading for k in ("name", "organization", "method", "email", "address")
]
_METHODS = {
    **dict.fromkeys(("email", "electronic", "electronicmail"), Method.EMAIL),
    **dict.fromkeys(("post", "postal", "mail", "usmail", "paper", "firstclassmail"), Method.POST),
}
# A table's cell is one line, so this stands between the lines of an address.
_LINE_BREAK = " | "


def export_contacts(contacts: Iterable[Contact]) -> bytes:
    """Write a service list as CSV, leaving out withheld addresses."""
    rows = ((c.name, c.organization, c.get_method_display(), *_addresses(c)) for c in contacts)
    return write_csv(_EXPORTED, rows)


def _addresses(contact: Contact) -> tuple[str, str]:
    return ("", "") if contact.address_withheld else (contact.email, _one_line(contact.address))


def import_contacts(
    owner: Docket | Utility,
    upload: Upload,
    *,
    by: User,
    answers: Answers | None = None,
    remarks: Remarks | None = None,
) -> int:
    """Add the people not yet on the list, and return how many. Any bad row refuses the file."""
    require_keeper(owner, by)
    table = read_table(upload.data, upload.name, SERVICE_LIST, answers)
    rows, review = table.rows, Review(upload.name)
    if remarks:
        remarks.notes += table.notes
    if len(rows) > MOST_ROWS:
        review.refuse(f"The list has {len(rows):,} rows. The limit is {MOST_ROWS:,}.")
    contacts = [_contact(row, review) for row in rows]
    review.stop_if_refused()
    with transaction.atomic():
        listed = set(map(identity, owner.contacts.all()))
        new = {identity(each): each for each in contacts if identity(each) not in listed}
        for contact in new.values():
            add_contact(owner, contact, by=by)
    return len(new)


def _contact(row: Row, review: Review) -> Contact:
    stated = "".join(filter(str.isalpha, row.text("method").lower()))
    method = _METHODS.get(stated, Method.EMAIL if row.text("email") else Method.POST)
    contact = Contact(
        name=_name(row),
        organization=row.text("organization"),
        method=method,
        email=row.text("email"),
        address=_address(row),
    )
    if stated and stated not in _METHODS:
        review.refuse(
            f"“{row.text('method')}” is not a method of service. Enter E-mail or Mail.",
            row.place("method"),
        )
    elif not contact.destination:
        needed = "an e-mail address" if method == Method.EMAIL else "an e-mail or a postal address"
        review.refuse(f"{contact.name} cannot be served without {needed}.", row.place("name"))
    for key, most in (("name", 200), ("organization", 200), ("email", 254), ("address", 500)):
        if len(getattr(contact, key)) > most:
            review.refuse(f"This is longer than {most} characters.", row.place(key))
    return contact


def _name(row: Row) -> str:
    first, name = row.text("first_name"), row.text("name")
    return name if f" {first} " in f" {name} " else f"{first} {name}".strip()


def _address(row: Row) -> str:
    """Join a row's address lines, or return nothing if it has no street address."""
    street = [*row.text("address").split(_LINE_BREAK.strip()), row.text("address_2")]
    region = f"{row.text('state')} {row.text('zip')}".strip()
    town = ", ".join(filter(None, (row.text("city"), region)))
    lines = (line.strip() for line in (*street, town, row.text("country")))
    return "\n".join(filter(None, lines)) if any(street) else ""


def _one_line(address: str) -> str:
    return _LINE_BREAK.join(line.strip() for line in address.splitlines() if line.strip())
