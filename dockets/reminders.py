"""Reminding people of a deadline as it nears."""

from datetime import timedelta

from django.db.models import Q

from accounts.models import Commission, Role
from accounts.roles import AUDIT_STAFF, holders
from common.mail.sending import queue_mail
from dockets.hearings.officers import officer_of
from dockets.models import Deadline, Docket, Method, Task
from dockets.participants import representatives_of
from dockets.service_lists import recipients_of


def send_reminders(commission: Commission) -> None:
    """E-mail the reminders due today, and any that were missed while the site was down."""
    today, steps = commission.today(), commission.profile.days.reminders
    nearing = Deadline.objects.filter(
        docket__commission=commission,
        met_on=None,
        withdrawn=False,
        due__range=(today, today + timedelta(days=max(steps, default=-1))),
    ).exclude(docket__status=Docket.Status.CLOSED)
    for deadline in nearing.without_spent_dates(today).select_related("docket__commission"):
        step = min(days for days in steps if days >= deadline.days_left)
        if deadline.reminders.get_or_create(due=deadline.due, days_before=step)[1]:
            for email in sorted(_concerned(deadline)):
                context = {"deadline": deadline, "docket": deadline.docket}
                queue_mail(email, "dockets/mail/reminder.txt", context)


def _concerned(deadline: Deadline) -> set[str]:
    """Find the addresses to remind. A clerk's deadline goes to the whole service list."""
    commission, emails = deadline.docket.commission, set()
    # Staff are reminded of a public deadline even while they wait, as with an audit's time limit.
    binding = Q(awaited=False) | Q(deadline__public=True, role__in=AUDIT_STAFF)
    for task in Task.objects.filter(binding, deadline=deadline):
        if task.party:
            people = representatives_of(task.party)
        else:
            people = holders(commission, Role(task.role), utility=task.utility)
        emails |= {each.email for each in people if task.assignee_id in (None, each.pk)}
    if deadline.kept_by_clerk:
        emails |= {each.email for each in holders(commission, Role.CLERK)}
        emails |= {officer.email} if (officer := officer_of(deadline.docket)) else set()
        emails |= {c.email for c in recipients_of(deadline.docket) if c.method == Method.EMAIL}
    return emails
