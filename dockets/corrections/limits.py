"""The checks that prevent an entry from being moved or given another type."""

from django.db.models import Model, QuerySet

from accounts.models import Commission
from common.record.models import Event
from common.refusals import Refused
from common.wording import listed, with_article
from dockets.door import require_open
from dockets.models import Disposition, Docket, Document, Entry, Party, Submission
from dockets.models.record import IN_EFFECT

# These only describe an entry or are corrected with it. Any other related row depends on it.
_FOLLOWERS = {
    *("Alert", "Citation", "Delivery", "Document", "DocumentPage", "Entry", "EntryChange"),
    *("ExaminedFile", "Party", "Reading", "Submission", "Withholding"),
}
# `refresh_docket` works these out again from the record.
_WORKED_OUT = {"hearings.Milestone.met_by"}
_RELIANCE = {
    "orders": "It is an order that the commission issued, or a document on which an order relies",
    "audits": "It is part of an audit",
    "aca": "It is an account that was filed for audit",
    "advice": "It is part of a tariff filing",
    "discovery": "It contains the response to a data request in an audit",
    "hearings.Exhibit": "It is on the exhibit list",
    "hearings": "It set a procedural schedule or gave notice of a hearing",
    "dockets.Admission": "It is the basis for access to sealed documents",
    "dockets.Disposition": "It is a motion that has been disposed of, or it disposed of one",
    "dockets.Extension": "It extended a deadline",
}
_RULED_ON = (Party.Standing.INTERVENOR, Party.Standing.DENIED)


def why_fixed(entry: Entry) -> str:
    """Say why an entry must keep its docket and its type. The answer is blank if it need not."""
    if entry.struck:
        return "It has already been moved" if entry.moved_to_id else "It has been stricken"
    rows = (Entry.objects.filter(pk=entry.pk), Document.objects.filter(entry=entry))
    if model := next(filter(None, map(_relying_on, rows)), None):
        meta = model._meta
        known = _RELIANCE.get(meta.label) or _RELIANCE.get(meta.app_label)
        return known or f"The docket has {with_article(str(meta.verbose_name))} that relies on it"
    if entry.docket.parties.filter(entry=entry, standing__in=_RULED_ON).exists():
        return "It is a request to intervene that has been ruled on"
    if is_made_in_docket(entry):
        return "It was prepared in this docket as a step of the proceeding"
    return ""


def is_made_in_docket(entry: Entry) -> bool:
    """Say whether an act of the commission or of the utility made it, with no clerk's review."""
    if Submission.objects.filter(entry=entry).exists() or entry.moved_from.exists():
        return False
    log = Event.objects.filter(stream=entry.docket.log_stream, action="entry.imported")
    if log.filter(details__row=f"entry {entry.number}").exists():
        return False
    names = entry.docket.commission.names
    return bool(entry.utility_id) or entry.filed_by in (names.name, names.staff)


def require_destination(
    docket: Docket, commission: Commission, *, is_sealed: bool, share_sealed: bool
) -> None:
    """Refuse a docket that cannot take a filing, or that would show a sealed one to others."""
    if docket.commission_id != commission.pk:
        raise Refused("Choose one of this commission's dockets.", field="docket")
    require_open(docket)
    readers = docket.admissions.select_related("user") if is_sealed and not share_sealed else ()
    if names := [each.user for each in readers]:
        raise Refused(
            f"This filing has a sealed document, which {listed(names)} could read under the "
            f"protective order in {docket}. Confirm that they may, or revoke their access first.",
            field="share_sealed",
        )


def _relying_on(rows: QuerySet) -> type[Model] | None:
    """Every relation is tried, so that a new kind of row is respected without being listed here."""
    for relation in rows.model._meta.get_fields(include_hidden=True):
        if not relation.auto_created or relation.concrete:
            continue
        model = relation.related_model
        app, name = model._meta.label.split(".")
        if app == "search" or (app == "dockets" and name in _FOLLOWERS):
            continue
        if f"{app}.{name}.{relation.field.name}" in _WORKED_OUT:
            continue
        relying = model._base_manager.filter(**{f"{relation.field.name}__in": rows})
        if (relying.filter(IN_EFFECT) if model is Disposition else relying).exists():
            # A table that Django made for a many-to-many field names the model that owns it.
            owner: type[Model] = model._meta.auto_created or model
            return owner
    return None
