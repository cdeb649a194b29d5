"""The acts by which a second member of staff approves or returns a draft method."""

from datetime import date

from django.db import transaction

from accounts.history import record
from accounts.models import User
from common.refusals import Refused
from common.wording import long_date
from filings.rates.defined.drafting import clear_tasks, queue_for, take_draft
from filings.rates.defined.models import MethodDraft, MethodVersion
from filings.rates.defined.readiness import obstacles


@transaction.atomic
def approve_draft(
    draft: MethodDraft, *, digest: str, authority: str, effective_on: date, by: User
) -> MethodVersion:
    """Put a draft into use as a permanent version. `digest` is that of the text that was read."""
    _take_for_review(draft, digest, by)
    if found := obstacles(draft):
        raise Refused(" ".join(found))
    if not authority.strip():
        raise Refused("Cite the order or tariff sheet that authorizes it.", field="authority")
    if (last := draft.follows) and effective_on < last.effective_on:
        raise Refused(
            f"Version {last.number} applies from {long_date(last.effective_on)}. "
            "A later version cannot apply from an earlier date.",
            field="effective_on",
        )
    definition = draft.outline.definition
    version = draft.commission.method_versions.create(
        key=definition.key,
        number=last.number + 1 if last else 1,
        title=definition.title,
        text=draft.text,
        effective_on=effective_on,
        authority=authority,
        approved_by=by,
    )
    version.authors.set(draft.authors.all())
    clear_tasks(draft)
    draft.delete()
    record(
        version.commission,
        by,
        "method.approved",
        f"Approved the rate method “{version}”, under {authority}",
        text=version.text,
        effective_on=str(effective_on),
        authors=[author.email for author in version.authors.order_by("pk")],
    )
    return version


@transaction.atomic
def return_draft(draft: MethodDraft, *, digest: str, reason: str, by: User) -> None:
    """Return a draft to its authors, with the changes that are required."""
    _take_for_review(draft, digest, by)
    draft.submitted, draft.returned = False, f"{by} returned this draft: {reason}"
    draft.save()
    clear_tasks(draft)
    for author in draft.authors.all():
        queue_for(draft, author, f"Revise the rate method “{draft}”", draft.get_absolute_url())
    record(draft.commission, by, "method.returned", f"Returned “{draft}”", reason=reason)


def _take_for_review(draft: MethodDraft, digest: str, by: User) -> None:
    take_draft(draft, by)
    if draft.authors.filter(pk=by.pk).exists():
        raise Refused("You wrote part of this version, so another member of staff must review it.")
    if digest != draft.digest:
        raise Refused("The draft was changed after you opened it. Review the current text.")
    if not draft.submitted:
        raise Refused("This draft has not been submitted for approval.")
