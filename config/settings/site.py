"""The settings for the installed apps and for serving pages."""

import fontpkg_public_sans

from config.settings.api import API_APPS
from config.settings.environment import BASE_DIR
from config.settings.sign_in import SOCIALACCOUNT_PROVIDERS

INSTALLED_APPS = [
    "config",
    "demo",
    "orders",
    "audits",
    "filings.aca",
    "filings.advice",
    "filings.rates",
    "filings.rates.defined",
    "tariffs",
    "dockets",
    "dockets.discovery",
    "dockets.hearings",
    "dockets.comments",
    "dockets.search",
    "accounts",
    "common.jobs",
    "common.record",
    *API_APPS,
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]
# The editor of a rate method is one form, with fields for every step and every sample figure.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "common.logs.RequestLogMiddleware",
    "common.web.limits.SizeLimitMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "accounts.access.AccessMiddleware",
    "accounts.second_factor.SecondFactorMiddleware",
    "accounts.sign_in.ProviderOutageMiddleware",
    "common.web.middleware.RefusalMiddleware",
    "common.pdf.preparing.LargePdfMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
USE_I18N = False
USE_TZ = True
TIME_ZONE = "UTC"

MAX_REQUEST_MEGABYTES = 520
STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static", ("fonts", fontpkg_public_sans.ROOT / "files")]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MIMETYPES = {".ttf": "font/ttf"}
# A browser keeps the typeface for good, so that no later page waits for it.
WHITENOISE_IMMUTABLE_FILE_TEST = "^/static/fonts/"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["common.web.filters", "accounts.filters"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "accounts.navigation.navigation",
                "demo.sign_in.buttons",
            ],
        },
    }
]
FORM_RENDERER = "common.web.forms.Renderer"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # The QR code that sets up an authenticator.
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
if SOCIALACCOUNT_PROVIDERS:
    # Browsers apply this to the redirect that follows the sign-on button.
    CONTENT_SECURITY_POLICY["DIRECTIVES"]["form-action"].append("https:")
