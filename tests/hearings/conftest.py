"""A rate case that was filed on Monday, January 4, 2027, with a hearing officer assigned."""

from datetime import date, time

import pytest

from accounts.models import Role
from accounts.people import appoint
from common import clock
from dockets.filing.drafts import Details, add_files, start_draft
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_filing
from dockets.hearings.officers import assign_officer
from tests.dockets.papers import citizen, received
from tests.orders.acts import form_data
from tests.world import post, visitor


def on(day):
    return clock.as_of(clock.instant_at(date.fromisoformat(day), time(10), "America/Chicago"))


class RateCase:
    def __init__(self, world):
        self.world, self.docket, self.advocate = world, None, citizen("Ada Advocate")
        self.officer, self.colleague = map(self._appoint, ("Hollis Vane", "Juno Park"))
        self.docket = self.file(world.filer, "application", case_type="rate_case").docket
        assign_officer(self.docket, officer=self.officer, by=world.clerk)

    def _appoint(self, name):
        email, world = f"{name.split()[0].lower()}@trueup.example", self.world
        role, by = Role.HEARING_OFFICER, world.administrator
        return appoint(world.commission, name=name, email=email, role=role, by=by).user

    def file(self, author, kind, title="A paper", **more):
        world = self.world
        utility = world.utility if author == world.filer else None
        details = Details(kind, title, "" if utility else author.name, utility, **more)
        draft = start_draft(world.commission, self.docket, details, by=author)
        number = self.docket.entries.count() if self.docket else 0
        add_files(draft, [received(f"The words of paper {number}.")], by=author)
        send_filing(draft, by=author)
        return accept_filing(draft, by=world.clerk)

    def submit(self, user, url, changes=()):
        """Open a form, change some of its fields, and send it."""
        return post(user, url, form_data(visitor(user).get(url)) | dict(changes))

    def rule(self, kind, changes):
        """Draft a ruling on the officer's page, and sign it."""
        page = self.submit(self.officer, self.docket.url("propose-order", kind), changes)
        assert "matter" in page.context, page.context["form"].errors
        matter = page.context["matter"]
        post(self.officer, matter.url("issue-order"))
        return type(matter).objects.get(pk=matter.pk).order

    def set_schedule(self):
        return self.rule("schedule", {"new5-hour": "09:00", "new5-place": "Hearing Room A"})

    @property
    def summary(self):
        self.docket.refresh_from_db()
        return self.docket.standing


@pytest.fixture
def case(world, blank_papers):
    with on("2027-01-04"):
        yield RateCase(world)
