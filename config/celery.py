"""The Celery app, used by the workers, the scheduler and any process that queues a job."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("trueup", include=["common.jobs.tasks", "common.mail.mailbox", "dockets.days"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
