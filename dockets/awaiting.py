"""The rulings for which a docket's parties are waiting."""

from collections.abc import Iterator

from dockets.business import Business, Work
from dockets.models import Docket, Party
from dockets.motions import awaiting_ruling, is_filer_of
from dockets.participants import participants_in


def awaited_rulings(docket: Docket) -> list[Business]:
    return [_AwaitedRulings(docket)]


class _AwaitedRulings(Business):
    def __init__(self, docket: Docket) -> None:
        self.docket = docket

    def task_keys(self) -> list[str]:
        return ["ruling-awaited:"]

    def work(self) -> Iterator[Work]:
        docket = self.docket
        if not docket.takes_filings:
            return
        for party in docket.parties.filter(standing=Party.Standing.ASKING):
            key, title = f"ruling-awaited:party:{party.pk}", "Ruling on your request to intervene"
            yield Work(key, title, docket.url("service-list"), (), party=party, awaited=True)
        motions = list(awaiting_ruling(docket))
        for movant in participants_in(docket) if motions else ():
            for motion in (each for each in motions if is_filer_of(each, movant.name)):
                key = f"ruling-awaited:{motion.pk}:{movant.key}"
                kind = motion.get_kind_display().lower()
                title = f"Ruling on your {kind} (entry {motion.number})"
                yield movant.work(key, title, motion.get_absolute_url(), awaited=True)
