"""Resolving citations of letter numbers to the letters' pages."""

from collections.abc import Mapping

from accounts.models import Commission
from dockets.citations.numbers import LETTER, Cited
from dockets.hooks import Link
from dockets.models import Citation, Entry
from filings.advice.models import Letter


def pages_of_letters(
    commission: Commission, numbers: Mapping[Citation.Kind, set[str]]
) -> dict[Cited, Link]:
    """Link each cited number to its letter. Only filed letters, all public, have numbers."""
    letters = Letter.objects.filter(
        utility__commission=commission, number__in=numbers.get(LETTER, ())
    )
    return {
        Cited.of(LETTER, each.number, each.utility_id): Link(
            f"{each.utility.short_name}, {each}", each.get_absolute_url()
        )
        for each in letters.select_related("amendment", "utility__commission")
    }


def number_of_letter(entry: Entry) -> list[Cited]:
    """List the number by which the letter filed in this entry can be cited."""
    letters = Letter.objects.filter(entry=entry).values_list("number", "utility")
    return [Cited.of(LETTER, *each) for each in letters]
