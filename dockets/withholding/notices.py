"""The checks made before words are withheld, and the notices recorded afterward."""

import json
from collections.abc import Iterable, Sequence

from accounts.history import record
from accounts.models import Commission, User
from common.record.log import WITHHOLDING
from common.record.masking import Mask
from common.refusals import Refused
from common.wording import listed
from dockets.models import Entry
from dockets.verification import entry_facts


def require_reason(reason: str, mask: Mask) -> None:
    """Refuse a reason that is blank or that repeats the withheld words."""
    if not reason:
        raise Refused("Enter the reason for the redaction.", field="reason")
    if mask.finds(reason):
        raise Refused("The reason is public, so it must not repeat the words.", field="reason")


def require_found(passages: Sequence[str], texts: Sequence[str], where: str) -> None:
    """Refuse a passage that matches nothing, since a typing error would leave the words public."""
    for passage in passages:
        if not any(map(Mask([passage]).finds, texts)):
            raise Refused(
                f"“{passage}” does not appear in {where}. Copy whole words, as they are spelled.",
                field="passages",
            )


def withhold_from_receipts(commission: Commission, mask: Mask, by: User) -> None:
    """Keep the words off the commission's log, which names the sender of each filing."""
    summary, passages = "Redacted text from a filing", json.dumps(mask.passages)
    record(commission, by, WITHHOLDING, summary, passages=passages, within="filing.received")


def give_notice(
    entry: Entry, originals: Iterable[tuple[str, str]], mask: Mask, reason: str, by: User
) -> None:
    """Say on the entry and in the log that words were withheld.

    `originals` are each place's name and its earlier text. The event restates the entry's facts,
    so that the record still agrees with a log whose earlier events cannot change.
    """
    kept = list(dict.fromkeys(originals))
    entry.refresh_from_db()
    entry.withholdings.create(
        places=listed(dict.fromkeys(name for name, _ in kept)),
        originals=[each for each in kept if each[1]],
        reason=reason,
        made_on=entry.docket.commission.today(),
    )
    entry.touch()
    record(
        entry.docket,
        by,
        WITHHOLDING,
        f"Redacted text from entry {entry.number}",
        passages=json.dumps(mask.passages),
        within="",
        reason=reason,
        **entry_facts(entry),
    )
