"""A matter's page, and the pages for assigning its panel, voting and issuing its order."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles, public
from accounts.models import Commission, Role
from accounts.roles import holders, holds
from common.refusals import Refused
from common.web.forms import form_for, refusals_on
from dockets.sealing import open_sources
from dockets.service_lists import recipients_of
from dockets.views.record import find_docket
from filings.rates.models import SEE_CHECKS
from orders import panels, voting
from orders.agendas import panels_at
from orders.authority import ISSUERS
from orders.forms.deciding import OpinionForm, PanelForm, RollCallForm, VoteForm
from orders.issuing import issue_order
from orders.kinds import kind_of
from orders.lateness import late_hearings
from orders.models import DELIBERATING, DRAFTING, Matter, Order, Vote
from orders.proposed_orders import enter_proposed_order
from orders.sources import briefed_documents, order_documents
from orders.standing import progress, sent_back
from orders.tally import Tally
from orders.wording import Wording


def find_matter(request: HttpRequest, commission: Commission, number: str, pk: int) -> Matter:
    matters = find_docket(commission, number).matters.visible_to(request.user)
    return get_object_or_404(matters, pk=pk)


def find_draft(request: HttpRequest, commission: Commission, number: str, pk: int) -> Matter:
    matters = find_docket(commission, number).matters.with_drafts_for(request.user)
    return get_object_or_404(matters, pk=pk)


def render_for(request: HttpRequest, template: str, matter: Matter, **more: object) -> HttpResponse:
    return render(request, template, {"docket": matter.docket, "matter": matter, **more})


@public
def matter_page(request: HttpRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_matter(request, commission, number, pk)
    if not open_sources(order_documents(matter), request.user):
        return redirect(matter.order.entry)  # That page says that the order is sealed.
    return _matter_page(request, matter, VoteForm(initial={"version": matter.draft.version}))


@for_roles(Role.COMMISSIONER)
@require_POST
def vote(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter, form = find_matter(request, commission, number, pk), VoteForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            voting.cast_vote(matter, **form.cleaned_data, by=request.user)
            messages.success(request, "Your vote is recorded.")
            return redirect(matter)
    matter.refresh_from_db()
    form.data = {**request.POST.dict(), "version": matter.draft.version}  # The one now shown.
    return _matter_page(request, matter, form)


@for_roles(Role.COMMISSIONER)
def opinion(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_matter(request, commission, number, pk)
    own = _own_vote(request, Tally.of(matter))
    form = form_for(request, OpinionForm, initial={"opinion": own and own.opinion})
    if form.is_valid():
        with refusals_on(form):
            voting.add_opinion(matter, **form.cleaned_data, by=request.user)
            messages.success(request, "Your opinion is saved.")
            return redirect(matter)
    return render_for(request, "orders/opinion.html", matter, form=form)


@for_roles(Role.CLERK)
def roll_call(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter = find_matter(request, commission, number, pk)
    if not (tally := Tally.of(matter)):
        raise Refused("Assign a panel first.")
    day = max(tally.panel.conference.held_on, commission.profile.day_of(matter.draft.saved_at))
    initial = {"version": matter.draft.version, "taken_on": day}
    form = form_for(request, RollCallForm, tally=tally, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            taken_on, version = form.cleaned_data["taken_on"], form.cleaned_data["version"]
            by = request.user
            voting.record_votes(matter, form.choices, taken_on=taken_on, version=version, by=by)
            messages.success(request, "The votes are recorded.")
            return redirect(matter)
    return render_for(request, "orders/roll_call.html", matter, form=form, tally=tally)


@for_roles(Role.CLERK)
def assign(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_matter(request, commission, number, pk)
    in_office, size = holders(commission, Role.COMMISSIONER), panels.seats_to_fill(commission)
    last = matter.panels.order_by("pk").last()
    before = [seat.commissioner_id for seat in last.seats.all()] if last else []
    initial: dict[str, object] = {"commissioners": in_office if len(in_office) == size else before}
    if day := request.GET.get("on"):
        initial["conference_on"] = day
    form = form_for(request, PanelForm, commission=commission, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            panels.assign_panel(matter, **form.cleaned_data, by=request.user)
            messages.success(request, "The panel is assigned.")
            return redirect(matter)
    too_few = len(in_office) < size
    return render_for(
        request, "orders/assign_panel.html", matter, form=form, size=size, too_few=too_few
    )


@for_roles(Role.CLERK)
@require_POST
def take_off(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter = find_matter(request, commission, number, pk)
    back = matter.panel.conference if matter.panel else matter
    panels.take_off_agenda(matter, by=request.user)
    messages.success(request, f"The matter in docket {number} has been removed from the agenda.")
    return redirect(back)


@for_roles(*ISSUERS)
@require_POST
def issue(request: SignedInRequest, commission: Commission, number: str, pk: int) -> HttpResponse:
    matter = find_matter(request, commission, number, pk)
    order = issue_order(matter, by=request.user)
    messages.success(request, f"{order} has been issued and is being served.")
    return redirect(matter.docket)


@for_roles(Role.HEARING_OFFICER)
@require_POST
def enter_proposal(
    request: SignedInRequest, commission: Commission, number: str, pk: int
) -> HttpResponse:
    matter = find_draft(request, commission, number, pk)
    enter_proposed_order(matter, by=request.user)
    messages.success(request, "The proposed order has been entered and is being served.")
    return redirect(matter.docket)


def _own_vote(request: HttpRequest, tally: Tally | None) -> Vote | None:
    lines = tally.lines if tally else []
    return next((vote for seat, vote in lines if seat.commissioner_id == request.user.pk), None)


def _matter_page(request: HttpRequest, matter: Matter, form: VoteForm) -> HttpResponse:
    kind, tally = kind_of(matter), Tally.of(matter)
    commission, order = kind.commission, Order.objects.filter(matter=matter).first()
    context = {
        "kind": kind,
        "tally": tally,
        "order": order,
        "progress": progress(matter, tally, order),
        "bill_changes": kind.bill_changes,
        "may_see_checks": holds(request.user, commission, *SEE_CHECKS),
        "on_paper": False,
        **kind.brief_context(),
    }
    if not open_sources(briefed_documents(matter), request.user):
        context |= {"brief_is_sealed": True, "bill_changes": ()}
    if order:
        directives = order.directives.select_related("deadline__docket__commission")
        context |= {
            "directives": directives.prefetch_related("steps"),
            "documents": order.entry.documents.visible_to(request.user),
            "references": order.references.select_related("earlier__entry__docket__commission"),
            "sequels": order.sequels.select_related("order__entry__docket__commission"),
        }
    elif not matter.withdrawn:
        seated = tally and any(seat.commissioner_id == request.user.pk for seat in tally.waiting)
        context |= {
            "pending": True,
            "wording": Wording(kind, matter.draft.words, commission.today()),
            "recipients": recipients_of(matter.docket),
            "late": [
                each for each in late_hearings(commission) if each.deadline == matter.deadline
            ],
            "may_edit": matter.with_officer or holds(request.user, commission, *DRAFTING),
            "sent_back": tally and sent_back(matter, tally) and not tally.complete,
            "voting_open": tally and tally.panel.conference.held_on <= commission.today(),
            "seated": seated,
            "own_vote": _own_vote(request, tally),
            "form": form,
        }
    if tally and holds(request.user, commission, *DELIBERATING):
        later = [p for p in panels_at(tally.panel.conference) if p.position > tally.panel.position]
        context["next_matter"] = later[0].matter if later else None
    return render_for(request, "orders/matter.html", matter, **context)
