"""The two things that Celery is asked to do."""

from celery import shared_task

from common.jobs import queue

run = shared_task(name="jobs.run")(queue.run)
sweep = shared_task(name="jobs.sweep")(queue.sweep)
