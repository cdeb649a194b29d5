"""Redlines of a letter's sheets, for those who decide it and for its supplements."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.safestring import SafeString

from tariffs.models import Revision, Sheet
from tariffs.overlaps import footing_of
from tariffs.redlines import RateChange, rate_redline, text_redline


@dataclass(frozen=True)
class SheetRedline:
    sheet: Sheet
    # None where the sheet is not in the book, before or after.
    old: Revision | None
    new: Revision | None
    # Only the paragraphs and the rates that differ.
    passages: list[SafeString]
    rates: list[RateChange]

    @property
    def differs(self) -> bool:
        return bool(self.passages or self.rates)

    @property
    def drops_a_rate(self) -> bool:
        """Tell whether a rate is removed, other than a flow month that rolls off its table."""
        return any(each.old and not (each.new or each.old.flow_month) for each in self.rates)


def redline_of(old: Revision | None, new: Revision | None) -> SheetRedline:
    """Compare two revisions of a sheet. Either may be None, but not both."""
    either = new or old
    assert either
    pair = old or Revision(), new or Revision()
    passages = [each for each in text_redline(*pair) if "</del>" in each or "</ins>" in each]
    rates = [change for change in rate_redline(*pair) if not change.is_same]
    return SheetRedline(either.sheet, old, new, passages, rates)


def redlines_against_tariff(sheets: Iterable[Revision]) -> list[SheetRedline]:
    """Compare each sheet, except a table of contents, with the sheet that it revises."""
    return [redline_of(footing_of(each), each) for each in sheets if not each.sheet.is_contents]
