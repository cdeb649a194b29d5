"""The steps that build the demonstration, in order."""

from collections.abc import Callable
from datetime import UTC, datetime

from django.db import transaction

from common import clock
from common.jobs.queue import run_due
from demo import decisions, rate_filings, tennessee_tariffs
from demo.california import letters as california
from demo.electric import case as electric
from demo.new_york import book as new_york
from demo.new_york import rate_designs
from demo.offices import furnish_office
from demo.stage import Stage
from demo.tennessee import published, waiting

BEGINNING = datetime(2007, 1, 2, 16, tzinfo=UTC)


@transaction.atomic
def build_demonstration(report: Callable[[str, int], None] | None = None) -> None:
    """Build the demonstration in one transaction, so that an interrupted load leaves no data.

    `report` is called as each step begins, with its name and the approximate percentage done.
    """
    begin = report or (lambda step, percent: None)
    begin("Setting up four commissions", 10)
    with clock.as_of(BEGINNING):
        stages = {slug: Stage.set_up(slug) for slug in ("tn", "ca", "mb", "ny")}
        for stage in stages.values():
            furnish_office(stage)
        run_due()
    tennessee = stages["tn"]
    begin("Hearing an electric rate case", 12)
    electric.build(tennessee)
    begin("Auditing Tennessee's gas cost accounts", 18)
    published.replay(tennessee)
    waiting.leave_work_waiting(tennessee)
    begin("Loading the tariff books", 40)
    tennessee_tariffs.load_book(tennessee)
    tennessee_tariffs.conform_to_orders(tennessee)
    california.replay(stages["ca"])
    new_york.build(stages["ny"])
    begin("Calculating the rate filings", 60)
    rate_filings.build(stages)
    begin("Voting and issuing orders", 75)
    decisions.build(stages)
    rate_designs.build(stages["ny"])
    begin("Serving and indexing the documents", 90)
    run_due()
