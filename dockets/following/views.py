"""Following by e-mail or by feed, and confirming an address."""

from uuid import UUID

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt

from accounts.access import public
from accounts.models import Commission, Utility
from common.web.forms import YesNoField, form_for, refusals_on
from dockets.confirmations import awaiting_confirmation, confirm, limited
from dockets.following.feeds import ITEMS, Item, atom_response
from dockets.following.subscriptions import ask_to_follow, subject_of, unfollow
from dockets.listings import latest_entries, without_comments
from dockets.models import Confirmation, Docket, Entry
from dockets.search.forms import SearchForm
from dockets.views.record import find_docket


class FollowForm(forms.Form):
    email = forms.EmailField(label="Your e-mail address", max_length=254)
    daily = YesNoField(label="How often?", no="Immediately", yes="Once a day", initial="no")


@public
@limited
def follow_docket(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    return _follow(request, commission, docket, docket.url("docket-feed"))


@public
@limited
def follow_utility(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    return _follow(request, commission, utility, utility.url("utility-feed"))


@public
@limited
def follow_search(request: HttpRequest, commission: Commission) -> HttpResponse:
    search = SearchForm(request.GET)
    if not (search.is_valid() and search.query_string()):
        raise Http404
    return _follow(request, commission, search, f"{reverse('search-feed')}?{search.query_string()}")


@public
@csrf_exempt  # Mail programs post here for one-click unsubscribing. The key is the authority.
def stop_following(request: HttpRequest, commission: Commission, key: UUID) -> HttpResponse:
    subscription = commission.subscriptions.filter(key=key).first()
    if subscription and request.method == "POST":
        unfollow(subscription)
        subscription = None
    return render(request, "dockets/following/stop.html", {"subscription": subscription})


@public
def confirmation_page(request: HttpRequest, commission: Commission, key: UUID) -> HttpResponse:
    """Show the Confirm button. Only a POST confirms, since mail scanners also open links."""
    confirmation = get_object_or_404(Confirmation, commission=commission, key=key)
    if request.method == "POST":
        confirm(confirmation)
        return redirect(confirmation)
    return render(request, "dockets/following/confirm.html", {"confirmation": confirmation})


@public
def commission_feed(request: HttpRequest, commission: Commission) -> HttpResponse:
    return _feed(request, commission, latest_entries(commission, request.GET.get("kind", "")))


@public
def docket_feed(request: HttpRequest, commission: Commission, number: str) -> HttpResponse:
    docket = find_docket(commission, number)
    return _feed(request, docket, without_comments(docket.entries.order_by("-number")))


@public
def utility_feed(request: HttpRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    return _feed(request, utility, latest_entries(commission).filter(docket__utility=utility))


def _feed(
    request: HttpRequest, subject: Commission | Docket | Utility, entries: QuerySet[Entry]
) -> HttpResponse:
    items = map(Item.of_entry, entries[:ITEMS])
    return atom_response(request, str(subject), subject.get_absolute_url(), items)


def _follow(
    request: HttpRequest, commission: Commission, target: Docket | Utility | SearchForm, feed: str
) -> HttpResponse:
    form = form_for(request, FollowForm, initial={"email": getattr(request.user, "email", "")})
    if form.is_valid():
        with refusals_on(form):
            ask_to_follow(commission, target, **form.cleaned_data)
            return awaiting_confirmation(request, form.cleaned_data["email"])
    if isinstance(target, SearchForm):
        back = f"{reverse('search')}?{target.query_string()}"
    else:
        back = target.get_absolute_url()
    context = {"form": form, "subject": subject_of(target), "feed": feed, "back": back}
    return render(request, "dockets/following/follow.html", context)
