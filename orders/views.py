"""A matter's page, and the acts that decide it."""

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from accounts.roles import holders
from audits.progress import Progress
from audits.summaries import Summary
from common.pdf.rendering import PDF, render_pdf
from common.web.downloads import download
from common.web.forms import form_for, refusals_on
from dockets.service_lists import recipients_of
from dockets.views.record import find_docket
from orders.forms import PanelForm, VoteForm
from orders.issuing import issue_order
from orders.links import DELIBERATING, may_open
from orders.models import Matter, Order
from orders.order_text import order_html, ordering_paragraphs
from orders.panels import assign_panel, cast_vote
from orders.tally import Tally


@public
def matter_page(request: HttpRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    return _matter_page(request, _find(request, commission, number, pk), VoteForm())


@for_roles(Role.COMMISSIONER)
@require_POST
def vote(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter, form = _find(request, commission, number, pk), VoteForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            cast_vote(matter, **form.cleaned_data, by=request.user)
            messages.success(request, "Your vote is recorded.")
            return redirect(matter)
    return _matter_page(request, matter, form)


@for_roles(Role.CLERK)
def assign(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter, sitting = _find(request, commission, number, pk), holders(commission, Role.COMMISSIONER)
    size = commission.profile.panel.size
    initial = {
        "conference_on": commission.today(),
        "commissioners": sitting if len(sitting) == size else [],
    }
    form = form_for(request, PanelForm, commission=commission, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            assign_panel(matter, **form.cleaned_data, by=request.user)
            messages.success(request, "The panel is assigned.")
            return redirect(matter)
    context = {"form": form, "docket": matter.docket, "matter": matter, "size": size}
    return render(request, "orders/assign_panel.html", context | {"too_few": len(sitting) < size})


@for_roles(Role.CLERK)
@require_POST
def issue(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = _find(request, commission, number, pk)
    issue_order(matter, by=request.user)
    messages.success(request, "The order is issued, and is being served.")
    return redirect(matter.docket)


@for_roles(*DELIBERATING)
def preview(request: SignedInRequest, commission: Commission, number: str, pk: int) -> FileResponse:
    matter = _find(request, commission, number, pk)
    html = order_html(matter, recipients_of(matter.docket), attested_by=None)
    return download(render_pdf(html), f"{number}-draft-order.pdf", PDF)


def _find(request: HttpRequest, commission: Commission, number: str, pk: int) -> Matter:
    matter = get_object_or_404(find_docket(commission, number).matters, pk=pk)
    if not may_open(matter, request.user):
        raise Http404
    return matter


def _matter_page(request: HttpRequest, matter: Matter, form: VoteForm) -> HttpResponse:
    report, panel, today = matter.report, matter.current_panel(), matter.docket.commission.today()
    tally, order = Tally(panel) if panel else None, Order.objects.filter(matter=matter).first()
    seated = bool(tally and any(seat.commissioner_id == request.user.pk for seat in tally.waiting))
    context = {
        "docket": matter.docket,
        "matter": matter,
        "run": report.run,
        "summary": Summary(report.run.result),
        "items": Progress(report.audit).items_as_sent(report.run),
        "paragraphs": order.directives.all() if order else ordering_paragraphs(matter, today),
        "recipients": recipients_of(matter.docket),
        "tally": tally,
        "order": order,
        "form": form,
        "may_vote": seated and panel and panel.conference.held_on <= today,
        "seated": seated,
    }
    return render(request, "orders/matter.html", context)
