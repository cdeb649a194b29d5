"""The part of a workpaper that belongs to one account, or to one of its months."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from common.months import month_name
from ratemaking.aca.definitions import Definition
from ratemaking.aca.results import COMBINED, TENNESSEE, key_of
from ratemaking.steps import Given, Step, Unit, Workpaper


@dataclass(frozen=True)
class Sheet:
    """Gives each figure the key and the label of its place."""

    paper: Workpaper
    key: str
    title: str
    definition: Definition = TENNESSEE

    def month(self, month: date) -> "Sheet":
        return self.part(key_of(month), month_name(month))

    def part(self, name: str, title: str) -> "Sheet":
        return replace(self, key=key_of(self.key, name), title=f"{self.title}, {title}")

    def at(self, name: str, label: str) -> tuple[str, str]:
        return key_of(self.key, name), f"{label}: {self.title}"

    def __getitem__(self, name: str) -> Step:
        return self.paper[key_of(self.key, name)]

    def get(self, name: str) -> Step | None:
        return self.paper.steps.get(key_of(self.key, name))

    def take(self, name: str, label: str, given: Given, unit: Unit = Unit.MONEY) -> Step:
        return self.paper.take(*self.at(name, label), given, unit)


def keys_for(names: Iterable[str], otherwise: str) -> dict[str, str]:
    """Make a short, distinct key for each name that is safe to use in an address."""
    keys: dict[str, str] = {}
    for name in names:
        letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        key = stem = "-".join(re.findall(r"[a-z0-9]+", letters.lower())) or otherwise
        count = 1
        while key in (COMBINED, *keys.values()):
            count += 1
            key = f"{stem}-{count}"
        keys[name] = key
    return keys


def found(sheets: list[Sheet], name: str) -> list[Step]:
    """List the figure called `name` from each sheet that has one."""
    return [step for sheet in sheets if (step := sheet.get(name))]
