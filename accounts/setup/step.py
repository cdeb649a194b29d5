"""The base class of the setup forms."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import Any, ClassVar

from django import forms

from accounts.commissions import change_profile
from accounts.models import Commission, Setup, User
from accounts.profile import Profile
from accounts.profile.editing import Changes, plain
from accounts.profile.faults import BadProfile, Fault, named
from accounts.setup.acts import change_setup
from common.web.forms import refusals_on
from common.wording import listed

# Whose settings a form changes: a commission, or one that is still being set up.
Subject = Commission | Setup


class Step(forms.Form):
    """One page of settings, used both during setup and afterward."""

    key: ClassVar[str]
    title: ClassVar[str]
    lead: ClassVar[str]
    # The profile's dotted key for each field that is simply one setting.
    settings: ClassVar[dict[str, str]] = {}
    # Fields that start blank in a new setup, because the neutral profile's value is only a guess.
    never_guessed: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *args: Any, subject: Subject, **options: Any) -> None:
        super().__init__(*args, **options)
        self.subject, self.profile = subject, subject.profile
        self.initial = self.stated()
        if isinstance(subject, Setup) and self.key not in subject.answered:
            self.initial |= dict.fromkeys(self.never_guessed)

    def stated(self) -> dict[str, Any]:
        """Return each field's current value."""
        return {name: attrgetter(key)(self.profile) for name, key in self.settings.items()}

    def changes(self, profile: Profile) -> Changes:
        """Give the settings that the answers change. A blank answer removes its setting."""
        return {key: self.cleaned_data[name] or None for name, key in self.settings.items()}

    def save(self, by: User) -> None:
        if isinstance(self.subject, Setup):
            change_setup(self.subject, self.changes, step=self.key, by=by)
        else:
            summary = f"Changed the settings: {self.title.lower()}"
            change_profile(self.subject, self.changes, summary=summary, by=by)

    def answers(self) -> Iterator[tuple[str, str]]:
        """List each question with its present answer, for the page that checks them."""
        for name, field in self.fields.items():
            if name in self.initial:
                yield str(field.label), _written(field, self.initial[name])

    @contextmanager
    def showing_refusals(self) -> Iterator[None]:
        """Put each of the profile's faults beside the field that caused it."""
        with refusals_on(self):
            try:
                yield
            except BadProfile as error:
                for fault in error.faults:
                    name = self._field_of(fault)
                    # Beside its field, a message need not begin with the setting's key.
                    key = rf"^(?:{re.escape(named(fault.place))}|{name})(?= must| holds)"
                    self.add_error(name, re.sub(key, "This", fault.message) if name else str(fault))

    def _field_of(self, fault: Fault) -> str | None:
        keys = [key for key in fault.place if isinstance(key, str)]
        by_setting = (name for name, key in self.settings.items() if key == ".".join(keys))
        return next(by_setting, next((key for key in reversed(keys) if key in self.fields), None))


def names_changed(profile: Profile, subject: Subject, **changes: Any) -> Changes:
    """Change the names that are in use today, and leave those of other years."""
    present = subject.names
    return {"names": [plain(each) | (changes if each == present else {}) for each in profile.names]}


def _written(field: forms.Field, value: Any) -> str:
    if isinstance(field, forms.BooleanField):
        return "Yes" if value else "No"
    if isinstance(field, forms.ChoiceField):
        offered: Any = field.choices
        groups = (own if isinstance(own, list) else [(key, own)] for key, own in offered)
        labels = {str(key): label for group in groups for key, label in group}
        chosen = value if isinstance(value, list | tuple) else [value]
        return listed(labels.get(str(each), each) for each in chosen if each)
    if isinstance(field, forms.TimeField) and value:
        return f"{value.hour % 12 or 12}:{value:%M} {'a.m.' if value.hour < 12 else 'p.m.'}"
    return str(value or "")
