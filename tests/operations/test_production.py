import re
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command, get_commands
from django.utils import timezone

from common.jobs.models import Job
from common.jobs.queue import run_due, scoped
from common.mail.sending import send_mail
from tests.operations.deployment import PRODUCTION, SERVICES, trueup
from tests.site import ROOT, free_port
from tests.world import post, read


def test_production_passes_djangos_deployment_checks(db):
    done = trueup("check", "--deploy", "--fail-level=WARNING", **PRODUCTION)
    assert done.returncode == 0, done.stderr


def test_production_refuses_a_missing_key_and_the_demonstration(db):
    done = trueup("serve", "web", **PRODUCTION, SECRET_KEY="", TRUEUP_DEMO="true")
    assert done.returncode == 1
    assert "Set SECRET_KEY" in done.stderr
    assert "Unset TRUEUP_DEMO" in done.stderr


def test_the_compose_file_is_whole():
    assert set(SERVICES) == {"web", "worker", "slow-worker", "scheduler", "postgres", "redis"}
    for service in SERVICES.values():
        assert service["healthcheck"]["test"][0] == "CMD"
        assert set(service.get("depends_on", [])) < set(SERVICES)
        for command in (service.get("command", [""]), service["healthcheck"]["test"][1:]):
            assert command[0] != "trueup" or command[1] in get_commands()
        if service["image"] == "trueup":
            assert service["volumes"] == ["data:/data"]
    assert re.findall(r"^USER (\w+)", (ROOT / "Dockerfile").read_text(), re.M) == ["trueup"]


def test_a_queue_with_work_and_no_worker_is_unhealthy(db):
    send_mail.enqueue("a@b.example", "Subject", "Body")
    call_command("check_jobs", "quick")
    Job.objects.update(not_before=timezone.now() - timedelta(minutes=3))
    call_command("check_jobs", "slow")
    with pytest.raises(CommandError, match="no worker"):
        call_command("check_jobs", "quick")


def test_staff_see_a_failed_job_and_run_it_again(world, smtp, settings):
    run_due()
    port, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    for scope in ("tn", "another"):
        with scoped(scope):
            job = send_mail.enqueue(f"{scope}@b.example", "Subject", "Body")
    for _ in range(send_mail.attempts):
        Job.objects.update(not_before=timezone.now())
        run_due()
    assert read(world.clerk, "/tn/jobs/").count("The mail server could not be reached") == 1

    settings.EMAIL_PORT = port
    assert post(world.clerk, f"/tn/jobs/{job.pk}/retry/").status_code == 404
    post(world.clerk, f"/tn/jobs/{Job.objects.get(scope='tn').pk}/retry/")
    assert len(smtp.to("tn@b.example")) == 1
    assert "No job has failed" in read(world.clerk, "/tn/jobs/")
