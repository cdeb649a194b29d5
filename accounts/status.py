"""The health checks on the administrator's status page."""

import logging
import shutil
import uuid
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, storages
from django.db.models import Count, Sum
from django.template.defaultfilters import filesizeformat

from common import clock
from common.documents.scans import can_read_scans
from common.hooks import Hook
from common.jobs import health
from common.jobs.attempts import due
from common.jobs.models import Outcome
from common.jobs.outcomes import Duty
from common.jobs.queue import QUICK, SLOW
from common.mail.folder import mail_stays_in_folder
from common.record.models import StoredFile
from common.wording import counted

logger = logging.getLogger(__name__)

WORKING, ATTENTION, FAILING = "Working", "Needs attention", "Failing"
_LEAST_FREE_BYTES = 2 * 2**30
_STALE_AFTER = {
    Duty.BACKUP: timedelta(days=2),
    Duty.VERIFICATION: timedelta(days=31),
    Duty.BOUNCES: timedelta(hours=1),
}


@dataclass(frozen=True)
class Condition:
    part: str
    state: str
    detail: str
    at: datetime | None = None

    @property
    def look(self) -> str:
        return {WORKING: "good", ATTENTION: "warning", FAILING: "bad"}[self.state]


# The condition of a part that a higher package keeps, such as the search index.
other_conditions: Hook[[], Condition] = Hook()


def conditions() -> list[Condition]:
    """Examine each part of the installation now."""
    return [
        _mail(),
        _bounces(),
        _worker("Worker", QUICK),
        _worker("Slow worker", SLOW),
        _scheduler(),
        _ocr(),
        _storage(),
        _last("Last backup", Duty.BACKUP, "None is recorded. Run “trueup backup” every day."),
        _last(
            "Last verification",
            Duty.VERIFICATION,
            "None is recorded. Run “trueup verify_record” at least once a month.",
        ),
        *other_conditions(),
    ]


def _mail() -> Condition:
    if trouble := health.mail_trouble():
        return Condition("Mail", FAILING, f"{trouble} Sending is tried again every minute.")
    if mail_stays_in_folder():
        detail = "No mail server is set, so no message leaves the site. Set EMAIL_URL."
        return Condition("Mail", FAILING if settings.PRODUCTION else ATTENTION, detail)
    route = f"from {settings.DEFAULT_FROM_EMAIL} through {settings.EMAIL_HOST}"
    return Condition("Mail", WORKING, f"Mail is sent {route}. No messages are delayed.")


def _bounces() -> Condition:
    if not settings.BOUNCE_MAILBOX:
        detail = (
            "The site does not read the sender's mailbox. Set TRUEUP_BOUNCE_URL, or have the clerk "
            "record each returned e-mail on its entry's page."
        )
        return Condition("Returned mail", ATTENTION, detail)
    return _last("Returned mail", Duty.BOUNCES, "The sender's mailbox has not been read yet.")


def _worker(part: str, queue: str) -> Condition:
    if trouble := health.queue_trouble(queue):
        return Condition(part, FAILING, trouble)
    waiting, running = due().filter(queue=queue).count(), health.running(queue).count()
    load = (
        f"The {queue} queue has {counted(waiting, 'job')} waiting and {running or 'none'} running."
    )
    if health.has_worker(queue):
        return Condition(part, WORKING, load)
    return Condition(part, ATTENTION, f"No worker has responded for two minutes. {load}")


def _scheduler() -> Condition:
    if trouble := health.sweep_trouble():
        return Condition("Scheduler", FAILING, f"{trouble} Reminders and retries depend on it.")
    return Condition("Scheduler", WORKING, "It has run within the last two minutes.")


def _ocr() -> Condition:
    if can_read_scans():
        return Condition("OCR", WORKING, "Tesseract is installed, so scanned pages can be read.")
    return Condition("OCR", ATTENTION, "Tesseract is not installed, so scans cannot be searched.")


def _storage() -> Condition:
    storage = storages["default"]
    try:
        name = storage.save(f"status-{uuid.uuid4().hex}", ContentFile(b"status"))
        with storage.open(name) as file:
            file.read()
        storage.delete(name)
        storage.exists(name)  # S3 answers 403 for an absent file unless ListBucket is allowed.
    except Exception as error:  # Each kind of storage has errors of its own.
        logger.exception("The storage failed its test.")
        return Condition("Storage", FAILING, f"A test file could not be saved and read ({error}).")
    held = StoredFile.objects.aggregate(files=Count("pk"), size=Sum("size", default=0))
    detail = f"It holds {counted(held['files'], 'file')} ({filesizeformat(held['size'])})."
    if not isinstance(storage, FileSystemStorage):
        return Condition("Storage", WORKING, detail)
    free = shutil.disk_usage(storage.location).free
    state = WORKING if free >= _LEAST_FREE_BYTES else ATTENTION
    return Condition("Storage", state, f"{detail} The disk has {filesizeformat(free)} free.")


def _last(part: str, duty: Duty, never: str) -> Condition:
    if not (last := Outcome.objects.filter(duty=duty).first()):
        return Condition(part, ATTENTION, never)
    if not last.passed:
        return Condition(part, FAILING, last.summary, last.at)
    if clock.now() - last.at > _STALE_AFTER[duty]:
        return Condition(part, ATTENTION, f"{last.summary} Another is overdue.", last.at)
    return Condition(part, WORKING, last.summary, last.at)
