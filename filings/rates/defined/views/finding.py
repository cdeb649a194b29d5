"""Finding the draft or the version that an address names."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.models import Commission
from filings.rates.defined.models import MethodDraft, MethodVersion, versions_of


def find_draft(request: HttpRequest, commission: Commission, pk: int) -> MethodDraft:
    drafts = MethodDraft.objects.visible_to(request.user)
    return get_object_or_404(drafts, commission=commission, pk=pk)


def find_version(commission: Commission, key: str, number: int | None) -> MethodVersion:
    """Find a version by number. Without one, find the version in effect today, or the first."""
    versions = versions_of(commission, key)
    if number is not None:
        return get_object_or_404(versions, number=number)
    if version := versions.in_effect_on(commission.today()) or versions.first():
        return version
    raise Http404
