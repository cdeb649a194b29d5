"""The clerk's page for withholding words, which shows the effect before anything changes."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role
from common.web.forms import form_for, refusals_on
from dockets.views.record import find_entry
from dockets.withholding.acts import withhold_words
from dockets.withholding.forms import WithholdingForm
from dockets.withholding.notices import require_reason
from dockets.withholding.plan import Plan, typed_text
from dockets.withholding.suspects import search_suspect_documents


@for_roles(Role.CLERK)
def withhold(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    found, form = find_entry(commission, number, entry), form_for(request, WithholdingForm)
    typed = typed_text(found)
    if not typed:
        del form.fields["whole_text"]
    context = {"form": form, "docket": found.docket, "entry": found, "typed": typed}
    if form.is_valid():
        data = form.cleaned_data
        with refusals_on(form):
            if "confirm" in request.POST:
                withhold_words(found, **data, by=request.user)
                messages.success(request, "The text has been redacted.")
                return redirect(found)
            read = search_suspect_documents(found.docket, data["passages"])
            plan = Plan(found, data["passages"], data.get("whole_text", False), read)
            require_reason(data["reason"], plan.mask)
            if "revise" not in request.POST:
                return render(
                    request, "dockets/clerk/check_withholding.html", context | {"plan": plan}
                )
    return render(request, "dockets/clerk/withhold.html", context)
