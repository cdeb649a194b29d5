"""The stages of an audit, from the filing of the account to the order on it."""

from audits.models import Audit, Report
from dockets.hooks import docket_has
from dockets.models import Docket
from dockets.timeline import Stage
from orders.models import Order


def audit_stages(docket: Docket) -> list[Stage]:
    """List an audit's stages. Staff's drafts and their dealings with the company are not shown."""
    if not docket_has(docket, Audit):
        return []
    deadline = Audit.objects.select_related("filing__deadline").get(docket=docket).filing.deadline
    reports = Report.objects.filter(current_for__docket=docket)
    orders = Order.objects.filter(matter__report__in=reports, entry__struck=False)
    reported_on = reports.values_list("entry__filed_on", flat=True).first()
    ordered_on = orders.values_list("entry__filed_on", flat=True).first()
    is_running = not (ordered_on or deadline.met_on) and deadline.due >= docket.commission.today()
    return [
        Stage("Account filed", True, docket.opened_on),
        Stage("Staff audit", bool(reported_on), reported_on, "Reported"),
        Stage("Review and vote", bool(ordered_on), deadline.due if is_running else None, "Due"),
        Stage("Order", bool(ordered_on), ordered_on, "Issued"),
    ]
