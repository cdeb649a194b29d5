"""The forms for a commission's name, seal, contact details and public pages."""

from collections.abc import Iterator
from typing import Any

from django import forms

from accounts.commissions import require_free_slug
from accounts.models import Setup, User
from accounts.office.pages import TITLES, standard_text
from accounts.office.seals import LIMITS, keep_seal, stored_seal
from accounts.profile import Profile
from accounts.profile.editing import Changes, plain
from accounts.profile.rules import PLACEHOLDERS
from accounts.setup.acts import change_setup
from accounts.setup.step import Step, names_changed
from common.refusals import Refused
from common.web.forms import DayField, LineField, ProseField
from common.wording import long_date

_NAMES = ("name", "short", "initials", "staff")


class NameStep(Step):
    key, title = "name", "Name"
    lead = "These names appear on every page, notice and order."
    settings = {"jurisdiction": "jurisdiction", "seat": "seat"}
    never_guessed = ("name", "initials")

    name = LineField(label="Full name of the commission", max_length=120)
    short = LineField(
        label="Short name",
        max_length=40,
        help_text="The word that follows “the” in an order, such as Commission or Board.",
    )
    initials = LineField(label="Initials", max_length=12)
    staff = LineField(
        label="Staff division", max_length=70, help_text="The division that signs staff reports."
    )
    jurisdiction = LineField(label="State or province", max_length=100)
    seat = LineField(
        label="Seat",
        max_length=100,
        help_text="The city and state where the commission sits, as they appear in the "
        "caption of an order.",
    )
    slug = LineField(
        label="Short address",
        max_length=20,
        help_text="For example, enter psc to publish the commission's pages under /psc/. This "
        "cannot be changed after setup.",
    )
    renamed_on = DayField(
        label="Date on which a new name takes effect",
        required=False,
        help_text="Earlier documents keep the old name. Leave this blank to correct an error.",
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        del self.fields["renamed_on" if isinstance(self.subject, Setup) else "slug"]

    def stated(self) -> dict[str, Any]:
        place = {key: own for key, own in super().stated().items() if own not in PLACEHOLDERS}
        names = {key: getattr(self.subject.names, key) for key in _NAMES}
        return place | names | {"slug": self.subject.slug}

    def changes(self, profile: Profile) -> Changes:
        names = {key: self.cleaned_data[key] for key in _NAMES}
        if not (since := self.cleaned_data.get("renamed_on")):
            return {**super().changes(profile), **names_changed(profile, self.subject, **names)}
        if since <= (last := max(each.since for each in profile.names)):
            words = f"Enter a date after {long_date(last)}, when the latest name takes effect."
            raise Refused(words, field="renamed_on")
        renamed = plain(self.subject.names) | names | {"since": since}
        return {**super().changes(profile), "names": [*profile.names, renamed]}

    def save(self, by: User) -> None:
        if not isinstance(self.subject, Setup):
            return super().save(by)
        require_free_slug(slug := self.cleaned_data["slug"].lower())
        return change_setup(self.subject, self.changes, step=self.key, slug=slug, by=by)


class SealStep(Step):
    key, title = "seal", "Seal"
    lead = (
        "The seal appears at the top of each page and on each order. You can continue without "
        "one. Documents that have already been issued do not change."
    )

    picture = forms.FileField(label="Picture of the seal", required=False, help_text=LIMITS)
    description = LineField(
        label="Alternative text",
        required=False,
        help_text="Screen readers read this aloud. The default is “Seal of the” and the "
        "commission's name.",
    )
    remove = forms.BooleanField(label="Remove the current seal", required=False)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.subject.seal_id:
            del self.fields["remove"]

    def stated(self) -> dict[str, Any]:
        return {"description": self.subject.seal_description}

    def answers(self) -> Iterator[tuple[str, str]]:
        if self.subject.seal_id:
            yield "Alternative text", self.subject.seal_alt
        else:
            yield "Picture of the seal", ""

    def save(self, by: User) -> None:
        subject, answers = self.subject, self.cleaned_data
        kept = None if answers.get("remove") else subject.seal
        seal = stored_seal(answers["picture"]) if answers["picture"] else kept
        words = answers["description"] if seal else ""
        if isinstance(subject, Setup):
            change_setup(
                subject, self.changes, step=self.key, seal=seal, seal_description=words, by=by
            )
        else:
            keep_seal(subject, seal, words, by=by)


class ContactStep(Step):
    key, title = "contact", "Contact details"
    lead = "These are published on the contact page, and tell the public whom to call."
    settings = {
        name: f"contact.{name}"
        for name in ("address", "phone", "consumer_phone", "tty", "email", "hours", "website")
    }

    address = ProseField(label="Office address", rows=3, max_length=500)
    phone = LineField(label="Main telephone number")
    consumer_phone = LineField(
        label="Consumer assistance number",
        required=False,
        help_text="The number that customers call for help with a bill or a complaint.",
    )
    tty = LineField(label="TTY or relay number", required=False)
    email = forms.EmailField(label="E-mail address", max_length=200)
    hours = LineField(label="Office hours", required=False)
    website = forms.URLField(
        label="Main website", required=False, max_length=200, assume_scheme="https"
    )


class PagesStep(Step):
    key, title = "pages", "Contact, privacy and accessibility pages"
    lead = (
        "The standard text describes how this site works. Have counsel review it, and add what "
        "your own law requires. Begin a line with “# ” for a heading, or with “- ” for an item of "
        "a list. {commission} and {short} stand for the commission's names. Clear a box to "
        "restore its standard text."
    )
    settings = {name: f"pages.{name}" for name in TITLES}

    contact = ProseField(label="Contact page", rows=8, max_length=10_000, required=False)
    privacy = ProseField(label="Privacy page", rows=18, max_length=10_000, required=False)
    accessibility = ProseField(
        label="Accessibility page", rows=14, max_length=10_000, required=False
    )

    def stated(self) -> dict[str, Any]:
        return {name: own or standard_text(name) for name, own in super().stated().items()}

    def changes(self, profile: Profile) -> Changes:
        # A page that was left as it is goes on following the standard text.
        own = {name: text for name, text in self.cleaned_data.items() if text}
        return {"pages": {n: text for n, text in own.items() if text != standard_text(n)} or None}
