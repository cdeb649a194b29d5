"""Forms for setting up commissions, utilities and people."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

from accounts.models import Appointment, Commission, Industry, Role, Utility
from accounts.profile import parse_profile, shipped_profiles
from accounts.profile.forms import ProfileForm as ProfileForm
from accounts.removal import successors_to
from accounts.utilities import BACKGROUND, INDUSTRIES, NAMES
from common.web.forms import DayField, LineField, ProseField

_DUTIES = {
    Role.FILER: "files and responds on behalf of one utility",
    Role.AUDITOR: "reviews filings, and drafts findings and orders",
    Role.AUDIT_MANAGER: "also assigns audits and approves reports",
    Role.CLERK: "maintains the record, runs conferences and issues orders",
    Role.HEARING_OFFICER: "presides over assigned cases, and rules on procedure",
    Role.COMMISSIONER: "votes on orders",
    Role.ADMINISTRATOR: "adds people and utilities, and edits the profile",
}


class PersonForm(forms.Form):
    name = LineField(label="Full name")
    email = forms.EmailField(label="E-mail address", max_length=254)


class FirstOperatorForm(PersonForm):
    password = forms.CharField(
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        validators=[validate_password],
        help_text="At least 12 characters.",
        strip=False,
    )


class AppointmentForm(PersonForm):
    role = forms.TypedChoiceField(
        choices=[(role.value, f"{role.label}: {_DUTIES[role]}") for role in Role],
        coerce=Role,
        widget=forms.RadioSelect,
        help_text="A person may have several roles. Assign them one at a time.",
    )
    utility = forms.ModelChoiceField(
        Utility.objects.none(),
        required=False,
        help_text="Required for a filer.",
        empty_label="None",
    )
    office = forms.ChoiceField(
        choices=Appointment.Office.choices,
        initial=Appointment.Office.MEMBER,
        help_text="This applies only to a commissioner.",
    )
    title = LineField(
        max_length=100,
        required=False,
        help_text="The title that appears under a staff member's signature, such as Executive "
        "Director.",
    )

    def __init__(self, *args: Any, commission: Commission, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["utility"].queryset = commission.utilities.all()  # type: ignore[attr-defined]


class RemovalForm(forms.Form):
    """Ask for a successor. A POST without the `asked` field is taken to name no successor."""

    asked = forms.BooleanField(widget=forms.HiddenInput, initial=True, required=False)

    def __init__(
        self, *args: Any, appointment: Appointment, needs_successor: bool, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        if needs_successor:
            people = {str(each.pk): each for each in successors_to(appointment)}
            self.fields["successor"] = forms.TypedChoiceField(
                choices=[
                    *((key, f"{each} ({each.email})") for key, each in people.items()),
                    ("none", "No successor"),
                ],
                coerce=people.get,
                empty_value=None,
                required=not self.is_bound or "asked" in self.data,
                widget=forms.RadioSelect,
                error_messages={"required": "Choose a successor, or choose “No successor”."},
            )


class _ShippedField(forms.TypedChoiceField):
    """The neutral profile is not listed, since the setup forms begin from it, but is accepted."""

    def valid_value(self, value: Any) -> bool:
        return value in shipped_profiles()


def _shipped() -> list[tuple[str, str]]:
    places = {name: parse_profile(text).jurisdiction for name, text in shipped_profiles().items()}
    return [(name, place) for name, place in places.items() if place]


class CommissionForm(forms.Form):
    profile = _ShippedField(
        label="Which commission is this?",
        choices=_shipped,
        coerce=lambda name: shipped_profiles()[name],
        widget=forms.RadioSelect,
    )
    slug = LineField(
        label="Short address",
        max_length=20,
        help_text="For example, enter psc to publish the commission's pages under /psc/.",
    )


class DivisionsField(ProseField):
    def clean(self, value: Any) -> list[str]:
        lines = super().clean(value).splitlines()
        return [" ".join(line.split()) for line in lines if line.strip()]


class IndustriesForm(forms.Form):
    industry = forms.ChoiceField(
        choices=Industry.choices,
        widget=forms.RadioSelect,
        help_text="This determines which accounts and rate mechanisms are available to the "
        "utility.",
        error_messages={"required": "Choose the utility's industry."},
    )
    other_industries = forms.MultipleChoiceField(
        label="Other industries, if it is a combination company",
        choices=Industry.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def offer(self, industries: Iterable[Industry]) -> None:
        choices = [(each.value, each.label) for each in dict.fromkeys(industries)]
        fields: dict[str, Any] = self.fields
        fields["industry"].choices = fields["other_industries"].choices = choices
        if len(choices) == 1:
            fields["industry"].initial = choices[0][0]
            del fields["other_industries"]


class NewUtilityForm(IndustriesForm):
    field_order = ["name", "short_name"]

    name = LineField(label="Legal name")
    short_name = LineField(max_length=60, help_text="The name that reports and orders will use.")
    divisions = DivisionsField(
        rows=3,
        required=False,
        help_text="Enter one on each line. Each division has its own rates and its own "
        "deferred account.",
    )


class DivisionForm(forms.Form):
    name = LineField(label="Name of the division", max_length=100)


class BackgroundForm(forms.ModelForm):
    class Meta:
        model = Utility
        fields: tuple[str, ...] = BACKGROUND
        labels = {"suppliers": "Suppliers", "transporters": "Pipelines or other carriers"}
        field_classes = {"certified_on": DayField}
        widgets = {
            name: forms.Textarea({"rows": 3})
            for name in ("former_names", "suppliers", "transporters")
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        divisions = self.instance.divisions.all() if self.instance.pk else ()
        self.divisions = {f"states-{each.pk}": each for each in divisions}
        for name, division in self.divisions.items():
            system = f"the {division} system" if len(self.divisions) > 1 else "its system"
            self.fields[name] = LineField(
                label=f"Other states that {system} serves",
                help_text="If costs are allocated among states, list the others, separated by "
                "commas.",
                initial=division.other_states,
                max_length=200,
                required=False,
            )


class UtilityForm(BackgroundForm, IndustriesForm):
    field_order = [*NAMES, *INDUSTRIES]

    class Meta(BackgroundForm.Meta):
        fields = (*NAMES, *BACKGROUND)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        principal, *others = self.instance.industries
        self.initial.update(industry=principal, other_industries=others)
        self.offer((*self.instance.commission.profile.industries, principal, *others))
