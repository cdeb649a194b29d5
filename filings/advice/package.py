"""The PDF package of a letter, with its summary form, sheets, service list and workpapers."""

from collections.abc import Iterator

from django.conf import settings
from django.template.loader import render_to_string

from common import clock
from common.jobs.attempts import Attempt
from common.jobs.queue import job
from common.pdf.assembling import Part, assemble
from common.pdf.rendering import PDF, render_pdf
from dockets.entries import attach, attach_pdf
from dockets.models import Contact, Delivery
from dockets.service_lists import recipients_of
from filings.advice.checks import sheets_of, typed_changes
from filings.advice.models import Letter
from filings.advice.summary import particulars, summary_form, tier_and_effect
from filings.advice.supplements import differences_of
from tariffs.layout import laid_out
from tariffs.prose import as_html, heading_in


def package_pdf(letter: Letter) -> bytes:
    """Render a letter's package. A draft shows the numbers and dates it would have if filed now."""
    commission, sheets = letter.utility.commission, sheets_of(letter)
    profile, workpapers = commission.profile, list(letter.workpapers.all())
    day = letter.amendment.filed_on or profile.filing_day(clock.now())
    deadline = letter.protest_deadline or (
        letter.supplements and letter.supplements.protest_deadline
    )
    names, summary = profile.names_on(day), summary_form(letter, sheets)
    tier_name, effect = tier_and_effect(letter)
    office = f"{names.staff}\n{names.name}\n{profile.seat}"
    context = {
        "letter": letter,
        "book": letter.book,
        "day": day,
        "profile": profile,
        "names": names,
        "demonstration": commission.demonstration,
        "draft": letter.is_draft,
        "has_form": letter.rules.has_summary_form,
        "text": as_html(letter.text, heading_level=2),
        "opens_with_heading": heading_in(letter.text),
        "tier_name": tier_name,
        "effect": effect,
        "site": settings.SITE_URL,
        "protest_address": letter.rules.protest_address.strip() or office,
        "protests_due": (
            deadline.due
            if deadline
            else profile.calendar.count(letter.rules.periods.protest, day).due
        ),
        "rate_changes": typed_changes(letter, sheets),
        "summary": summary,
        "particulars": particulars(letter, summary),
        "differences": differences_of(letter),
        "recipients": list(_recipients(letter)),
        "sheets": [laid_out(letter.book, revision) for revision in sheets],
        "workpapers": workpapers,
    }
    own = render_pdf(render_to_string("pdf/advice/package.html", context))
    papers = [Part([w.file.read()], w.title) for w in workpapers if w.media_type == PDF]
    return assemble([Part([own]), *papers]) if papers else own


@job()
def print_package(attempt: Attempt, letter_id: str) -> None:
    """Render a filed letter's package, and attach it and the other workpapers to its entry."""
    letter = Letter.objects.get(pk=letter_id)
    pdf = package_pdf(letter)
    with attempt.finishing():
        assert letter.entry
        attach_pdf(letter.entry, pdf, title=str(letter), name=f"letter-{letter.number}")
        for paper in letter.workpapers.exclude(media_type=PDF):
            attach(
                letter.entry,
                paper.file,
                title=paper.title,
                filename=paper.filename,
                media_type=paper.media_type,
            )


def _recipients(letter: Letter) -> Iterator[Contact | Delivery]:
    if letter.entry:
        yield from letter.entry.deliveries.all()
    elif letter.supplements:
        yield from recipients_of(letter.supplements.docket)
    else:
        yield from letter.utility.contacts.all()
