"""Pages that exist in demonstration mode only."""

from django.conf import settings
from django.contrib.auth import login
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from accounts.access import public
from common.mail.folder import latest_messages
from common.web.downloads import download
from demo.ledgers import sample_ledger
from demo.sign_in import people
from demo.stage import address_of
from demo.tour import SAMPLE_NAME, check_sample


@public
@require_POST
def sign_in(request: HttpRequest) -> HttpResponse:
    _require_demonstration()
    person = get_object_or_404(people(), email=address_of(request.POST.get("person", "")))
    login(request, person, "demo.sign_in.DemonstrationBackend")
    onward = request.POST.get("next", "")
    is_ours = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None)
    return redirect(onward if is_ours else "work")


@public
@require_POST
def try_sample(request: HttpRequest) -> HttpResponse:
    """Sign in as the filer, upload the sample ledger, and show what the audit finds in it."""
    _require_demonstration()
    filer = get_object_or_404(people(), email=address_of("filer"))
    draft = check_sample(filer)
    login(request, filer, "demo.sign_in.DemonstrationBackend")
    return redirect(draft.url("precheck"))


@public
def guide(request: HttpRequest) -> HttpResponse:
    _require_demonstration()
    return render(request, "demo/guide.html")


@public
def mailbox(request: HttpRequest) -> HttpResponse:
    _require_demonstration()
    mail = [(message, message.get_content()) for message in latest_messages(50)]
    return render(request, "demo/mailbox.html", {"mail": mail})


@public
def ledger(request: HttpRequest) -> FileResponse:
    _require_demonstration()
    return download(sample_ledger(), SAMPLE_NAME, "text/csv")


def _require_demonstration() -> None:
    if not settings.DEMONSTRATION:
        raise Http404
