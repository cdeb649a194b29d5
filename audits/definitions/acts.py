"""Saving a version of the commission's definition, or of a utility's own."""

from datetime import date

from django.db import transaction

from accounts.definitions import any_follows_prime, general_definition, latest_version
from accounts.history import record
from accounts.models import Commission, DefinitionVersion, User, Utility
from accounts.roles import AUDIT_STAFF, require
from common.fields import unknown_fields
from common.refusals import EditedMeanwhile, Refused
from common.wording import listed
from ratemaking.aca.definitions import Definition, definition_as_toml
from ratemaking.aca.definitions.words import FIELDS, PASSAGES
from tariffs.components import cost_components, factor_components
from tariffs.models import VolumeUnit


@transaction.atomic
def define_account(
    commission: Commission,
    definition: Definition,
    *,
    utility: Utility | None = None,
    since: date | None = None,
    reason: str,
    version: int | None = None,
    by: User,
) -> DefinitionVersion:
    """Save a definition for the periods that begin on or after `since`, or for every period.

    `version` is the number of the one that the editor began from, or zero if there was none.
    """
    _take_up(commission, utility, by)
    last = latest_version(commission, utility)
    if version not in (None, number := last.number if last else 0):
        raise EditedMeanwhile("The definition", number)
    _require_usable(definition, commission)
    if last and (last.definition, last.since) == (definition, since):
        raise Refused(f"This definition is the same as version {last.number}.")
    return _save(commission, utility, definition_as_toml(definition), since, reason, by)


@transaction.atomic
def end_variation(
    utility: Utility, *, since: date | None = None, reason: str, by: User
) -> DefinitionVersion:
    """Return a utility to the commission's definition, from `since` or for every period."""
    commission = utility.commission
    _take_up(commission, utility, by)
    last = latest_version(commission, utility)
    if not last or (not last.text and last.since == since):
        raise Refused(f"{utility} already follows the {commission.names.short}'s definition.")
    if not general_definition(commission, utility, since or date.min):
        raise Refused(f"The {commission.names.short} has no definition for all of those periods.")
    return _save(commission, utility, "", since, reason, by)


def _take_up(commission: Commission, utility: Utility | None, by: User) -> None:
    require(by, commission, *AUDIT_STAFF)
    if utility and utility.commission_id != commission.pk:
        raise Refused(f"The {commission} does not regulate {utility}.")
    Commission.objects.select_for_update().filter(pk=commission.pk).values_list("pk").get()


def _require_usable(definition: Definition, commission: Commission) -> None:
    for name in PASSAGES:
        if unknown := unknown_fields(getattr(definition.words, name), FIELDS):
            known = listed(f"{{{field}}}" for field in FIELDS)
            raise Refused(f"There is no field {listed(unknown)}. Use only {known}.", field=name)
    unit = definition.factor.unit or commission.profile.volume_unit
    if unit not in VolumeUnit.values:
        units = listed(VolumeUnit.values)
        raise Refused(
            f"A tariff cannot state a rate per {unit}. The available units are {units}.",
            field="unit",
        )
    names = [*cost_components(definition).values(), *factor_components(definition).values()]
    folded = [name.casefold() for name in names]
    if twice := next((name for name in names if folded.count(name.casefold()) > 1), None):
        raise Refused(
            f"Two different tariff rates would both be named “{twice}”. Rename one of them."
        )


def _save(
    commission: Commission,
    utility: Utility | None,
    text: str,
    since: date | None,
    reason: str,
    by: User,
) -> DefinitionVersion:
    if not reason.strip():
        raise Refused("State the authority or the reason for this version.", field="reason")
    saved = commission.definitions.create(
        utility=utility,
        number=commission.definitions.count() + 1,
        text=text,
        since=since,
        reason=reason,
        saved_by=by,
    )
    commission.defined_on_prime = any_follows_prime(commission)
    commission.save(update_fields=["defined_on_prime"])
    summary = f"Saved version {saved.number} of the account definition"
    summary += f", for {utility}" if utility else ""
    record(commission, by, "definition.saved", summary, text=text, since=since, reason=reason)
    return saved
