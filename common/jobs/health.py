"""The health checks of the workers, the scheduler and mail."""

from datetime import timedelta

from django.core.cache import cache
from django.db.models import QuerySet
from django.utils import timezone

from common.jobs.attempts import blocked, due
from common.jobs.models import Job
from common.jobs.queue import SWEPT
from common.wording import counted

PATIENCE = timedelta(minutes=2)


def pulse(queue: str) -> None:
    """Show that a worker is listening to `queue`, though it may have no job to do."""
    cache.set(f"pulse:{queue}", True, PATIENCE.total_seconds())


def has_worker(queue: str) -> bool:
    return bool(cache.get(f"pulse:{queue}")) or running(queue).exists()


def running(queue: str) -> QuerySet[Job]:
    return Job.objects.filter(queue=queue, state=Job.State.RUNNING, not_before__gt=timezone.now())


def queue_trouble(queue: str) -> str:
    """Describe the trouble if a queue has work and no worker, or return an empty string."""
    late = due().filter(queue=queue, not_before__lt=timezone.now() - PATIENCE)
    if late.exists() and not running(queue).exists():
        return f"Jobs are waiting in the {queue} queue, and no worker is running them."
    return ""


def sweep_trouble() -> str:
    return "" if cache.get(SWEPT) else "The scheduler's sweep has not run for two minutes."


def mail_trouble() -> str:
    """Say how many messages wait for the mail setup. The reason may name a recipient."""
    if count := blocked().count():
        return f"The site's mail setup is failing, with {counted(count, 'message')} waiting."
    return ""
