"""The calendar of conferences, and each one's agenda, packet and minutes."""

from datetime import timedelta

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from accounts.roles import holds
from common import clock
from common.pdf.rendering import PDF
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from dockets.calendars import Day, calendar_response
from dockets.hearings.calendar import hearing_as_day, hearings_since
from orders import conferences, publishing
from orders.agendas import agenda_of, minutes_of, panels_at
from orders.forms.deciding import ConferenceForm
from orders.lateness import late_hearings
from orders.models import DELIBERATING, Conference, ConferencePaper, Matter, Panel
from orders.standing import progress
from orders.tally import Tally

_FEED_REACHES_BACK = timedelta(days=366)


@public
def calendar(request: HttpRequest, commission: Commission) -> HttpResponse:
    today, scheduled = commission.today(), commission.conferences.prefetch_related("papers")
    past = scheduled.filter(held_on__lt=today, cancelled=False).order_by("-held_on")
    context: dict[str, object] = {
        "ahead": scheduled.filter(held_on__gte=today),
        "hearings": hearings_since(commission, today),
        "past": page_of(request, past, 20),
    }
    if holds(request.user, commission, *DELIBERATING):
        context |= {"late": late_hearings(commission), "unplaced": _unplaced(commission)}
    return render(request, "orders/calendar.html", context)


@public
def feed(request: HttpRequest, commission: Commission) -> HttpResponse:
    recent = commission.conferences.filter(held_on__gte=commission.today() - _FEED_REACHES_BACK)
    hearings = hearings_since(commission, commission.today() - _FEED_REACHES_BACK)
    days = [*map(_as_day, recent.prefetch_related("papers")), *map(hearing_as_day, hearings)]
    return calendar_response(f"Conferences and hearings of the {commission}", days)


@public
def conference_page(request: HttpRequest, commission: Commission, pk: int) -> HttpResponse:
    conference = get_object_or_404(commission.conferences.prefetch_related("papers"), pk=pk)
    context: dict[str, object] = {
        "conference": conference,
        "held": conference.held_on <= commission.today(),
    }
    if holds(request.user, commission, *DELIBERATING) and not conference.cancelled:
        panels, agenda, minutes = panels_at(conference), conference.agenda, conference.minutes
        live_minutes = minutes_of(conference)
        context |= {
            "inside": True,
            "rows": [
                _row(panel.matter, panel) for panel in {p.matter_id: p for p in panels}.values()
            ],
            "agenda_is_stale": not agenda or agenda.listing != agenda_of(conference, panels),
            "live_minutes": live_minutes,
            "minutes_are_stale": not minutes or minutes.listing != live_minutes,
            "late": [each for each in late_hearings(commission) if each.conference == conference],
            "unplaced": _unplaced(commission) if conference.held_on >= commission.today() else [],
        }
    return render(request, "orders/conference.html", context)


@public
def paper(request: HttpRequest, commission: Commission, pk: int, paper: int) -> FileResponse:
    found = get_object_or_404(_find(commission, pk).papers, pk=paper)
    return download(found.file.open(), f"{found.kind}-{found.conference.held_on}.pdf", PDF)


@for_roles(*DELIBERATING)
def packet(request: SignedInRequest, commission: Commission, pk: int) -> FileResponse:
    conference = _find(commission, pk)
    pdf = publishing.packet(conference, request.user)
    return download(pdf, f"packet-{conference.held_on}.pdf", PDF)


@for_roles(Role.CLERK)
def schedule(request: SignedInRequest, commission: Commission) -> HttpResponse:
    last = commission.conferences.exclude(place="").last()
    initial = {"starts_at": last.starts_at, "place": last.place} if last else {}
    form = form_for(request, ConferenceForm, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            made = conferences.schedule_conference(commission, **form.cleaned_data, by=request.user)
            messages.success(request, "The conference is on the public calendar.")
            return redirect(made)
    return render(request, "orders/schedule.html", {"form": form})


@for_roles(Role.CLERK)
def reschedule(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    conference = _find(commission, pk)
    form = form_for(request, ConferenceForm, initial=vars(conference))
    if form.is_valid():
        with refusals_on(form):
            conferences.reschedule_conference(conference, **form.cleaned_data, by=request.user)
            messages.success(request, "The public calendar shows the change.")
            return redirect(conference)
    return render(request, "orders/schedule.html", {"form": form, "conference": conference})


@for_roles(Role.CLERK)
@require_POST
def cancel(request: SignedInRequest, commission: Commission, pk: int) -> HttpResponse:
    conference = _find(commission, pk)
    conferences.cancel_conference(conference, by=request.user)
    messages.success(
        request, "The conference is canceled. Its matters must be set for another conference."
    )
    return redirect(conference)


@for_roles(Role.CLERK)
@require_POST
def move_up(request: SignedInRequest, commission: Commission, pk: int, matter: int) -> HttpResponse:
    conference = _find(commission, pk)
    found = get_object_or_404(Matter, pk=matter, docket__commission=commission)
    conferences.move_up(conference, found, by=request.user)
    return redirect(conference)


@for_roles(Role.CLERK)
@require_POST
def publish(request: SignedInRequest, commission: Commission, pk: int, kind: str) -> HttpResponse:
    if kind not in ConferencePaper.Kind.values:
        raise Http404
    conference = _find(commission, pk)
    publishing.publish(conference, ConferencePaper.Kind(kind), by=request.user)
    messages.success(
        request, f"The {kind} {'have' if kind == 'minutes' else 'has'} been published."
    )
    return redirect(conference)


def _find(commission: Commission, pk: int) -> Conference:
    return get_object_or_404(commission.conferences, pk=pk)


def _row(matter: Matter, panel: Panel) -> dict[str, object]:
    tally, current = Tally(panel, matter.latest_draft_id), matter.panel_id == panel.pk
    order = getattr(matter, "order", None)
    return {
        "matter": matter,
        "tally": tally,
        "movable": current and not tally.adopted,
        "progress": progress(matter, tally, order) if current else "Removed from this agenda.",
    }


def _unplaced(commission: Commission) -> list[Matter]:
    """Return the matters that need a conference: new ones, and those that a panel did not adopt."""
    pending = (
        Matter.objects.pending()
        .filter(with_officer=False)
        .filter(docket__commission=commission)
        .select_related("docket__commission", "docket__utility", "latest_draft", "panel")
        .prefetch_related("panel__seats__votes")
    )
    return [m for m in pending if not (t := Tally.of(m)) or (t.complete and not t.adopted)]


def _as_day(conference: Conference) -> Day:
    items = conference.agenda.listing.items if conference.agenda else ()
    lines = [f"{n}. Docket {item.docket}: {item.asked}" for n, item in enumerate(items, start=1)]
    profile, day, hour = conference.commission.profile, conference.held_on, conference.starts_at
    initials = profile.names_on(day).initials
    return Day(
        key=f"conference-{conference.pk}",
        on=day,
        starts=clock.instant_at(day, hour, profile.days.time_zone) if hour else None,
        place=conference.place,
        title=f"{'Canceled: ' * conference.cancelled}{initials} conference",
        description="\n".join([conference.when_and_where, *lines]),
        path=conference.get_absolute_url(),
    )
