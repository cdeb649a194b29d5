"""Production's own commands as real processes, while one thing after another fails."""

import hashlib
import json
import shutil
from datetime import timedelta
from io import StringIO

import psycopg
import pytest
from aiosmtpd.controller import Controller
from celery import Celery
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from accounts.models import User
from audits.models import Audit
from common.jobs.models import Job
from common.jobs.queue import run_due
from dockets.models import Docket
from filings.aca.acts import upload_ledger
from tests.operations.deployment import SERVICES, Deployment, this_database, trueup
from tests.site import free_port, wait_for
from tests.smtp import Mailroom
from tests.world import as_posted, case_file

pytestmark = [
    pytest.mark.site,
    pytest.mark.skipif(
        connection.vendor != "postgresql" or not shutil.which("redis-server"),
        reason="This needs DATABASE_URL to name PostgreSQL, and redis-server to be installed.",
    ),
]


@pytest.fixture
def deployment(tmp_path):
    deployment = Deployment(tmp_path, mail_port := free_port())
    deployment.mailroom = Mailroom()
    deployment.mail_server = Controller(
        deployment.mailroom, "127.0.0.1", mail_port, server_hostname="t"
    )
    yield deployment
    for name in list(deployment.processes):
        deployment.kill(name)
    deployment.mail_server.stop(no_assert=True)


def hurry():
    """Let leases, retries and resends fall due now, and not in half a minute."""
    past = timezone.now() - timedelta(minutes=1)
    Job.objects.filter(state__in=["waiting", "running"]).update(not_before=past, sent_at=past)


def test_each_filing_with_a_receipt_is_in_the_record_once_and_each_job_ends(
    committed_world, deployment
):
    world, site = committed_world, deployment
    world.load_rates()
    run_due()
    assert "demonstration accounts" in trueup("serve", "worker", **site.env).stderr
    User.objects.update(demonstration=False)
    for name in ("redis", "web", "worker", "slow-worker", "scheduler"):
        site.start(name)

    def file():
        draft = upload_ledger(world.utility, case_file("ledger"), by=world.filer)
        answer = site.request("POST", draft.get_absolute_url(), world.filer)
        receipt = site.request("GET", answer.headers["Location"], world.filer).text
        audit = Audit.objects.get(filing__upload=draft)
        assert audit.docket.number in receipt
        return audit

    # The mail server is down from the start. Redis stops, and comes back empty.
    site.kill("redis")
    audits = [file()]
    site.start("redis")
    hurry()
    wait_for(audits[0].runs.exists, what="the sweep to send the lost job")

    # The worker dies inside a job, which a lock on the docket holds at its last step.
    site.kill("worker")
    audits.append(file())
    with psycopg.connect(this_database()) as other:
        other.execute(
            "SELECT 1 FROM dockets_docket WHERE id = %s FOR UPDATE", [audits[1].docket_id]
        )
        site.start("worker")
        wait_for(Job.objects.filter(pk=audits[1].job_id, percent__gte=80).exists, what="the job")
        site.kill("worker")
    site.start("worker")
    site.mail_server.start()
    hurry()
    wait_for(audits[1].runs.exists, what="the job to be taken over")

    # Every connection to the database is dropped.
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
            " WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )
    audits.append(file())

    # A file cannot be written: a plain file lies where its folder should be.
    ledger = case_file("ledger", 2015)
    blocked = settings.DATA_DIR / "files" / hashlib.sha256(ledger.data).hexdigest()[:2]
    shutil.rmtree(blocked, ignore_errors=True)
    blocked.touch()
    form = {"file": as_posted(ledger)}
    page = site.request("POST", world.utility.url("upload-ledger"), world.filer, form).text
    blocked.unlink()
    assert "could not save the file" in page

    # Every job is delivered once more.
    with Celery(broker=site.env["REDIS_URL"], set_as_current=False) as broker:
        broker.conf.broker_transport_options = {"global_keyprefix": "trueup:"}
        for job in Job.objects.all():
            broker.send_task("jobs.run", [str(job.pk)], queue=job.queue)

    wait_for(lambda: not Job.objects.exclude(state="done").exists(), 120, "every job to be done")
    assert Docket.objects.count() == 3
    assert [(a.runs.count(), a.docket.entries.count()) for a in audits] == [(1, 1)] * 3
    subjects = sorted(mail["Subject"] for mail in site.mailroom.to(world.filer.email))
    assert subjects == [f"Receipt: docket {audit.docket.number}" for audit in audits]
    call_command("verify_record", stdout=StringIO())

    _, _, *check = SERVICES["scheduler"]["healthcheck"]["test"]
    assert trueup(*check, **site.env).returncode == 0
    lines = [json.loads(line) for line in site.log.read_text().splitlines() if line.startswith("{")]
    assert {"request", "job"} <= {line["message"] for line in lines}
