"""The settings for the database, the job queue, the cache, files and mail."""

import re
import ssl
from email.utils import parseaddr
from typing import Any
from urllib.parse import unquote, urlsplit

from environ import Env

from config import variables
from config.settings.environment import DATA_DIR, PRODUCTION, SITE_URL

# Database

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database: dict[str, Any] = variables.url(
    "DATABASE_URL", "postgres://user:password@host/name", "postgres(ql)?|sqlite", Env.db_url_config
) or {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "trueup.sqlite3"}
if not _database["NAME"]:
    variables.refuse("DATABASE_URL", "an address that ends in the database's name")
if _database["ENGINE"].endswith("sqlite3"):
    # SQLite has no row locks. Taking its write lock as a transaction begins stands in for them.
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        # Mapping the file spares a search the thousands of reads that its passages would take.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA mmap_size=2000000000",
    }
else:
    _database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DATABASES = {"default": _database | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}

# Jobs

if _redis := variables.url("REDIS_URL", "redis://host/0", "rediss?"):
    CELERY_BROKER_URL = _redis
    if _redis.startswith("rediss:"):
        # Left to itself, Celery would accept any certificate.
        CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {
        "global_keyprefix": "trueup:",
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        "max_retries": 0,
    }
    _cache: dict[str, Any] = {
        "BACKEND": "common.cache.RedisOrLocalCache",
        "LOCATION": _redis,
        "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
    }
else:
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "common.jobs.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(DATA_DIR / "queue"),
        "data_folder_out": str(DATA_DIR / "queue"),
        "control_folder": str(DATA_DIR / "queue" / "control"),
        "polling_interval": 0.1,
    }
    _cache = {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": str(DATA_DIR / "cache"),
    }
CACHES = {"default": _cache | {"KEY_PREFIX": "trueup"}}
CELERY_TASK_DEFAULT_QUEUE = "quick"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # The sweep sends again what the broker did not take.
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A polling broker pauses for two seconds whenever the worker's prefetch is full.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1 if _redis else 0
# The default keeps a file, which a power cut can leave unreadable. These tasks need no memory.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "jobs.sweep", "schedule": 10},
    "days": {"task": "dockets.begin_days", "schedule": 60},
    "bounces": {"task": "mail.collect_bounces", "schedule": 300, "options": {"expires": 300}},
    **{
        f"pulse-{queue}": {
            "task": "jobs.pulse",
            "schedule": 20,
            "args": [queue],
            "options": {"queue": queue, "expires": 60},
        }
        for queue in ("quick", "slow")
    },
}

# Files

STORAGES: dict[str, dict[str, Any]] = {
    "default": {
        "BACKEND": "common.record.storage.DurableStorage",
        "OPTIONS": {"location": DATA_DIR / "files"},
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _bucket := variables.text("TRUEUP_S3_BUCKET"):
    # Credentials and the region come from the AWS_* variables, as for any S3 client.
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": _bucket,
            "endpoint_url": variables.url("TRUEUP_S3_ENDPOINT", "https://host", "https?"),
            "max_memory_size": 8 * 2**20,
        },
    }

# A PKCS #12 file with which orders are sealed. `{commission}` in its path stands for the slug.
SEAL_CERTIFICATE = variables.text("TRUEUP_SEAL_CERTIFICATE")
SEAL_PASSWORD = variables.text("TRUEUP_SEAL_PASSWORD")

# Mail

MAIL_FOLDER = DATA_DIR / "mail"
EMAIL_BACKEND = "common.mail.folder.FolderBackend"
MAIL_SERVER = variables.url(
    "EMAIL_URL", "smtp+tls://user:password@host:587", "[a-z+]+", Env.email_url_config
)
globals().update(MAIL_SERVER or {})
if Env.EMAIL_SCHEMES["smtp"] == EMAIL_BACKEND:
    EMAIL_BACKEND = "common.mail.smtp.SmtpBackend"
# RFC 5321 gives a server ten minutes to accept a message. Giving up sooner sends it twice.
EMAIL_TIMEOUT = 600

_domain = urlsplit(SITE_URL).hostname if PRODUCTION else "localhost"
DEFAULT_FROM_EMAIL = variables.text("TRUEUP_MAIL_FROM", f"Trueup <trueup@{_domain}>")
_is_public = re.fullmatch(
    r"\S+@([\w-]+\.)+(?!local(host|domain)$)[^\W\d][\w-]+", parseaddr(DEFAULT_FROM_EMAIL)[1]
)
if PRODUCTION and (MAIL_SERVER or variables.text("TRUEUP_MAIL_FROM")) and not _is_public:
    variables.refuse("TRUEUP_MAIL_FROM", "an address of the commission's, like dockets@example.org")

MAIL_OAUTH: dict[str, str] = {}
if _token_url := variables.url("TRUEUP_MAIL_OAUTH_URL", "https://host/oauth2/token", "https?"):
    MAIL_OAUTH = {
        "url": _token_url,
        "client_id": variables.required("TRUEUP_MAIL_OAUTH_CLIENT_ID", "the application's id"),
        "client_secret": variables.required("TRUEUP_MAIL_OAUTH_SECRET", "the application's secret"),
        "scope": variables.text("TRUEUP_MAIL_OAUTH_SCOPE"),
        "refresh_token": variables.text("TRUEUP_MAIL_OAUTH_REFRESH_TOKEN"),
    }
    if not (MAIL_SERVER and MAIL_SERVER["EMAIL_HOST_USER"]):
        variables.refuse("EMAIL_URL", "an address with a user, like smtp+tls://user@host:587")


def _mailbox(url: str) -> dict[str, Any]:
    parts = urlsplit(url)
    if not (parts.hostname and parts.username and unquote(url).isascii()):
        raise ValueError
    return {
        "host": parts.hostname,
        "port": parts.port or 993,
        "user": unquote(parts.username),
        "password": unquote(parts.password or ""),
        "folder": unquote(parts.path.strip("/")) or "INBOX",
    }


BOUNCE_MAILBOX = variables.url(
    "TRUEUP_BOUNCE_URL", "imaps://user:password@host/INBOX", "imaps", _mailbox
)
