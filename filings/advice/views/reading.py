"""Lists of letters, and a letter's own page."""

from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from accounts.access import public
from accounts.models import Commission
from accounts.roles import files_for
from common.pdf.rendering import PDF
from common.web.paging import page_of
from dockets.models import Document
from dockets.sealing import open_sources
from filings.advice import checks
from filings.advice.conformed import as_conformed, conformed_sheets
from filings.advice.models import Letter, LetterQuerySet
from filings.advice.progress import standing_of
from filings.advice.protests import may_reopen_protests, protests_in, replies_in
from filings.advice.summary import summary_form
from filings.advice.supplements import differences_of
from filings.advice.suspending import may_suspend
from filings.advice.timings import deemed_on
from tariffs.prose import as_html


def find_letter(request: HttpRequest, commission: Commission, pk: UUID) -> Letter:
    return get_object_or_404(_letters(request, commission), pk=pk)


def about(letter: Letter, **more: Any) -> dict[str, Any]:
    """Build the context that every page about a letter needs."""
    return {"letter": letter, "utility": letter.utility, **more}


def contents_of(letter: Letter) -> dict[str, Any]:
    """Build the context for a letter's sheets, rate changes, summary form and conflicts."""
    sheets = checks.sheets_of(letter)
    undecided = letter.is_draft or letter.is_open
    changes = checks.typed_changes(letter, (standing := as_conformed(letter)) or sheets)
    return about(
        letter,
        sheets=sheets,
        text=as_html(letter.text),
        rate_changes=changes,
        is_conformed=bool(standing),
        differences=differences_of(letter),
        slips=letter.is_draft and checks.likely_slips(changes),
        summary=summary_form(letter, sheets),
        overlapping=undecided and checks.overlapping(letter, [each.sheet_id for each in sheets]),
        losses=undecided and checks.losses_of(letter),
    )


@public
def letter_list(request: HttpRequest, commission: Commission, slug: str = "") -> HttpResponse:
    if not commission.profile.tariffs:
        raise Http404
    letters, utility = _letters(request, commission), None
    if slug:
        utility = get_object_or_404(commission.utilities, slug=slug)
        letters = letters.filter(utility=utility)
    filed = letters.exclude(state=Letter.State.DRAFT)
    context = {
        "utility": utility,
        "drafts": letters.filter(state=Letter.State.DRAFT),
        "letters": page_of(request, filed.order_by("-amendment__filed_on", "-entry_id")),
        "files_for_it": utility and files_for(request.user, utility),
    }
    return render(request, "filings/advice/list.html", context)


@public
def letter_page(request: HttpRequest, commission: Commission, pk: UUID) -> HttpResponse:
    letter = find_letter(request, commission, pk)
    context = contents_of(letter)
    if letter.is_draft:
        context["obstacles"] = checks.obstacles(letter)
        return render(request, "filings/advice/draft.html", context)
    today, conformed = commission.today(), conformed_sheets(letter)
    supplement = _letters(request, commission).filter(supplements=letter).first()
    entries = [each for each in (letter.entry_id, letter.disposition_id) if each]
    documents = Document.objects.filter(entry__in=entries).marked_for(request.user)
    documents = documents.select_related("entry__docket__commission")
    package = Document.objects.filter(entry=letter.entry_id, media_type=PDF)
    if not open_sources(package, request.user):
        context |= {"text": "", "summary": None, "rate_changes": None, "letter_is_sealed": True}
    context |= {
        "documents": documents,
        "printing": set(entries) - {document.entry_id for document in documents},
        "standing": standing_of(letter),
        "conformed": conformed,
        "statuses": [(sheet, sheet.status_on(today)) for sheet in (*context["sheets"], *conformed)],
        "protests": protests_in(letter),
        "replies": replies_in(letter),
        "supplement": supplement,
        "deemed_on": deemed_on(letter),
        "may_reopen": may_reopen_protests(letter),
        "may_suspend": may_suspend(letter),
        "files_for_it": files_for(request.user, letter.utility),
    }
    return render(request, "filings/advice/letter.html", context)


def _letters(request: HttpRequest, commission: Commission) -> LetterQuerySet:
    letters = Letter.objects.visible_to(request.user).filter(utility__commission=commission)
    return letters.select_related("utility__commission", "amendment__docket__commission")
