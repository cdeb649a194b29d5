"""No list asks more of the database when it has more rows. Tariffs and the API have their own."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from demo.tennessee.case import Case
from dockets.deadlines import add_deadline
from dockets.models import Contact
from dockets.parties import add_party
from dockets.service_lists import add_contact
from dockets.upkeep import relate_dockets
from orders.words import Paragraph
from ratemaking.days import Period
from tests.dockets.papers import citizen, enter, new_docket, sent
from tests.orders.acts import GRANTED, drafted, issued, set_down
from tests.world import case_file, visitor

PUBLIC = [
    *("/tn/", "/tn/dockets/", "/tn/recent/", "/tn/recent/orders/", "/tn/filings.atom"),
    *("/search/?q=waiver", "/search/results.csv?q=waiver", "/search/feed.atom?q=waiver"),
    *(
        "/tn/open-for-comment/",
        "/tn/utilities/",
        "/tn/utilities/navitas/",
        "/tn/utilities/navitas/feed.atom",
    ),
    *("/tn/decisions/", "/tn/decisions/orders/", "/tn/decisions/conferences.ics"),
    *("{docket}", "{docket}service-list/", "{docket}feed.atom", "{docket}deadlines.ics"),
    "{conference}",
]
SIGNED_IN = {
    "clerk": ["/work/", "/work/calendar/", "{docket}", "{docket}history/", "{conference}"],
    "manager": ["/work/", "/tn/audits/", "/tn/decisions/", "/tn/decisions/directives/"],
    "filer": ["/work/", "/work/calendar/", "/tn/decisions/directives/navitas/"],
    "administrator": ["/tn/administration/", "/tn/administration/log/"],
}


def grow(world, docket, n):
    """Adds a row to every list, and returns the conference."""
    today, clerk = world.commission.today(), world.clerk
    enter(world, docket, f"A waiver, number {n}")
    add_party(docket, name=f"Party {n}", by=clerk)
    add_contact(docket, Contact(name=f"Counsel {n}", email=f"{n}@law.example"), by=clerk)
    add_deadline(docket, title=f"Step {n}", period=Period(days=9), start=today, by=clerk)
    relate_dockets(docket, new_docket(world, utility=world.utility), by=clerk)
    sent(world, citizen(f"Person{n} Public"), docket, kind="motion")
    utility = world.add_utility(f"Gas{n}", ["Jellico", "Byrdstown/Fentress"])
    filer = world.stage.appoint_filer(utility, (f"Filer {n}", f"filer{n}"))
    Case.file(world.stage, utility, filer, case_file("ledger"), today)
    directive = Paragraph("{company} shall file a plan by {due}.", "utility", 10)
    issued(world, drafted(world, GRANTED, directive))
    return set_down(world, drafted(world), days=7).conference


def test_no_page_asks_more_of_the_database_for_more_rows(world):
    world.load_rates()
    docket = new_docket(world, utility=world.utility)

    def counts(conference):
        places = {"docket": docket.get_absolute_url(), "conference": conference.get_absolute_url()}
        found = {}
        for role, pages in {"public": PUBLIC, **SIGNED_IN}.items():
            client = visitor(getattr(world, role, None))
            for page in pages:
                with CaptureQueriesContext(connection) as queries:
                    assert client.get(page.format(**places)).status_code == 200, page
                found[role, page] = len(queries)
        return found

    conference = grow(world, docket, 1)
    counts(conference)  # A first visit to the calendar also makes its key.
    few = counts(conference)
    assert counts(grow(world, docket, 2)) == few
    assert few["public", "{docket}"] <= 12
    assert few["public", "/search/?q=waiver"] <= 10
