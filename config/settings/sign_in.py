"""The settings for signing in and for rate limits on visitors."""

from config import variables
from config.settings.environment import DEMONSTRATION

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
if DEMONSTRATION:
    AUTHENTICATION_BACKENDS.append("demo.sign_in.DemonstrationBackend")
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "work"
ACCOUNT_ADAPTER = "accounts.sign_in.Adapter"
ACCOUNT_SIGNUP_FORM_CLASS = "accounts.registration.NameForm"
ACCOUNT_FORMS = {
    "login": "accounts.sign_in_forms.SignInForm",
    "signup": "accounts.sign_in_forms.RegisterForm",
    "add_email": "accounts.sign_in_forms.ChangeAddressForm",
    "change_password": "accounts.sign_in_forms.ChangePasswordForm",
    "set_password": "accounts.sign_in_forms.SetPasswordForm",
    "reset_password": "accounts.sign_in_forms.RequestResetForm",
    "reset_password_from_key": "accounts.sign_in_forms.ResetPasswordForm",
    "reauthenticate": "accounts.sign_in_forms.ConfirmPasswordForm",
}
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_LOGIN_ON_PASSWORD_RESET = True
ACCOUNT_SESSION_REMEMBER = False

ACCOUNT_RATE_LIMITS = {
    # Comments, protests and subscriptions. allauth's own limits cover signing in and registering.
    "public_form": variables.matching(
        "TRUEUP_PUBLIC_FORM_LIMIT",
        "30/h/ip",
        "[0-9]+/[0-9]*[smhd](/ip)?(,.+)?",
        "a limit like 30/h/ip",
    ),
}

MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_TOTP_ISSUER = "Trueup"
MFA_FORMS = {
    "authenticate": "accounts.sign_in_forms.CodeForm",
    "reauthenticate": "accounts.sign_in_forms.ConfirmCodeForm",
    "activate_totp": "accounts.sign_in_forms.SetUpAuthenticatorForm",
}
TOTP_ROLES = variables.text("TRUEUP_TOTP_ROLES").replace(",", " ").split()

SOCIALACCOUNT_ADAPTER = "accounts.sign_in.SingleSignOnAdapter"
# An address that the commission's own identity provider has verified signs in to its account here.
SOCIALACCOUNT_EMAIL_AUTHENTICATION = SOCIALACCOUNT_EMAIL_AUTHENTICATION_AUTO_CONNECT = True
SOCIALACCOUNT_PROVIDERS = {}
# The domains whose addresses the provider controls, for one that does not say what it verified.
OIDC_DOMAINS = (
    variables.matching(
        "TRUEUP_OIDC_DOMAINS",
        "",
        r"([\w-]+\.)+[\w-]+([, ]+([\w-]+\.)+[\w-]+)*",
        "domains like example.org,example.net",
    )
    .lower()
    .replace(",", " ")
    .split()
)
if _issuer := variables.url("TRUEUP_OIDC_URL", "https://login.example.org", "https?"):
    if OIDC_DOMAINS and {"common", "organizations", "consumers"} & set(_issuer.split("/")):
        # Whoever runs another tenant could give an account there any address.
        variables.refuse("TRUEUP_OIDC_URL", "your own tenant's address, to use TRUEUP_OIDC_DOMAINS")
    _provider = {
        "provider_id": "commission",
        "name": variables.text("TRUEUP_OIDC_NAME", "your work account"),
        "client_id": variables.required("TRUEUP_OIDC_CLIENT_ID", "the client ID from the provider"),
        "secret": variables.required("TRUEUP_OIDC_SECRET", "the client secret from the provider"),
        "settings": {"server_url": _issuer, "oauth_pkce_enabled": True},
    }
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {"APPS": [_provider]}
