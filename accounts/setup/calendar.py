"""The forms for a commission's time zone and holidays."""

import re
from datetime import date
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from msgspec.structs import replace

from accounts.profile import Profile
from accounts.profile.editing import Changes
from accounts.profile.holidays import Holiday
from accounts.setup.holiday_dates import rule_for
from accounts.setup.step import Step
from common.web.forms import LineField, ProseField
from common.wording import full_stop

_USUAL_ZONES = {
    "America/New_York": "Eastern Time",
    "America/Chicago": "Central Time",
    "America/Denver": "Mountain Time",
    "America/Phoenix": "Mountain Standard Time all year",
    "America/Los_Angeles": "Pacific Time",
    "America/Anchorage": "Alaska Time",
    "Pacific/Honolulu": "Hawaii Time",
    "America/Halifax": "Atlantic Time",
    "America/Puerto_Rico": "Atlantic Standard Time all year",
}
_HOLIDAY = re.compile(
    r"(?P<name>.+): *(?P<on>.+?)(?:,? since (?P<since>\d{4}))?(?:,? until (?P<until>\d{4}))?"
)
_MOST_HOLIDAYS = 60


@cache
def _zones() -> list[Any]:
    others = sorted(name for name in available_timezones() - set(_USUAL_ZONES) if "/" in name)
    return [
        ("", "Choose a time zone"),
        ("Common in North America", list(_USUAL_ZONES.items())),
        ("All others", [(name, name) for name in others]),
    ]


class TimeZoneStep(Step):
    key, title = "time-zone", "Time zone"
    lead = "Filing dates, deadlines and the times of hearings are all in the office's local time."
    settings = {"time_zone": "days.time_zone", "cut_off": "days.cut_off"}
    never_guessed = ("time_zone",)

    time_zone = forms.ChoiceField(label="Time zone", choices=_zones)
    cut_off = forms.TimeField(
        label="Filing cutoff",
        required=False,
        widget=forms.TimeInput({"type": "time"}, format="%H:%M"),
        input_formats=["%H:%M", "%H:%M:%S", "%I:%M %p"],
        help_text="A filing that arrives later, or on a closed day, is deemed filed on the "
        "next business day. If there is no cutoff, it is deemed filed on the day it "
        "arrives.",
    )


class HolidaysStep(Step):
    key, title = "holidays", "Holidays"
    lead = (
        "These are the days on which the office closes every year. A new commission's list begins "
        "with the federal holidays, so compare it with your own statute. The clerk can add or "
        "remove a single date later."
    )
    settings = {"if_saturday": "days.if_saturday", "holiday_statute": "days.holiday_statute"}

    holidays = ProseField(
        label="Yearly holidays",
        rows=14,
        max_length=10_000,
        help_text="Enter one on each line, as in “Independence Day: July 4”. The date can "
        "also be a rule, such as “last Monday in May”, “Friday before Easter” or "
        "“day after Thanksgiving”. You may "
        "add “since 2021” or “until 2030”.",
    )
    if_saturday = forms.ChoiceField(
        label="A holiday that falls on a Saturday is observed",
        choices=[
            ("Friday", "On the Friday before"),
            ("Monday", "On the Monday after"),
            ("Saturday", "On that Saturday only"),
        ],
        widget=forms.RadioSelect,
        help_text="A holiday that falls on a Sunday is observed on the following Monday.",
    )
    holiday_statute = LineField(
        label="Statute that sets the holidays",
        required=False,
        help_text="If you leave this blank, each holiday is marked as unverified.",
    )

    def stated(self) -> dict[str, Any]:
        lines = map(_written, self.profile.days.holidays or ())
        return super().stated() | {"holidays": "\n".join(lines)}

    def clean_holidays(self) -> list[Holiday]:
        lines = [" ".join(line.split()) for line in self.cleaned_data["holidays"].split("\n")]
        if sum(map(bool, lines)) > _MOST_HOLIDAYS:
            raise forms.ValidationError(f"List at most {_MOST_HOLIDAYS} holidays.")
        holidays: list[Holiday] = []
        problems = []
        for number, line in enumerate(lines, 1):
            try:
                holidays += [self._holiday(line, holidays)] if line else []
            except ValueError as error:
                problems.append(f"Line {number}: {full_stop(str(error))}")
        if problems:
            raise forms.ValidationError(problems)
        return holidays

    def changes(self, profile: Profile) -> Changes:
        return {**super().changes(profile), "days.holidays": self.cleaned_data["holidays"]}

    def _holiday(self, line: str, earlier: list[Holiday]) -> Holiday:
        if not (found := _HOLIDAY.fullmatch(line)):
            raise ValueError("Write the name, a colon and the date, as in “Christmas: December 25”")
        years = {key: int(found[key]) for key in ("since", "until") if found[key]}
        on = rule_for(found["on"], earlier)
        holiday = Holiday(found["name"].strip(), on, **years)  # type: ignore[arg-type]
        # The form does not ask for these two, which an imported profile may have set.
        for old in self.profile.days.holidays or ():
            if old.name == holiday.name:
                return replace(holiday, if_saturday=old.if_saturday, unverified=old.unverified)
        return holiday


def _written(holiday: Holiday) -> str:
    since = f", since {holiday.since}" * (holiday.since != date.min.year)
    until = f", until {holiday.until}" * (holiday.until != date.max.year)
    return f"{holiday.name}: {holiday.on}{since}{until}"
