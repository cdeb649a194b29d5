"""django-allauth's forms, labeled in this site's style."""

from typing import Any

from allauth.account import forms as account
from allauth.mfa.base import forms as codes
from allauth.mfa.totp import forms as totp
from django import forms

_LABELS = {
    "email": "E-mail address",
    "oldpassword": "Current password",
    "password1": "New password",
    "password2": "Confirm the password",
    "code": "Authenticator code",
}


class Relabeled(forms.Form):
    """Replaces the library's labels, and drops the placeholders that only repeat them."""

    labels: dict[str, str] = {}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, field in self.fields.items():
            field.label = (_LABELS | self.labels).get(name, field.label)
            field.widget.attrs.pop("placeholder", None)
            if name == "password1":
                field.help_text = "Use at least 12 characters, and avoid common passwords."


class SignInForm(Relabeled, account.LoginForm):  # type: ignore[misc]
    labels = {"login": "E-mail address"}


class RegisterForm(Relabeled, account.SignupForm):  # type: ignore[misc]
    labels = {"password1": "Password"}


class ChangeAddressForm(Relabeled, account.AddEmailForm):  # type: ignore[misc]
    labels = {"email": "New e-mail address"}


class ChangePasswordForm(Relabeled, account.ChangePasswordForm):  # type: ignore[misc]
    pass


class SetPasswordForm(Relabeled, account.SetPasswordForm):  # type: ignore[misc]
    pass


class RequestResetForm(Relabeled, account.ResetPasswordForm):  # type: ignore[misc]
    pass


class ResetPasswordForm(Relabeled, account.ResetPasswordKeyForm):  # type: ignore[misc]
    pass


class ConfirmPasswordForm(Relabeled, account.ReauthenticateForm):  # type: ignore[misc]
    pass


class CodeForm(Relabeled, codes.AuthenticateForm):  # type: ignore[misc]
    pass


class ConfirmCodeForm(Relabeled, codes.ReauthenticateForm):  # type: ignore[misc]
    pass


class SetUpAuthenticatorForm(Relabeled, totp.ActivateTOTPForm):  # type: ignore[misc]
    pass
