"""The models of jobs and of the last outcome of each recurring duty."""

import uuid

from django.db import models
from django.utils import timezone


class Job(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    handler = models.CharField(max_length=200)
    arguments = models.JSONField(default=list)
    queue = models.CharField(max_length=10, default="quick")
    # Whose work it is, so that the right staff see it fail.
    scope = models.CharField(max_length=40, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    message = models.TextField(blank=True)
    # It failed for a reason in its input, which its own page shows to whoever can correct it.
    stopped = models.BooleanField(default=False)
    # It waits for the site's own mail setup to be corrected, and uses up no attempts meanwhile.
    blocked = models.BooleanField(default=False, db_default=False)
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    # Waiting: the earliest start. Running: the end of the worker's lease.
    not_before = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(default=timezone.now)
    # Names the one attempt that may finish the job.
    claim = models.UUIDField(null=True)

    class Meta:
        indexes = [models.Index(fields=["state", "not_before"])]

    @property
    def title(self) -> str:
        return self.handler.rpartition(".")[2].replace("_", " ").capitalize()

    @property
    def unfinished(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)

    @property
    def failed(self) -> bool:
        return self.state == self.State.FAILED


class Outcome(models.Model):
    """The last outcome of a duty. It is not part of the record, so a backup omits it."""

    class Duty(models.TextChoices):
        BACKUP = "backup"
        VERIFICATION = "verification"
        BOUNCES = "bounces"

    duty = models.CharField(max_length=20, choices=Duty, primary_key=True)
    at = models.DateTimeField()
    passed = models.BooleanField()
    summary = models.TextField()
