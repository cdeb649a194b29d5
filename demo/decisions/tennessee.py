"""Tennessee's conferences and its directives' compliance history, all of them constructed."""

from datetime import date, time, timedelta

from demo.stage import Stage
from orders.conferences import reschedule_conference, schedule_conference
from orders.directives import rule_on_compliance
from orders.kinds.audit_text import QUARTERLY
from orders.models import ConferencePaper, Directive
from orders.publishing import publish

_HOUR, _PLACE = time(10), "the hearing room"


def follow_up(stage: Stage) -> None:
    """Close the old directives, publish agendas and minutes, and schedule the next conference."""
    commission, clerk, today = stage.commission, stage.clerk, stage.commission.today()
    timed = Directive.objects.outstanding().filter(order__commission=commission)
    for directive in timed.exclude(deadline=None):
        with stage.on(directive.order.entry.filed_on + timedelta(days=10)):
            note = "The tariff was filed on paper, with the ordered factors (constructed)."
            rule_on_compliance(directive, complies=True, note=note, by=stage.auditor)

    # The published record ends in 2018, and the manager has stopped requiring these reports.
    with stage.on(date(2018, 12, 3)):
        for directive in timed.filter(effect=QUARTERLY):
            note = "Staff released the company from these reports (constructed)."
            rule_on_compliance(directive, complies=True, note=note, by=stage.manager)

    *_, last, coming = commission.conferences.filter(held_on__lte=today)
    for conference in (last, coming):
        with stage.on(conference.held_on - timedelta(days=5)):
            day = conference.held_on
            reschedule_conference(conference, held_on=day, starts_at=_HOUR, place=_PLACE, by=clerk)
            publish(conference, ConferencePaper.Kind.AGENDA, by=clerk)
    with stage.on(last.held_on + timedelta(days=1)):
        publish(last, ConferencePaper.Kind.MINUTES, by=clerk)
    day = commission.profile.calendar.business_day_from(today + timedelta(days=28))
    schedule_conference(commission, held_on=day, starts_at=_HOUR, place=_PLACE, by=clerk)
