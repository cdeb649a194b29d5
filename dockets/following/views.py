"""Confirming an address."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission
from dockets.confirmations import confirm
from dockets.models import Confirmation


@public
def confirmation_page(request: HttpRequest, commission: Commission, key: UUID) -> HttpResponse:
    """Opening the link does nothing by itself, since mail scanners open links too."""
    confirmation = get_object_or_404(Confirmation, commission=commission, key=key)
    if request.method == "POST":
        confirm(confirmation)
        return redirect(confirmation)
    return render(request, "dockets/following/confirm.html", {"confirmation": confirmation})
