"""Checks that a changed profile is consistent with the commission's tariffs."""

from collections.abc import Iterator

from accounts.models import Commission
from accounts.profile import Profile
from accounts.profile.faults import Fault
from common.wording import listed
from tariffs.models import Book, Rate
from tariffs.models.rates import VolumeUnit


def tariff_faults(profile: Profile, commission: Commission | None) -> Iterator[Fault]:
    unit = profile.volume_unit
    if unit not in VolumeUnit.values:
        units = listed(f"“{each}”" for each in VolumeUnit.values)
        yield Fault(
            ("volume_unit",), f"A rate cannot be stated per “{unit}”. The units are {units}."
        )
    if not commission:
        return
    was = commission.profile.volume_unit
    if unit != was and Rate.objects.filter(utility__commission=commission, unit=was).exists():
        words = (
            f"The unit must remain {was}, because rates on record are stated in it and later "
            "filings are compared with them. A rate or a deferred account can name another unit."
        )
        yield Fault(("volume_unit",), words)
    if not profile.tariffs and Book.objects.filter(utility__commission=commission).exists():
        yield Fault(
            ("tariffs",), "A utility has a tariff book, so the [tariffs] table cannot be removed."
        )
