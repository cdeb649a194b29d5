"""Drafting the letter that carries a calculation's rates into the tariff, and filing it."""

from django.db import transaction

from accounts.models import User
from accounts.roles import require_filer
from common.pdf.rendering import PDF
from common.record.files import store
from common.record.packing import pack
from common.record.results import RESULT_VERSION
from common.refusals import Refused
from common.web.downloads import UNKNOWN
from dockets.queues import clear_task
from filings.advice.drafting import (
    attach_workpaper,
    draft_letter,
    draft_supplement,
    remove_workpaper,
    revise_letter,
)
from filings.advice.filing import file_letter
from filings.advice.models import Letter
from filings.advice.sheets import drop_sheet, edit_sheet, put_rates, sheet_of
from filings.advice.states import latest_in
from filings.rates.bills.letters import typical_payment
from filings.rates.drafts import draft_task, take_draft
from filings.rates.due_dates import expect_again, expect_next
from filings.rates.effects.letters import keep_effect
from filings.rates.models import RateFiling
from filings.rates.outcomes import Proposal
from filings.rates.printing import workpaper_pdf
from filings.rates.proposals import (
    flow_month_of,
    is_drafted_as_it_stands,
    propose,
    rates_asked,
    require_usable,
)
from filings.rates.recomputation import queue_recomputation, review_task
from filings.rates.wording import letter_details, statement_text
from tariffs.drafts import is_unchanged
from tariffs.models import Amendment, Revision, Schedule
from tariffs.sources import keep_source

WORKPAPER = "Rate calculation workpaper"
_INPUT = "Input to the rate calculation: "


def draft_its_letter(filing: RateFiling, *, by: User) -> Letter:
    """Draft a calculation's letter, sheets and workpaper, or update an earlier draft."""
    require_filer(by, filing.utility)
    filing.refresh_from_db()
    if filing.letter and (filing.filed or is_drafted_as_it_stands(filing)):
        return filing.letter
    # Rendering takes seconds, so it comes before the lock.
    version, proposal = filing.version, propose(filing)
    pdf = workpaper_pdf(filing, proposal)
    with transaction.atomic():
        take_draft(filing, by)
        if filing.version != version:
            raise Refused("The inputs have just changed. Review the result and try again.")
        if filing.letter and is_drafted_as_it_stands(filing):
            return filing.letter
        letter = filing.letter = _written_letter(filing, proposal, by)
        _fill_sheets(filing, letter, proposal, by)
        filing.workpaper = store(pdf)
        filing.packed_proposal, filing.drafted_version = pack(proposal), version
        filing.result_version = RESULT_VERSION
        filing.save()
        _attach_papers(filing, letter, by)
        clear_task(draft_task(filing))
    return letter


def file_calculation(filing: RateFiling, *, by: User, accept_losses: bool = False) -> Letter:
    """File a calculation, first drafting its letter if necessary."""
    letter = file_letter(draft_its_letter(filing, by=by), by=by, accept_losses=accept_losses)
    filing.refresh_from_db()
    return letter


def filing_in(letter: Letter) -> RateFiling | None:
    """Find the calculation behind a filed letter, or behind the letter that it supplements."""
    filed = RateFiling.objects.filter(filed=True, letter__amendment__docket=letter.docket)
    return filed.placed().order_by("letter__amendment__sequence").last()


def take_filed_letter(letter: Letter) -> None:
    """Record a filed letter's effect on bills, and freeze and recompute any calculation in it."""
    letter.typical_payment = typical_payment(letter)
    letter.save(update_fields=["typical_payment"])
    keep_effect(letter)
    if draft := RateFiling.objects.filter(letter=letter).first():
        require_usable(draft)
        if not is_drafted_as_it_stands(draft):
            raise Refused(
                "The rate calculation changed after this letter was drafted. "
                "Open the calculation and update the letter."
            )
        if letter.requested_on != draft.effective_on:
            raise Refused(
                "The letter's effective date differs from that of its rate calculation. "
                "Change the date in the calculation and update the letter."
            )
        draft.filed, draft.packed_mechanism = True, pack(draft.mechanism)
        draft.save()
        clear_task(draft_task(draft))
        expect_next(draft)
    if filing := filing_in(letter):
        queue_recomputation(filing)


def take_conformed_sheets(amendment: Amendment, sources: list[Revision], doubts: list[str]) -> None:
    """Price the typical household's bill again after a letter's sheets are conformed."""
    if amendment.docket and (letter := latest_in(amendment.docket)):
        letter.typical_payment = typical_payment(letter)
        letter.save(update_fields=["typical_payment"])


def take_closed_letter(letter: Letter) -> None:
    """Clear staff's task for a closed letter, and ask for a new filing unless it was approved."""
    if filing := filing_in(letter):
        clear_task(review_task(filing))
        if letter.state != Letter.State.APPROVED:
            expect_again(filing)


def _written_letter(filing: RateFiling, proposal: Proposal, by: User) -> Letter:
    details, letter = letter_details(filing, proposal), filing.letter
    if not letter and (pending := _pending_letter(filing)):
        letter = draft_supplement(pending, replaces_whole=True, by=by)
    if not letter:
        return draft_letter(filing.utility, tier=filing.mechanism.tier, by=by, **details)
    revise_letter(letter, details, by=by)
    return letter


def _pending_letter(filing: RateFiling) -> Letter | None:
    """The open letter of a calculation that this one corrects."""
    earlier = filing.in_series().standing().filter(effective_on=filing.effective_on).first()
    if not (earlier and earlier.letter) or flow_month_of(earlier) != flow_month_of(filing):
        return None
    letter = latest_in(earlier.letter.docket)
    return letter if letter and letter.is_open else None


def _fill_sheets(filing: RateFiling, letter: Letter, proposal: Proposal, by: User) -> None:
    link, place = filing.get_absolute_url(), filing.mechanism.schedule
    for stale in letter.amendment.revisions.filter(lines__rate__source__link=link).distinct():
        drop_sheet(stale, by=by)
    source = keep_source(filing.utility.commission, f"Calculation: {filing}", by, link=link)
    rates = list(rates_asked(filing, proposal.result).values())
    kind = Schedule.Kind.STATEMENT if place.statement else Schedule.Kind.RATES
    sheet = sheet_of(letter, code=place.code, title=place.title, kind=kind, by=by)
    if place.statement:
        edit_sheet(sheet, text=statement_text(filing, proposal), rates=rates, source=source, by=by)
        return
    put_rates(letter, rates, source=source, otherwise_on=sheet, by=by)
    sheet.refresh_from_db()
    if is_unchanged(sheet):
        drop_sheet(sheet, by=by)


def _attach_papers(filing: RateFiling, letter: Letter, by: User) -> None:
    assert filing.workpaper
    for stale in letter.workpapers.filter(title__startswith=_INPUT):
        remove_workpaper(stale, by=by)
    papers = [(WORKPAPER, filing.workpaper, "workpaper.pdf", PDF)]
    tables = {
        source.link: filing.method[path.partition("[")[0]].label
        for path, source in filing.entered.sources.items()
        if "[" in path
    }
    for number, each in enumerate(filing.files.all(), 1):
        name = tables.get(each.get_absolute_url(), f"Figures, file {number}")
        papers.append((_INPUT + name, each.file, each.filename, UNKNOWN))
    for title, file, filename, kind in papers:
        attach_workpaper(letter, file, title=title, filename=filename, media_type=kind, by=by)
