"""Checking a profile before it is saved."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from accounts.hooks import profile_faults
from accounts.models import Commission
from accounts.profile import Profile, parse_profile
from accounts.profile.faults import BadProfile, Fault
from accounts.profile.reading import on_their_lines
from accounts.profile.rules import broken_rules
from accounts.profile.structure import faults_of_structure
from accounts.profile.syntax import read_toml


def check_profile(text: str, commission: Commission | None = None) -> None:
    """Refuse a whole profile that has any fault, and give the line of each."""
    if faults := _faults(text, commission):
        raise BadProfile(on_their_lines(faults, text))


def check_change(before: str, after: str, commission: Commission | None = None) -> None:
    """Refuse a change that introduces errors. Errors that were already there are allowed."""
    if faults := _faults(after, commission):
        known = _faults(before, commission)
        if new := [each for each in faults if each not in known]:
            raise BadProfile(new)


def _faults(text: str, commission: Commission | None) -> list[Fault]:
    profile, own = _faults_of_text(text)
    faults = list(own)
    if profile:
        faults += chain.from_iterable(profile_faults(profile, commission))
        faults += _still_needed(profile, commission) if commission else ()
    return list(dict.fromkeys(faults))


@lru_cache(maxsize=16)
def _faults_of_text(text: str) -> tuple[Profile | None, tuple[Fault, ...]]:
    """Give the profile if it opens at all, and the faults that do not depend on the record."""
    faults = tuple(faults_of_structure(read_toml(text), Profile))
    try:
        profile = parse_profile(text)
    except BadProfile as error:
        return None, faults or error.faults
    return profile, (*faults, *broken_rules(profile))


def _still_needed(profile: Profile, commission: Commission) -> Iterator[Fault]:
    served = {industry for each in commission.utilities.all() for industry in each.industries}
    for industry in sorted(served - set(profile.industries)):
        words = f"A utility provides {industry} service, so that industry cannot be removed."
        yield Fault(("industries",), words)
