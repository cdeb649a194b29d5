"""Checking a profile before it is saved."""

from collections.abc import Iterator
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
    """Refuse a form's change for the faults that it brings, and not for those already there."""
    if faults := _faults(after, commission):
        known = _faults(before, commission)
        if new := [each for each in faults if each not in known]:
            raise BadProfile(new)


def _faults(text: str, commission: Commission | None) -> list[Fault]:
    faults = list(faults_of_structure(read_toml(text), Profile))
    try:
        profile = parse_profile(text)
    except BadProfile:
        return faults
    faults += chain(broken_rules(profile), *profile_faults(profile, commission))
    if commission:
        faults += _still_needed(profile, commission)
    return list(dict.fromkeys(faults))


def _still_needed(profile: Profile, commission: Commission) -> Iterator[Fault]:
    served = {industry for each in commission.utilities.all() for industry in each.industries}
    for industry in sorted(served - set(profile.industries)):
        words = f"A utility provides {industry} service, so that industry must stay."
        yield Fault(("industries",), words)
