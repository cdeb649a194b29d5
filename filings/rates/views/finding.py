"""Lookups of the filing or mechanism in an address, limited to what the viewer may see."""

from uuid import UUID

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.models import Commission
from accounts.profile.mechanisms import Mechanism
from common.refusals import Refused
from filings.rates.mechanisms import mechanism_of
from filings.rates.models import RateFiling


def find_filing(request: HttpRequest, commission: Commission, pk: UUID) -> RateFiling:
    filings = RateFiling.objects.visible_to(request.user).placed()
    return get_object_or_404(filings, utility__commission=commission, pk=pk)


def find_mechanism(commission: Commission, key: str) -> Mechanism:
    try:
        return mechanism_of(commission, key)
    except Refused:
        raise Http404 from None
