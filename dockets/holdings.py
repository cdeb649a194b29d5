"""The filings, service-list places, sealed access and tasks of a person who is being removed."""

from collections.abc import Iterator
from functools import partial

from django.db.models import Q, QuerySet

from accounts.history import record
from accounts.holdings import Holding, keeps_role
from accounts.models import Appointment, Role, User
from accounts.roles import holds
from dockets.entries import lock
from dockets.models import Admission, Contact, Docket, Method, Representative, Submission, Task
from dockets.service_lists import list_contact, unlist_contact


def filings_held(appointment: Appointment) -> Iterator[Holding]:
    """List a filer's filings for the utility, or the paper filings that a clerk is entering."""
    own = Submission.objects.filter(author=appointment.user, commission=appointment.commission)
    if appointment.utility:
        own = own.filter(on_behalf_of=appointment.utility, on_paper=False)
    elif appointment.role == Role.CLERK:
        own = own.filter(on_paper=True, state=Submission.State.DRAFT)
    else:
        return
    for each in own.filter(state__in=(Submission.State.DRAFT, Submission.State.SENT)):
        # Until the clerk accepts it, a filing's title is not for an administrator to read.
        title = f"{each.get_kind_display()} in {each.docket or 'a new docket'}"
        if each.is_draft:
            yield Holding("Draft filings", title, partial(_pass_draft, each))
        else:
            note = "These will remain under review, and the successor will receive the decision."
            yield Holding("Filings under review", title, partial(_redirect, each), note=note)


def places_held(appointment: Appointment) -> Iterator[Holding]:
    """List the person's places on service lists, and their admissions to sealed documents."""
    utility, user = appointment.utility, appointment.user
    if not utility and keeps_role(appointment, *Role):
        return
    dockets = _dockets_concerned(appointment)
    listed = Contact.objects.filter(email__iexact=user.email, method=Method.EMAIL)
    standing = Q(utility=utility) if utility else Q(utility__commission=appointment.commission)
    own_names = (utility.name, utility.short_name) if utility else ()
    elsewhere = Q(docket__commission=appointment.commission, organization__in=own_names)
    note = "This person will be removed from each list, and any successor will be added."
    for contact in listed.filter(Q(docket__in=dockets) | standing | elsewhere):
        docket = contact.docket
        yield Holding(
            "Places on service lists",
            f"{docket}: {docket.caption}" if docket else f"Standing list of {contact.utility}",
            partial(_pass_place, contact),
            docket.get_absolute_url() if docket else "",
            note=note,
            for_administrator=bool(docket) and contact.organization not in own_names,
        )
    for admission in Admission.objects.filter(user=user, docket__in=dockets):
        yield Holding(
            "Access to sealed documents",
            f"{admission.docket}: {admission.docket.caption}",
            partial(_end_admission, admission),
            admission.docket.get_absolute_url(),
            passes=False,
            note="This access will end. A protective order must admit the successor separately.",
            for_administrator=True,
        )


def tasks_held(appointment: Appointment) -> Iterator[Holding]:
    """List the person's tasks. Most are also reassigned with their audit or panel seat."""
    tasks = Task.objects.filter(assignee=appointment.user, commission=appointment.commission)
    kept = appointment.user.appointments.filter(commission=appointment.commission)
    still_theirs = tasks.filter(role__in=kept.exclude(pk=appointment.pk).values("role"))
    own = tasks.filter(role=appointment.role, utility=appointment.utility)
    for task in own.exclude(key__in=still_theirs.values("key")).select_related("docket"):
        title = f"{task.docket}: {task.title}" if task.docket else task.title
        note = "These will be reassigned with the related work."
        yield Holding("Tasks", title, partial(_pass_task, task), note=note)


def _dockets_concerned(appointment: Appointment) -> QuerySet[Docket]:
    """Select the dockets affected, except those in which the person represents another party."""
    dockets = appointment.commission.dockets.all()
    if not (utility := appointment.utility):
        return dockets
    acting = Representative.objects.filter(user=appointment.user)
    for_others = acting.exclude(party__entry__utility=utility).values("party__docket")
    joined = Q(parties__entry__utility=utility)
    return dockets.filter(Q(utility=utility) | joined).exclude(pk__in=for_others)


def _pass_draft(draft: Submission, successor: User | None, by: User) -> None:
    if successor:
        Submission.objects.filter(pk=draft.pk, state=draft.state).update(author=successor)


def _redirect(filing: Submission, successor: User | None, by: User) -> None:
    Submission.objects.filter(pk=filing.pk).update(email=successor.email if successor else "")


def _pass_place(contact: Contact, successor: User | None, by: User) -> None:
    owner = contact.docket or contact.utility
    assert owner
    if contact.docket:
        lock(contact.docket)
    unlist_contact(owner, contact, by)
    if successor and not owner.contacts.filter(email__iexact=successor.email, method=Method.EMAIL):
        new = Contact(name=successor.name, organization=contact.organization, email=successor.email)
        list_contact(owner, new, by)


def _end_admission(admission: Admission, successor: User | None, by: User) -> None:
    lock(admission.docket)
    record(admission.docket, by, "reader.removed", f"Revoked the access of {admission.user}")
    Admission.objects.filter(pk=admission.pk).delete()


def _pass_task(task: Task, successor: User | None, by: User) -> None:
    left = Task.objects.filter(key=task.key, assignee=task.assignee_id)
    roles = map(Role, left.values_list("role", flat=True))
    left.update(
        assignee=successor if successor and holds(successor, task.commission, *roles) else None
    )
