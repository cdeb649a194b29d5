"""The differences between a supplement and the letter that it supplements."""

from collections.abc import Iterator
from dataclasses import dataclass

from common.wording import listed, long_date
from filings.advice.comparing import SheetRedline, redline_of
from filings.advice.models import Letter
from tariffs.models import Revision
from tariffs.overlaps import footing_of


@dataclass(frozen=True)
class SheetDifference:
    # "changed", "added" or "dropped".
    how: str
    redline: SheetRedline

    def __str__(self) -> str:
        sheet = self.redline.sheet
        if self.how == "changed":
            return f"{sheet} is changed."
        if self.how == "added":
            return f"{sheet} is added to the filing, and is compared here with the tariff."
        return (
            f"{sheet} is removed from the filing, and the existing tariff sheet is left unchanged."
        )


@dataclass(frozen=True)
class Differences:
    earlier: Letter
    # Sentences on its dates and its other particulars. They quote nothing that can be sealed.
    particulars: list[str]
    sheets: list[SheetDifference]


def differences_of(letter: Letter) -> Differences | None:
    """Compare a supplement, drafted or filed, with its letter as that last stood."""
    if not (earlier := letter.supplements):
        return None
    before = _sheets_proposed_by(earlier)
    own = letter.amendment.revisions.whole().in_order()
    after = {each.sheet_id: each for each in own if not each.sheet.is_contents}
    sheets = []
    for sheet_id, new in after.items():
        redline = redline_of(before.get(sheet_id) or new.based_on, new)
        if redline.differs or sheet_id not in before:
            sheets.append(SheetDifference("changed" if sheet_id in before else "added", redline))
    for old in before.values() if letter.replaces_whole else ():
        if old.sheet_id not in after:
            sheets.append(SheetDifference("dropped", redline_of(old, footing_of(old))))
    return Differences(earlier, list(_particulars(earlier, letter)), sheets)


def _sheets_proposed_by(letter: Letter) -> dict[int, Revision]:
    """Map each sheet to its latest version in the letter, or in any that it supplements in part."""
    earlier = None if letter.replaces_whole else letter.supplements
    left = _sheets_proposed_by(earlier) if earlier else {}
    own = Revision.objects.of_filing(letter.amendment).whole().order_by("pk")
    return left | {each.sheet_id: each for each in own if not each.sheet.is_contents}


def _particulars(earlier: Letter, letter: Letter) -> Iterator[str]:
    if (was := earlier.requested_on) != letter.requested_on:
        yield (
            f"The requested effective date changes from {long_date(was)} "
            f"to {long_date(letter.requested_on)}."
        )
    if bool(earlier.waiver) != bool(letter.waiver):
        yield f"A waiver of notice is {'now' if letter.waiver else 'no longer'} requested."
    if earlier.subject != letter.subject:
        yield "The subject is changed."
    if earlier.text.split() != letter.text.split():
        yield "The statement of purpose is changed."
    old, new = (set(each.workpapers.values_list("file", flat=True)) for each in (earlier, letter))
    changes = {"added": new - old, "dropped": letter.replaces_whole and old - new}
    if made := [f"{len(files)} {how}" for how, files in changes.items() if files]:
        yield f"The workpapers differ: {listed(made)}."
