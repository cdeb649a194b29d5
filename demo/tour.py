"""The home page's tour of one audit from ledger to order, and the sample ledger's upload."""

from dataclasses import dataclass

from django.db import transaction

from accounts.models import User, Utility
from accounts.roles import PUBLIC
from audits.models import Recalculation, Report
from audits.prechecks import start_precheck
from audits.progress import Progress
from audits.statements import Statement
from common.web.uploads import Upload
from demo.ledgers import sample_ledger
from dockets.models import Docket, Document
from filings.aca.acts import upload_ledger
from filings.aca.models import LedgerUpload
from orders.models import Order

SAMPLE_NAME = "navitas-2018-constructed.csv"
_DOCKET = "16-00025"


@dataclass(frozen=True)
class Tour:
    docket: Docket
    ledger: Document
    run: Recalculation
    findings: list[Statement]
    order: Order


def find_tour() -> Tour | None:
    """Read the tour from the record, or return None if a visitor has sealed its documents."""
    report = Report.objects.filter(
        current_for__docket__commission__slug="tn",
        current_for__docket__number=_DOCKET,
        run__in=Recalculation.objects.visible_to(PUBLIC),
    ).first()
    orders = Order.objects.visible_to(PUBLIC)
    if not report or not (order := orders.filter(matter__report=report).first()):
        return None
    findings = [item.statement for item in Progress(report.audit).items_of(report)]
    return Tour(report.audit.docket, report.run.filing.document, report.run, findings, order)


def check_sample(filer: User) -> LedgerUpload:
    """Upload the sample ledger as a draft, unless it is one already, and run the audit's tests."""
    utility = Utility.objects.get(commission__slug="tn", slug="navitas")
    drafts = utility.ledger_uploads.filter(filing=None, enclosures__filename=SAMPLE_NAME)
    draft = drafts.first() or upload_ledger(utility, Upload(SAMPLE_NAME, sample_ledger()), by=filer)
    with transaction.atomic():
        start_precheck(draft, by=filer)
    return draft
