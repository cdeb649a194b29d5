"""The pages that list orders' directives and record compliance with them."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import public
from accounts.models import Commission, User
from accounts.roles import AUDIT_STAFF, files_for, holds
from common.web.forms import form_for, refusals_on
from common.web.paging import page_of
from dockets.sealing import require_sources
from orders.directives import file_compliance, overdue_directives, rule_on_compliance
from orders.forms.following import ComplianceForm, RulingForm
from orders.kinds.audit_text import QUARTERLY
from orders.models import Directive
from orders.ordered_tariffs import drafted_for
from orders.sources import order_documents
from orders.views.matters import find_matter, render_for
from orders.words import Owner


@public
def outstanding(
    request: HttpRequest, commission: Commission, utility: str | None = None
) -> HttpResponse:
    concerned = get_object_or_404(commission.utilities, slug=utility) if utility else None
    within = {"order__entry__docket__utility": concerned} if concerned else {}
    directives = (
        Directive.objects.visible_to(request.user)
        .outstanding()
        .filter(order__commission=commission, **within)
        .select_related("order__entry__docket__commission", "order__entry__docket__utility")
        .select_related("deadline__docket__commission")
        .prefetch_related("steps")
        .order_by(F("deadline__due").asc(nulls_last=True), "-order_id", "number")
    )
    overdue = overdue_directives(commission, commission.today()).visible_to(request.user)
    context = {
        "utility": concerned,
        "directives": page_of(request, directives),
        "overdue": overdue.filter(**within).count(),
    }
    return render(request, "orders/directives.html", context)


@public
def directive_page(
    request: HttpRequest, commission: Commission, number: str, pk: int, paragraph: int
) -> HttpResponse:
    """Show a directive, with the utility's compliance form or staff's determination form."""
    matter, user = find_matter(request, commission, number, pk), request.user
    require_sources(order_documents(matter), user)
    directive = get_object_or_404(Directive, order__matter=matter, number=paragraph)
    utility = matter.docket.utility if directive.owner == Owner.UTILITY else None
    form: ComplianceForm | RulingForm | None = None
    is_filer = bool(utility and files_for(user, utility))
    if is_filer:
        form = form_for(request, ComplianceForm)
    elif directive.owner and holds(user, commission, *AUDIT_STAFF):
        form = form_for(request, RulingForm, filed=directive.with_staff)
    elif request.method == "POST":
        raise PermissionDenied("Only the utility's filers and the audit staff can do this.")
    if form and form.is_valid():
        assert isinstance(user, User)
        with refusals_on(form):
            if is_filer:
                file_compliance(directive, **form.cleaned_data, by=user)
            else:
                rule_on_compliance(directive, **form.cleaned_data, by=user)
            messages.success(
                request,
                "The statement has been filed." if is_filer else "Your determination is recorded.",
            )
            return redirect(directive)
    context = {
        "directive": directive,
        "form": form,
        "is_filer": is_filer,
        "steps": directive.steps.select_related("entry__docket__commission"),
        "drafted": drafted_for(directive) if is_filer else None,
        "quarterly": directive.effect == QUARTERLY,
    }
    return render_for(request, "orders/directive.html", matter, **context)
