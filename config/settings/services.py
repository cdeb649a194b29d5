"""The database, the job queue, the cache, files and mail."""

from typing import Any

from environ import Env

from config import variables
from config.settings.environment import DATA_DIR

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
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    _database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
DATABASES = {"default": _database | {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}

# Jobs

if _redis := variables.url("REDIS_URL", "redis://host/0", "rediss?"):
    CELERY_BROKER_URL = _redis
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
}

# Files and mail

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

MAIL_FOLDER = DATA_DIR / "mail"
EMAIL_BACKEND = "common.mail.folder.FolderBackend"
MAIL_SERVER = variables.url(
    "EMAIL_URL", "smtp+tls://user:password@host:587", "[a-z+]+", Env.email_url_config
)
globals().update(MAIL_SERVER or {})
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = variables.text("TRUEUP_MAIL_FROM", "Trueup <trueup@localhost>")
