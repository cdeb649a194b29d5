"""Recording a message that was accepted and later returned (RFC 3464) against its job."""

import email
import re
from collections.abc import Iterator
from email.message import Message

from common.jobs.models import Job
from common.jobs.queue import fail_afterwards

# `transmit` puts the job's id in the Message-ID. No one else can guess it.
_JOB_ID = re.compile(r"<([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})@")
_LONGEST_REASON = 500


def record_bounce(raw: bytes) -> Job | None:
    """Fail the job whose message this report returns, and return that job.

    Anything else changes nothing: a reply, a notice of delay, or a report that was read before.
    """
    report = email.message_from_bytes(raw)
    if report.get_content_type() != "multipart/report" or not (reason := _failure_in(report)):
        return None
    job = Job.objects.filter(pk__in=list(_jobs_named_in(report))).first()
    return job if job and fail_afterwards(job, f"The message was returned: {reason}") else None


def _failure_in(report: Message) -> str:
    for part in report.walk():
        # The parser makes a part of each recipient's block of fields.
        if str(part.get("Action", "")).strip().lower().startswith("failed"):
            reason = str(
                part.get("Diagnostic-Code") or part.get("Status") or "No reason was given."
            )
            words = reason.replace("\0", "").encode(errors="replace").decode().split()
            return re.sub(r"^[\w-]+; ?", "", " ".join(words))[:_LONGEST_REASON]
    return ""


def _jobs_named_in(report: Message) -> Iterator[str]:
    for part in report.walk():
        headers = part
        if part.get_content_type() == "text/rfc822-headers":
            returned = part.get_payload(decode=True)
            headers = email.message_from_bytes(returned if isinstance(returned, bytes) else b"")
        for name in ("Message-ID", "In-Reply-To", "X-Original-Message-ID"):
            yield from _JOB_ID.findall(str(headers.get(name, "")))
