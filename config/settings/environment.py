"""The settings for the installation's location, address, mode and logging."""

from pathlib import Path
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

from config import data_folder, variables

BASE_DIR = Path(__file__).resolve().parents[2]
DATA_DIR = (
    Path(variables.text("TRUEUP_DATA") or data_folder.default(BASE_DIR)).expanduser().resolve()
)

PRODUCTION = variables.flag("TRUEUP_PRODUCTION")
DEMONSTRATION = variables.flag("TRUEUP_DEMO")
DEBUG = variables.flag("TRUEUP_DEBUG")
PROXIES = int(variables.matching("TRUEUP_PROXIES", str(int(PRODUCTION)), "[0-9]+", "a number"))

_stored_key = data_folder.prepare(DATA_DIR)
SECRET_KEY = variables.text("SECRET_KEY") or ("" if PRODUCTION else _stored_key)
SITE_URL = variables.matching(
    "TRUEUP_URL",
    "http://127.0.0.1:8000",
    r"https?://([\w.-]+|\[[0-9a-f:]+\])(:[0-9]+)?/?",
    "an address with no path, like https://dockets.example.org",
).rstrip("/")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SITE_URL.startswith("https:")

if PRODUCTION:
    _faults = {
        "Set SECRET_KEY to at least 50 random characters.": len(SECRET_KEY) < 50,
        "Set TRUEUP_URL to the site's https address.": not SITE_URL.startswith("https://"),
        "Unset TRUEUP_DEMO and TRUEUP_DEBUG.": DEMONSTRATION or DEBUG,
    }
    if _found := [fault for fault, applies in _faults.items() if applies]:
        raise ImproperlyConfigured(f"Trueup will not start in production. {' '.join(_found)}")
    # A proxy in front ends TLS, and says so in these headers.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    ALLAUTH_TRUSTED_PROXY_COUNT = PROXIES
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

_log = variables.matching(
    "TRUEUP_LOG", "json" if PRODUCTION else "text", "json|text", "json or text"
)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "text": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"},
        "json": {"()": "common.logs.JsonFormatter"},
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": _log}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "common": {"level": "INFO" if _log == "json" else "WARNING"},
        "django.request": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
    },
}
