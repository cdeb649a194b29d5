"""The forms for a commission's numbering, panel, industries and mechanisms."""

import tomllib
from collections.abc import Iterator
from typing import Any

from django import forms
from django.db import transaction

from accounts.models import Commission, Setup, User
from accounts.profile import Profile, shipped_profiles
from accounts.profile.editing import Changes
from accounts.profile.industries import Industry
from accounts.profile.rules import MOST_SEATS
from accounts.setup.acts import NEUTRAL, change_setup
from accounts.setup.riders import add_riders, riders_open_to
from accounts.setup.step import Step, names_changed
from common import clock
from common.fields import fill
from common.web.forms import LineField
from common.wording import listed

_TITLES = ("member", "chair", "vice_chair")
_UNITS = {
    "CCF": "CCF (100 cubic feet)",
    "Mcf": "Mcf (1,000 cubic feet)",
    "therm": "Therm",
    "Dth": "Dekatherm",
    "m³": "Cubic meter",
    "GJ": "Gigajoule",
    "kWh": "Kilowatt-hour",
    "kgal": "1,000 gallons",
}


class NumberingStep(Step):
    key, title = "numbering", "Numbering"
    lead = (
        "In a format, {serial} is the running number, and {yy} or {year} is the year in two or "
        "four digits. A format with a year starts again each January. The clerk can continue from "
        "the last number in your current system, and each type of case can have its own format."
    )
    settings = {
        "docket_number": "docket_number",
        "serial_digits": "serial_digits",
        "order_number": "panel.orders.number",
        "resolution_number": "panel.orders.resolution_number",
    }

    docket_number = LineField(
        label="Format of a docket number",
        max_length=30,
        help_text="{year}-{serial} gives 2027-0001. With {industry}, {yy}-{industry}-{serial} "
        "gives 27-E-0001 for an electric case.",
    )
    serial_digits = forms.IntegerField(
        label="Digits in a docket's running number", min_value=1, max_value=9
    )
    order_number = LineField(
        label="Format of an order number", max_length=30, help_text="{serial}/{yy} gives 1/27."
    )
    resolution_number = LineField(
        label="Format of a resolution number",
        max_length=30,
        required=False,
        help_text="Leave this blank if resolutions are numbered with orders.",
    )

    def answers(self) -> Iterator[tuple[str, str]]:
        yield from super().answers()
        profile, year = self.profile, self.profile.day_of(clock.now()).year
        docket = profile.number_docket(year, 1, industry=profile.industries[0])
        parts = {"serial": "1", "year": str(year), "yy": f"{year % 100:02}"}
        yield "Examples", f"Docket {docket} and Order {fill(profile.panel.orders.number, parts)}"


class PanelStep(Step):
    key, title = "panel", "Panel"
    lead = (
        "A panel consists of the commissioners who vote on a matter. It may be the whole "
        "commission."
    )
    settings = {name: f"panel.{name}" for name in ("size", "majority", "quorum")}

    size = forms.IntegerField(label="Members of a panel", min_value=1, max_value=MOST_SEATS)
    majority = forms.IntegerField(
        label="Votes needed to adopt an order", min_value=1, max_value=MOST_SEATS
    )
    quorum = forms.IntegerField(
        label="Quorum",
        min_value=1,
        max_value=MOST_SEATS,
        required=False,
        help_text="The number of members who must participate. The default is the number of "
        "votes needed.",
    )
    member = LineField(label="Title of a member", max_length=60)
    chair = LineField(label="Title of the presiding member", max_length=60)
    vice_chair = LineField(label="Title of the deputy", max_length=60)

    def stated(self) -> dict[str, Any]:
        return super().stated() | {key: getattr(self.subject.names, key) for key in _TITLES}

    def answers(self) -> Iterator[tuple[str, str]]:
        # Only the quorum can be blank, and it is then the majority.
        for question, answer in super().answers():
            yield question, answer or str(self.profile.panel.least_present)

    def changes(self, profile: Profile) -> Changes:
        titles = {key: self.cleaned_data[key] for key in _TITLES}
        return {**super().changes(profile), **names_changed(profile, self.subject, **titles)}


class IndustriesStep(Step):
    key, title = "industries", "Industries"
    lead = "Each utility that you add will belong to one or more of these industries."
    settings = {"industries": "industries", "volume_unit": "volume_unit"}
    never_guessed = ("industries",)

    industries = forms.MultipleChoiceField(
        label="Industries regulated",
        choices=Industry.choices,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one industry."},
    )
    volume_unit = forms.ChoiceField(
        label="Usual unit of sales",
        choices=list(_UNITS.items()),
        help_text="This applies to any rate or account that does not specify a unit. If you "
        "regulate gas, "
        "choose the unit in which gas is billed.",
    )


class MechanismsStep(Step):
    key, title = "mechanisms", "Mechanisms"
    lead = (
        "Choose the mechanisms to start with. You can add more, and define your own, at any time."
    )
    never_guessed = ("aca",)

    tariffs = forms.BooleanField(
        label="Keep tariff books",
        required=False,
        help_text="Utilities file changes to their tariffs here, and the public reads them here.",
    )
    aca = forms.BooleanField(
        label="Audit deferred accounts",
        required=False,
        help_text="Staff audit each year's costs against what customers paid. They must first "
        "define "
        "the account and cite its authority.",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.riders = riders_open_to(self.profile)
        for key, rider in self.riders.items():
            self.fields[key] = forms.BooleanField(
                label=rider.title,
                required=False,
                help_text=f"{rider.summary} This is an example: compare it with your own rule.",
            )
            self.initial[key] = isinstance(self.subject, Setup) and key in self.subject.riders

    def stated(self) -> dict[str, Any]:
        # Staff may define an account although the profile has no table for it.
        defined = isinstance(self.subject, Commission) and self.subject.definitions.exists()
        return {"tariffs": bool(self.profile.tariffs), "aca": bool(self.profile.aca) or defined}

    def answers(self) -> Iterator[tuple[str, str]]:
        yield from super().answers()
        if self.profile.mechanisms:
            in_use = (each.title for each in self.profile.mechanisms.filings if not each.retired)
            yield "Mechanisms in use", listed(in_use)

    def clean(self) -> None:
        if self._chosen and not self.cleaned_data["tariffs"]:
            self.add_error(
                "tariffs", "A rider sets a rate in a tariff, so you must also keep tariff books."
            )

    def changes(self, profile: Profile) -> Changes:
        neutral = tomllib.loads(shipped_profiles()[NEUTRAL])
        return {
            key: neutral[key] if self.cleaned_data[key] else None
            for key, kept in self.stated().items()
            if self.cleaned_data[key] != kept
        }

    @transaction.atomic
    def save(self, by: User) -> None:
        if isinstance(self.subject, Setup):
            change_setup(self.subject, self.changes, step=self.key, riders=self._chosen, by=by)
        else:
            super().save(by)
            add_riders(self.subject, self._chosen, by)

    @property
    def _chosen(self) -> list[str]:
        return [key for key in self.riders if self.cleaned_data[key]]
