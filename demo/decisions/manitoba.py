"""Order 98/16, on its real date. The panel and its votes are constructed."""

from datetime import date

from demo.stage import Stage
from orders.directives import rule_on_compliance
from orders.issuing import issue_order
from orders.kinds.interim import Interim
from orders.models import Matter, Order, Vote
from orders.numbering import continue_order_numbers
from orders.panels import assign_panel
from orders.voting import cast_vote

ISSUED_ON = date(2016, 7, 27)


def issue_interim_order(stage: Stage) -> Order:
    commission, clerk = stage.commission, stage.clerk
    matter = Matter.objects.pending().get(docket__commission=commission, kind=Interim.key)
    with stage.on(ISSUED_ON):
        continue_order_numbers(commission, serial=98, by=clerk)
        assign_panel(matter, commissioners=stage.commissioners, conference_on=ISSUED_ON, by=clerk)
        for member in stage.commissioners:
            cast_vote(matter, choice=Vote.Choice.CONCUR, by=member)
        order = issue_order(matter, by=clerk)
    with stage.on(date(2016, 8, 15)):
        for directive in order.directives.outstanding():
            note = "The notice was mailed with the August bills (constructed)."
            rule_on_compliance(directive, complies=True, note=note, by=stage.auditor)
    return order
