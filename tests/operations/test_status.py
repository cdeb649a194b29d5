"""The status page, and the daily duties."""

from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from common import clock
from common.hooks import Hook
from common.jobs.health import pulse
from common.jobs.models import Job
from common.jobs.queue import run_due, sweep
from common.mail.folder import FOLDER_BACKEND
from common.record.counters import next_number
from common.record.models import Counter
from dockets.days import begin_days
from tests.world import post, read, text_of, visitor

STATUS = "/tn/administration/status/"


def test_the_status_page_follows_the_workers_backups_and_verification(committed_world, tmp_path):
    administrator = committed_world.administrator
    run_due()
    page = read(administrator, STATUS)
    for words in ("Scheduler Failing", "Slow worker Needs attention", "Storage Working"):
        assert words in page
    assert page.count("None is recorded") == 2

    sweep()
    pulse("slow")
    call_command("backup", tmp_path / "backup")
    call_command("verify_record")
    page = read(administrator, STATUS)
    for part in ("Scheduler", "Slow worker", "Last backup", "Last verification"):
        assert f"{part} Working" in page
    assert visitor().get("/healthz?all").status_code == 200
    with clock.as_of(clock.now() + timedelta(days=3)):
        assert "Last backup Needs attention" in read(administrator, STATUS)
    with pytest.raises(CommandError):
        call_command("backup", tmp_path / "backup")
    assert "Last backup Failing" in read(administrator, STATUS)


def test_storage_that_cannot_be_written_is_shown(world, settings, tmp_path):
    (tmp_path / "files").touch()
    broken = settings.STORAGES["default"] | {"OPTIONS": {"location": tmp_path / "files"}}
    settings.STORAGES = settings.STORAGES | {"default": broken}
    assert "Storage Failing" in read(world.administrator, STATUS)


@pytest.mark.once_on_sqlite
def test_with_no_mail_server_the_test_message_is_not_called_delivered(world, settings, tmp_path):
    settings.EMAIL_BACKEND, settings.MAIL_FOLDER = FOLDER_BACKEND, tmp_path
    page = text_of(post(world.administrator, f"{STATUS}test-mail/"))
    assert "It was not sent, because no mail server is set." in page
    assert "accepted for delivery" not in page


def test_the_administrator_sends_a_test_message_and_sees_refused_invitations(world, smtp):
    smtp.answers[world.auditor.email] = "550 No such user"
    page = text_of(post(world.administrator, f"{STATUS}test-mail/"))
    assert "was accepted for delivery" in page
    assert smtp.to(world.administrator.email)[-1]["Subject"].startswith("Test message")

    smtp.answers["typo@list.example"] = "550 No such user"
    form = {"name": "Al", "email": "typo@list.example", "role": "clerk", "office": "member"}
    post(world.administrator, "/tn/administration/invite/", form)
    assert "typo@list.example" in read(world.administrator, STATUS)


def test_a_daily_duty_that_fails_undoes_no_other_and_is_shown(world, monkeypatch):
    def approve(commission):
        next_number("duty:approve")

    def break_down(commission):
        next_number("duty:broken")
        Counter.objects.create(name="duty:broken")

    def remind(commission):
        next_number("duty:remind")

    monkeypatch.setattr("dockets.hooks.day_began", duties := Hook())
    for duty in (approve, break_down, remind):
        duties.connect(duty)
    begin_days()
    for _ in range(3):
        Job.objects.update(not_before=timezone.now())
        run_due()
    done = Counter.objects.filter(name__startswith="duty:").values_list("name", "value")
    assert dict(done) == {"duty:approve": 1, "duty:remind": 1}
    assert "The daily task “break down” failed" in read(world.clerk, "/tn/jobs/")
