"""The lines of the summary form, for both the letter's page and its package."""

from collections.abc import Sequence
from decimal import Decimal

from accounts.profile.tariffs import Effect
from common.wording import long_date
from filings.advice import hooks
from filings.advice.checks import overlapping, tier_of
from filings.advice.models import Letter
from tariffs.models import Revision
from tariffs.prose import paragraphs

NONE = "N/A"
# What a letter of transmittal states under a heading of its own, where the filer has given it.
_PARTICULARS = (
    "Decision or resolution complied with",
    "Replaces a withdrawn or rejected letter",
    "Differences from that letter",
    "Estimated system annual revenue effect",
    "Estimated system average rate effect",
    "Average rate effects on customer classes",
    "Service affected and changes proposed",
    "Pending letters that revise the same sheets",
)
# The lines, and the letter's fields, that only a commission with a summary form asks for.
_FORM_LINES = ("Utility type", "Keywords", "Filing type", "Resolution required")
FORM_FIELDS = ("utility_type", "keywords", "frequency")
_NOTHING = (NONE, "No", "None")


def summary_form(letter: Letter, sheets: Sequence[Revision]) -> list[tuple[str, str]]:
    """Give each line's label and answer. Where there is no form, only those with an answer."""
    lines = _lines(letter, sheets)
    if letter.rules.has_summary_form:
        return lines
    return [each for each in lines if each[0] not in _FORM_LINES and each[1] not in _NOTHING]


def particulars(letter: Letter, summary: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Pick the lines of a summary that a letter of transmittal would not otherwise state."""
    said = paragraphs(letter.text)
    return [each for each in summary if each[0] in _PARTICULARS and each[1] not in said]


def tier_and_effect(letter: Letter) -> tuple[str, str]:
    """Give the name of its tier and how it takes effect, which are fixed at filing."""
    if not letter.is_draft:
        return letter.tier_name, letter.effect
    tier = tier_of(letter)
    return tier.name, tier.effect


def _lines(letter: Letter, sheets: Sequence[Revision]) -> list[tuple[str, str]]:
    book, amendment = letter.book, letter.amendment
    (tier_name, effect), overlaps = tier_and_effect(letter), letter.overlapped
    if letter.is_draft:
        overlaps = [each.number for each in overlapping(letter, [s.sheet_id for s in sheets])]
    schedules = dict.fromkeys(
        "Tables of contents" if each.sheet.is_contents else str(each.sheet.schedule)
        for each in sheets
    )
    shown = hooks.shown_effects(letter) if letter.rules.has_summary_form else []
    see_bills = "See “Effect on bills”" * any(each.on_bills for each in shown)
    see_revenue = "See “Effect on revenue”" * any(each.on_revenue for each in shown)
    lines = {
        "Company": amendment.company or letter.utility.name,
        "Utility number": book.utility_number,
        "Utility type": f"{letter.get_utility_type_display()} ({letter.utility_type})",
        "Contact person": letter.contact_name,
        "Telephone": letter.contact_phone,
        "E-mail": letter.contact_email,
        "Date filed": long_date(amendment.filed_on) if amendment.filed_on else "Not yet filed",
        f"{letter.rules.letter.capitalize()} number": letter.number or "Assigned at filing",
        "Tier or kind of filing": tier_name,
        "Subject": letter.subject,
        "Keywords": letter.keywords,
        "Filing type": letter.get_frequency_display(),
        "Decision or resolution complied with": letter.complies_with or letter.ordered_by,
        "Replaces a withdrawn or rejected letter": str(letter.prior_letter or "No"),
        "Differences from that letter": letter.differences,
        "Resolution required": "Yes" if effect == Effect.BY_ORDER else "No",
        "Requested effective date": long_date(letter.requested_on),
        "Waiver of notice requested": letter.waiver or "No",
        "Number of tariff sheets": str(len(sheets)),
        "Estimated system annual revenue effect": _percent(letter.revenue_effect) or see_revenue,
        "Estimated system average rate effect": _percent(letter.rate_effect) or see_revenue,
        "Average rate effects on customer classes": letter.class_effects or see_bills,
        "Tariff schedules affected": "; ".join(schedules),
        "Service affected and changes proposed": letter.service_changes,
        "Pending letters that revise the same sheets": ", ".join(overlaps) or "None",
    }
    return [(label, value or NONE) for label, value in lines.items()]


def _percent(value: Decimal | None) -> str:
    return "" if value is None else f"{value.normalize():+f}%".replace("+0%", "0%")
