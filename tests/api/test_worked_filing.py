"""The manual's commands, run as they are written."""

import os
import re
import shutil
import subprocess

import pytest

from audits.findings import send_findings
from audits.models import Audit, Response
from common.jobs.queue import run_due
from tests.api.calls import Program
from tests.site import ROOT, wait_for

MANUAL = (ROOT / "docs" / "api.md").read_text()


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("jq")), reason="Needs curl and jq.")
@pytest.mark.usefixtures("unprinted")
def test_the_worked_filing_runs(committed_world, live_server, settings):
    world, settings.SITE_URL = committed_world, live_server.url
    world.load_rates()
    (respond,) = blocks("bash")
    script = "\n".join(["set -eo pipefail", *blocks("sh"), "read", respond])
    env = os.environ | {"SITE": live_server.url, "TOKEN": Program(world.filer).secret}
    env["no_proxy"] = "*"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}

    def is_audited():
        assert shell.poll() is None, shell.stdout.read()
        run_due()
        return Audit.objects.filter(runs__isnull=False).first()

    with subprocess.Popen(["bash", "-c", script], cwd=ROOT, env=env, **pipes) as shell:
        try:
            audit = wait_for(is_audited, 120)
            send_findings(audit, by=world.auditor)
            printed, _ = shell.communicate("\n", 60)
        finally:
            shell.kill()
    assert shell.returncode == 0, printed
    assert blocks("json")[0] in printed and audit.docket.number in printed
    assert Response.objects.filter(agrees=True).count() == audit.findings.count() > 0
