"""Where the installation is, and in which mode it runs."""

from pathlib import Path
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from config import data_folder

env = environ.Env()
BASE_DIR = Path(__file__).resolve().parents[2]
_home = BASE_DIR if (BASE_DIR / "manage.py").exists() else Path.cwd()
DATA_DIR = Path(env.str("TRUEUP_DATA", "") or _home / "data").expanduser().resolve()

PRODUCTION = env.bool("TRUEUP_PRODUCTION", False)
DEMONSTRATION = env.bool("TRUEUP_DEMO", False)
DEBUG = env.bool("TRUEUP_DEBUG", False)

_stored_key = data_folder.prepare(DATA_DIR)
SECRET_KEY = env.str("SECRET_KEY", "") or ("" if PRODUCTION else _stored_key)
SITE_URL = env.str("TRUEUP_URL", "http://127.0.0.1:8000").rstrip("/")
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
    ALLAUTH_TRUSTED_PROXY_COUNT = env.int("TRUEUP_PROXIES", 1)
    SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

_is_json = env.str("TRUEUP_LOG", "json" if PRODUCTION else "text") == "json"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "text": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"},
        "json": {"()": "common.logs.JsonFormatter"},
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "json" if _is_json else "text"}
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "common": {"level": "INFO" if _is_json else "WARNING"},
        "django.request": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
    },
}
