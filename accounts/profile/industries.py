"""The industries that a commission may regulate."""

from typing import Annotated

import msgspec
from django.db import models

from accounts.profile.table import Table

Code = Annotated[str, msgspec.Meta(pattern=r"^[A-Za-z0-9]{1,4}$")]


class Industry(models.TextChoices):
    GAS = "gas", "Gas"
    ELECTRIC = "electric", "Electric"
    WATER = "water", "Water"
    TELEPHONE = "telephone", "Telephone"


# The units in which an industry sells, with the most usual first.
SALES_UNITS: dict[str, tuple[str, ...]] = {
    Industry.GAS: ("CCF", "therm", "Mcf", "Dth", "m³", "GJ"),
    Industry.ELECTRIC: ("kWh",),
    Industry.WATER: ("kgal", "CCF", "m³"),
}


class IndustryCodes(Table, frozen=True):
    """What `{industry}` stands for in a docket's number."""

    gas: Code = "G"
    electric: Code = "E"
    water: Code = "W"
    telephone: Code = "T"
    # For a case that concerns no one industry.
    general: Code = "M"

    def code_of(self, industry: str) -> str:
        return str(getattr(self, industry or "general"))
