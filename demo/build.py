"""The whole demonstration."""

from datetime import UTC, datetime

from django.db import transaction

from common import clock
from common.jobs.queue import run_due
from demo import decisions, rate_filings
from demo.stage import Stage
from demo.tennessee import published, waiting

BEGINNING = datetime(2007, 1, 2, 16, tzinfo=UTC)


@transaction.atomic
def build_demonstration() -> None:
    """One transaction, so that a load which is interrupted leaves the site empty."""
    with clock.as_of(BEGINNING):
        tennessee = Stage.set_up("tn")
        run_due()
    published.replay(tennessee)
    waiting.leave_work_waiting(tennessee)
    stages = {"tn": tennessee}
    rate_filings.build(stages)
    decisions.build(stages)
    run_due()
