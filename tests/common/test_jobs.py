from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from common.jobs import queue
from common.jobs.attempts import Attempt, Superseded
from common.jobs.models import Job
from common.jobs.queue import Stop, job, run
from common.record.counters import next_number
from common.record.models import Counter

pytestmark = pytest.mark.django_db


@job(on_failure=lambda message, how: next_number("failures"))
def count(attempt, how):
    if how == "stop":
        raise Stop("No rate.")
    with attempt.finishing():
        next_number("effects")
        if how == "crash":
            raise RuntimeError("a secret detail")


def counts():
    return dict(Counter.objects.values_list("name", "value"))


def let_time_pass():
    past = timezone.now() - timedelta(minutes=5)
    Job.objects.update(not_before=past, sent_at=past)


def test_a_job_delivered_twice_has_the_effect_of_once():
    row = count.enqueue("well")
    run(row.pk)
    run(row.pk)
    assert counts() == {"effects": 1}


def test_a_dead_workers_job_is_taken_over_and_the_old_attempt_cannot_finish():
    row = count.enqueue("well")
    stalled = Attempt.claim(row.pk)
    run(row.pk)
    assert counts() == {}

    let_time_pass()
    run(row.pk)
    with pytest.raises(Superseded):
        count.function(stalled, "well")
    assert counts() == {"effects": 1}


def test_a_crash_leaves_no_effect_and_is_retried_before_it_fails():
    row = count.enqueue("crash")
    for state in ("waiting", "waiting", "failed"):
        let_time_pass()
        run(row.pk)
        row.refresh_from_db()
        assert row.state == state
    assert counts() == {"failures": 1}
    assert "secret" not in row.message


def test_a_stop_fails_at_once_with_its_message():
    row = count.enqueue("stop")
    run(row.pk)
    row.refresh_from_db()
    assert (row.state, row.message, row.attempts) == ("failed", "No rate.", 1)


def test_the_broker_hears_after_commit_and_again_from_the_sweep(transactional_db, monkeypatch):
    sent = []
    monkeypatch.setattr(queue, "_send", sent.append)
    with transaction.atomic():
        row = count.enqueue("well")
        assert sent == []
    assert sent == [row]
    let_time_pass()
    queue.sweep()
    queue.sweep()
    assert sent == [row, row]


@job()
def recount(attempt, name):
    attempt.absorb_repeats()
    next_number(name)


def test_one_run_stands_for_the_waiting_jobs_that_ask_for_the_same_work():
    for name in ("ours", "ours", "theirs", "ours"):
        recount.enqueue(name)
    count.enqueue("ours")
    queue.run_due()
    assert counts() == {"ours": 1, "theirs": 1, "effects": 1}

    recount.enqueue("ours")
    queue.run_due()
    assert counts()["ours"] == 2
