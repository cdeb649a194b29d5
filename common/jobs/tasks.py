"""The Celery tasks that run jobs, sweep for lost ones and report a worker's pulse."""

from celery import shared_task

from common.jobs import health, queue

run = shared_task(name="jobs.run")(queue.run)
sweep = shared_task(name="jobs.sweep")(queue.sweep)
pulse = shared_task(name="jobs.pulse")(health.pulse)
