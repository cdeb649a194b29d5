"""The public pages: a commission's mechanisms and methods, and each method's formulas."""

from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import holds
from common.web.downloads import download
from filings.rates.defined.choices import Choice, choice_key, choices_for
from filings.rates.defined.descriptions import Described, described_mechanisms
from filings.rates.defined.models import RATE_STAFF, MethodDraft, versions_of
from filings.rates.defined.views.finding import find_version
from ratemaking.methods.library import definition_text, definitions, methods

TOML = "application/toml"


@public
def listing(request: HttpRequest, commission: Commission) -> HttpResponse:
    choices = choices_for(commission)
    drafts = MethodDraft.objects.visible_to(request.user).filter(commission=commission)
    context = {
        "mechanisms": described_mechanisms(commission, choices),
        "own": [each for each in choices.values() if each.version],
        "library": [each for each in choices.values() if not each.version],
        "drafts": drafts.select_related("commission", "follows"),
        "is_staff": holds(request.user, commission, *RATE_STAFF),
    }
    return render(request, "filings/rates/defined/list.html", context)


@public
def defined_method(
    request: HttpRequest, commission: Commission, key: str, number: int | None = None
) -> HttpResponse:
    version = find_version(commission, key, number)
    versions = list(versions_of(commission, key))
    context = {
        "version": version,
        "versions": versions,
        "successor": next((each for each in versions if each.number > version.number), None),
        "shown": Described(version.method, version.definition),
    }
    return _method_page(request, commission, choice_key(key, defined=True), context)


@public
def library_method(request: HttpRequest, commission: Commission, key: str) -> HttpResponse:
    if key not in methods():
        raise Http404
    context = {"shown": Described(methods()[key], definitions().get(key))}
    return _method_page(request, commission, choice_key(key, defined=False), context)


@public
def version_file(
    request: HttpRequest, commission: Commission, key: str, number: int
) -> FileResponse:
    text = find_version(commission, key, number).text
    return download(text.encode(), f"{key}-{number}.toml", TOML)


@public
def library_file(request: HttpRequest, commission: Commission, key: str) -> FileResponse:
    if key not in definitions():
        raise Http404
    return download(definition_text(key).encode(), f"{key}.toml", TOML)


def _method_page(
    request: HttpRequest, commission: Commission, key: str, context: dict[str, Any]
) -> HttpResponse:
    choices: dict[str, Choice] = {key: choices_for(commission)[key]}
    context |= {
        "choice": key,
        "mechanisms": described_mechanisms(commission, choices),
        "is_staff": holds(request.user, commission, *RATE_STAFF),
    }
    return render(request, "filings/rates/defined/method.html", context)
