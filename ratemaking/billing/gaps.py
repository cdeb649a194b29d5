"""Checking that a tariff's blocks, seasons and periods price everything once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from ratemaking.billing.blocks import Bounds
from ratemaking.billing.charges import Basis, Charge
from ratemaking.billing.names import family
from ratemaking.billing.succession import (
    WHOLE_YEAR,
    Payer,
    are_rivals,
    coincide,
    in_force,
    is_limited,
    paid_by,
)
from ratemaking.days import MONTHS, WEEKDAYS

_METERED = (Basis.VOLUMETRIC, Basis.DEMAND)
_NO_CEILING = Decimal("Infinity")
_GIVE_A_RATE = "Give it a rate, or 0 if there is no charge."

Rated = tuple[Payer, Charge]


@dataclass(frozen=True)
class Fault:
    charge: Charge
    message: str


def faults_of_change(
    before: Iterable[Rated], stay: Iterable[Rated], new: Sequence[Rated]
) -> list[Fault]:
    """Find the overlaps and gaps that there would be once `new` join the charges that `stay`.

    `before` are those of the day before. Each fault names one of the new charges.
    """
    before, after = list(before), [*stay, *new]
    found: dict[str, Fault] = {}
    for payer in dict.fromkeys(payer.folded for payer, _ in new):
        own, earlier, later = (_of(payer, each) for each in (new, before, after))
        faults = list(_overlaps(own, later))
        if not faults and any(map(is_limited, (*earlier, *later))):
            paid = paid_by(payer, after)
            faults = [*_gaps_in_blocks(own, paid), *_left_under_cover(own, later)]
            faults = faults or list(_gaps_in_time(own, earlier, paid))
        for fault in faults:
            found.setdefault(f"{payer}{fault.message}", fault)
    return list(found.values())


def faults_over_time(old: Sequence[Rated], new: Sequence[Rated]) -> list[Fault]:
    """Check each day on which one of `new` begins. All must have their first and last days."""
    starting: dict[Payer, dict[date, list[Charge]]] = defaultdict(lambda: defaultdict(list))
    for payer, charge in new:
        starting[payer.folded][charge.first_day or date.min].append(charge)
    found = []
    for payer, days in starting.items():
        tariff = [each for each in old if each[0].includes(payer)]
        tariff += [each for each in new if each[0].folded != payer and each[0].includes(payer)]
        for day, charges in sorted(days.items()):
            before = [each for each in tariff if in_force(each[1], day - timedelta(day > date.min))]
            stay = [
                (whose, charge)
                for whose, charge in tariff
                if in_force(charge, day)
                if whose.folded != payer or not any(are_rivals(charge, each) for each in charges)
            ]
            beginning = [(payer, charge) for charge in charges]
            found += faults_of_change(before, stay, beginning)
            to_come = [each for each in tariff if (each[1].first_day or day) > day]
            tariff = [*stay, *beginning, *to_come]
    return found


def _of(payer: Payer, rates: Iterable[Rated]) -> list[Charge]:
    return [charge for whose, charge in rates if whose.folded == payer.folded]


def _overlaps(new: Sequence[Charge], charges: Sequence[Charge]) -> Iterator[Fault]:
    fresh = set(map(id, new))
    for group in _families(charges).values():
        for n, other in enumerate(group):
            rivals = (one for one in group[:n] if id(other) in fresh and are_rivals(one, other))
            if one := next(rivals, None):
                yield Fault(other, _overlap(one, other))


def _overlap(one: Charge, other: Charge) -> str:
    if one.terms == other.terms:
        return f"{_named(other)} appears twice with the same effective date."
    return (
        f"{_named(other)} overlaps {_named(one)}, so both would be billed. Correct the blocks, "
        "seasons or hours. If one is billed in addition to the other, give it a different name."
    )


def _gaps_in_blocks(new: Sequence[Charge], charges: Sequence[Charge]) -> Iterator[Fault]:
    """Each block must begin where another ends, unless it stands alone, as a credit may."""
    covered = {_bounds(c).through for c in charges if c.block and c.basis not in _METERED}
    for basis in _METERED:
        blocked = [c for c in charges if c.basis == basis and c.block]
        for _, present in _moments(blocked):
            families = _families(present)
            alone = [group[0] for group in families.values() if len(group) == 1]
            rungs = [
                charge
                for group in families.values()
                # Blocks that are sized in two ways cannot be laid end to end.
                if len({b.per for each in group if each.block for b in each.block.bounds}) == 1
                for charge in group
                if charge.price >= 0 or len(group) > 1
            ]
            ends, starts = _loose_ends(rungs)
            is_taken_up = not covered or any(_bounds(each).above in covered for each in rungs)
            starts = [each for each in starts if _bounds(each).above not in covered]
            blamed = next((c for c in (*starts, *ends, *rungs) if c in new), None)
            is_loose = (ends and starts) or any(c not in alone for c in (*ends, *starts))
            if blamed and (is_loose or (starts and not is_taken_up and basis == Basis.VOLUMETRIC)):
                yield Fault(blamed, _gap(ends, starts))


def _loose_ends(rungs: Sequence[Charge]) -> tuple[list[Charge], list[Charge]]:
    """The blocks that no other follows, and those that follow no other. Namesakes pair first."""
    ends = [each for each in rungs if _bounds(each).through is not None]
    starts = [each for each in rungs if _bounds(each).above]
    for by_name in (True, False):
        for end in list(ends):
            edge = _bounds(end).through, _bounds(end).per
            following = (
                each for each in starts if (_bounds(each).above, _bounds(each).per) == edge
            )
            kin = (each for each in following if not by_name or _family(each) == _family(end))
            if start := next(kin, None):
                ends.remove(end)
                starts.remove(start)
    return ends, starts


def _gap(ends: Sequence[Charge], starts: Sequence[Charge]) -> str:
    if ends and starts:
        overlap = (_bounds(ends[0]).through or 0) > _bounds(starts[0]).above
        fault = "overlap" if overlap else "leave a gap"
        return (
            f"{_named(ends[0])} and {_named(starts[0])} {fault}. "
            "Each block must begin where the one before it ends."
        )
    if ends:
        return f"No block follows {_named(ends[0])}. Usage above it has no price. {_GIVE_A_RATE}"
    return (
        f"No block comes before {_named(starts[0])}. Usage below it has no price. {_GIVE_A_RATE} "
        f"If a monthly charge covers it, give that charge the block "
        f"“first {_bounds(starts[0]).above.normalize():f}”."
    )


def _left_under_cover(new: Sequence[Charge], charges: Sequence[Charge]) -> Iterator[Fault]:
    """An old first block must not outlive its set because a fixed charge took over its usage."""
    renewed = {_family(each) for each in new}
    for cover in (each for each in new if each.block and each.basis not in _METERED):
        for old in (c for c in charges if c.block and c not in new and _family(c) in renewed):
            if old.basis == Basis.VOLUMETRIC and _span([old])[1] <= _span([cover])[1]:
                words = f"{_named(old)} would remain in effect along with {_named(cover)}."
                yield Fault(cover, f"{words} Give it its new rate, or 0 if it is no longer billed.")


def _gaps_in_time(
    new: Sequence[Charge], before: Sequence[Charge], after: Sequence[Charge]
) -> Iterator[Fault]:
    earlier, later = _families(before), _families(after)
    covered = max((_span([c])[1] for c in after if c.block and c.basis not in _METERED), default=0)
    for key, (charge, *_) in _families(new).items():
        group = later[key]
        replaced = [old for old in earlier[key] if any(are_rivals(old, each) for each in new)]
        is_divided = len({(each.season, each.hours) for each in group}) > 1
        if charge.basis == Basis.DEMAND and any(each.hours for each in (*group, *replaced)):
            continue
        for when, present in _moments([*group, *replaced]):
            now, then = ([c for c in present if c in side] for side in (group, replaced))
            if not now and (then or is_divided):
                yield Fault(charge, f"“{charge.name}” has no price {when}. {_GIVE_A_RATE}")
                break
            if not (now and then) or charge.basis not in _METERED:
                continue
            others = [c for c in after if c.block and c.basis == charge.basis and c not in group]
            lone = [c for c in others if len(later[_family(c)]) == 1 and coincide(c, now[0])]
            (low, high), (was_low, was_high) = _span([*now, *lone]), _span(then)
            if (low and not was_low and low > covered) or high == _span(now)[
                1
            ] < was_high == _NO_CEILING:
                words = f"{_named(charge)} replaces {_named(then[-1])}"
                yield Fault(
                    charge,
                    f"{words}, and leaves some usage unpriced. Enter a rate for every block.",
                )
                break


def _moments(charges: Sequence[Charge]) -> Iterator[tuple[str, list[Charge]]]:
    """Each different set of the charges that applies at one time, with such a time in words."""
    seasons: dict[tuple[int, ...], tuple[int, int]] = {}
    for day in sorted(WHOLE_YEAR.days) if any(each.season for each in charges) else [(1, 1)]:
        found = (n for n, each in enumerate(charges) if not each.season or day in each.season.days)
        seasons.setdefault(tuple(found), day)
    for numbers, (month, day_of_month) in seasons.items():
        present = [charges[n] for n in numbers]
        on = f"on {MONTHS[month - 1].title()} {day_of_month}"
        if not any(each.hours for each in present):
            yield on, present
            continue
        periods: dict[tuple[bool, ...], str] = {}
        season = f" in {MONTHS[month - 1].title()}" * (len(seasons) > 1)
        for weekday, hour in (divmod(n, 24) for n in range(7 * 24)):
            applies = tuple(not each.hours or hour in each.hours.week[weekday] for each in present)
            periods.setdefault(applies, f"on {WEEKDAYS[weekday].title()}s at {hour:02}:00{season}")
        for applies, when in periods.items():
            yield when, [each for each, does in zip(present, applies, strict=True) if does]


def _families(charges: Iterable[Charge]) -> dict[tuple[str, ...], list[Charge]]:
    groups = defaultdict(list)
    for charge in charges:
        groups[_family(charge)].append(charge)
    return groups


def _family(charge: Charge) -> tuple[str, ...]:
    return family(charge.name, charge.basis)


def _bounds(charge: Charge) -> Bounds:
    return charge.block.bounds[0] if charge.block else Bounds()


def _span(charges: Sequence[Charge]) -> tuple[Decimal, Decimal]:
    bounds = [_bounds(each) for each in charges]
    return min(b.above for b in bounds), max(b.through or _NO_CEILING for b in bounds)


def _named(charge: Charge) -> str:
    return f"“{charge.name}”" + (f" ({charge.terms})" if charge.terms else "")
