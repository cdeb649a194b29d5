"""The acts of adding, editing and retiring the mechanisms in a commission's profile."""

from collections.abc import Iterator
from zlib import crc32

from django.db import transaction
from django.utils.text import slugify
from msgspec.structs import replace

from accounts.commissions import change_profile, lock_commission
from accounts.models import Commission, Industry, User
from accounts.profile import Profile
from accounts.profile.faults import Fault
from accounts.profile.mechanisms import Mechanism, Mechanisms, Placement, Sets
from accounts.roles import require
from common.record.packing import pack
from common.refusals import EditedMeanwhile, Refused
from filings.rates.defined.models import RATE_STAFF
from filings.rates.due_dates import stop_expecting
from filings.rates.fitting import charged_as, misfits
from filings.rates.mechanisms import mechanism_of, mechanisms_of, method_of, offered_to, version_for
from filings.rates.models import RateFiling, RateFilingQuerySet
from ratemaking.billing import Basis
from ratemaking.errors import CannotCalculate
from ratemaking.methods.inputs import Figure
from ratemaking.methods.library import method_named
from ratemaking.methods.method import Method
from tariffs.books import tariff_rules

_LONGEST_KEY = 30


@transaction.atomic
def add_mechanism(commission: Commission, mechanism: Mechanism, *, by: User) -> Mechanism:
    """Open a mechanism to filings. It is given a key of its own, from its title."""
    _take(commission, by)
    present = mechanisms_of(commission).filings
    if any(_is_namesake(each, mechanism) for each in present):
        raise Refused("Another mechanism for these utilities has this title.", field="title")
    taken = {each.key for each in present}
    stem = slugify(mechanism.title).replace("_", "-")[: _LONGEST_KEY - 4].strip("-") or "rider"
    keys = (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 3)))
    added = replace(mechanism, key=next(key for key in keys if key not in taken))
    _store(commission, (*present, added), by, "added", added)
    return added


def add_library_mechanism(
    commission: Commission, method_key: str, *, industry: str, by: User
) -> Mechanism:
    """Open a mechanism under one of the library's methods, on terms that staff can then edit."""
    try:
        method = method_named(method_key)
    except CannotCalculate as error:
        raise Refused(str(error)) from None
    return add_mechanism(commission, suggested(commission, method, Industry(industry)), by=by)


@transaction.atomic
def revise_mechanism(
    commission: Commission, mechanism: Mechanism, *, version: int | None = None, by: User
) -> None:
    """Replace the mechanism of the same key. `version` is that of the one that was shown."""
    _take(commission, by)
    old = mechanism_of(commission, mechanism.key)
    if version not in (None, version_of(old)):
        raise EditedMeanwhile("This mechanism", version_of(old), is_shown=False)
    act = {(False, True): "retired", (True, False): "restored"}.get(
        (old.retired, mechanism.retired), "revised"
    )
    every = [mechanism if each is old else each for each in mechanisms_of(commission).filings]
    _store(commission, tuple(every), by, act, mechanism)
    for filing in _filings(commission, mechanism.key).filter(filed=True).placed():
        if mechanism.key not in {each.key for each in offered_to(filing.utility)}:
            stop_expecting(filing)


@transaction.atomic
def retire_mechanism(commission: Commission, key: str, *, by: User) -> None:
    """Close a mechanism to new filings. Those already made, and the rates that they set, stay."""
    _take(commission, by)
    revise_mechanism(commission, replace(mechanism_of(commission, key), retired=True), by=by)


def version_of(mechanism: Mechanism) -> int:
    """Give a number that changes whenever the mechanism does."""
    return crc32(pack(mechanism).encode())


def suggested(
    commission: Commission, method: Method, industry: Industry, *, defined: bool = False
) -> Mechanism:
    """Propose a mechanism in which the last of a method's results that can be a rate sets one."""
    figures = [each for each in method.outputs if isinstance(each, Figure)]
    if not figures:
        raise Refused(f"The method “{method.title}” has no result that could set a rate.")
    output = next((each for each in reversed(figures) if charged_as(each.measure)), figures[-1])
    ways, usual = charged_as(output.measure), (Basis.VOLUMETRIC, commission.profile.volume_unit)
    if industry == Industry.ELECTRIC:
        usual = Basis.VOLUMETRIC, "kWh"
    basis, unit = ways[0] if len(ways) == 1 else usual
    by_class, title = output.key.endswith("*"), method.title[:100]
    sets = Sets(
        output=output.key,
        component=title,
        customer_class="{name}" if by_class else "",
        basis=basis,
        unit=unit,
    )
    initials = "".join(word[0] for word in title.split() if word[0].isalnum()).upper()
    return Mechanism(
        key="new",
        title=title,
        method=method.name,
        defined=defined,
        industries=(industry,),
        tier=tariff_rules(commission).tiers[0].key,
        subject=f"{title}, effective {{effective}}",
        purpose=f"{{company}} files the rates below under its {title}, to take effect on "
        "{effective}.",
        schedule=Placement(initials[:30] or "RIDER", title),
        sets=(sets,),
    )


def mechanism_faults(profile: Profile, commission: Commission | None) -> Iterator[Fault]:
    """Check the mechanisms of a profile that is about to be saved, where they have changed."""
    before = {each.key: each for each in mechanisms_of(commission).filings} if commission else {}
    for number, mechanism in enumerate((profile.mechanisms or Mechanisms()).filings):
        if mechanism != (old := before.pop(mechanism.key, None)):
            place = ("mechanisms", "filings", number)
            for words in _faults(mechanism, old, profile, commission):
                yield Fault(place, f"In the mechanism “{mechanism.title}”: {words}")
    for dropped in before.values():
        if commission and _filings(commission, dropped.key).exists():
            words = f"Filings were made under “{dropped.title}”. It can be retired, not removed."
            yield Fault(("mechanisms",), words)


def _faults(
    mechanism: Mechanism, old: Mechanism | None, profile: Profile, commission: Commission | None
) -> Iterator[str]:
    moved = old and (old.method, old.defined) != (mechanism.method, mechanism.defined)
    if commission and moved and _filings(commission, mechanism.key).exists():
        yield "Filings were made under its method. Retire it, and add a new mechanism."
    if mechanism.defined and not commission:
        yield "Its method must be defined and approved on the site before it can be named."
        return
    try:
        version = version_for(commission, mechanism) if commission else None
    except Refused as refusal:
        yield str(refusal)
        return
    if not mechanism.retired:
        method = method_of(mechanism, version)
        yield from (each.words for each in misfits(mechanism, method, profile.volume_unit))


def _is_namesake(one: Mechanism, other: Mechanism) -> bool:
    if one.retired or one.title.casefold() != other.title.casefold():
        return False
    if one.utilities and other.utilities:
        return not set(one.utilities).isdisjoint(other.utilities)
    return not set(one.industries).isdisjoint(other.industries)


def _filings(commission: Commission, key: str) -> RateFilingQuerySet:
    return RateFiling.objects.filter(utility__commission=commission, mechanism_key=key)


def _take(commission: Commission, by: User) -> None:
    require(by, commission, *RATE_STAFF)
    lock_commission(commission)


def _store(
    commission: Commission, every: tuple[Mechanism, ...], by: User, act: str, changed: Mechanism
) -> None:
    if not tariff_rules(commission).tier(changed.tier):
        raise Refused("Choose one of the commission's kinds of tariff filing.", field="tier")
    change_profile(
        commission,
        {"mechanisms.filings": every},
        by=by,
        summary=f"{act.capitalize()} the mechanism “{changed.title}”",
        roles=RATE_STAFF,
        action=f"mechanism.{act}",
    )
