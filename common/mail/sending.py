"""Mail goes out from a job, after the act that it tells of is in the record."""

import smtplib
from collections.abc import Mapping
from email.utils import format_datetime
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template import Context, Engine, Template

from common import clock
from common.jobs.attempts import Attempt
from common.jobs.models import Job
from common.jobs.queue import Stop, TryAgain, job

# With each wait three times the last, six attempts span twenty minutes.
MAIL_ATTEMPTS = 6


def compose(template: str, context: Mapping[str, object]) -> tuple[str, str]:
    """A subject and a body. In the template, a line `---` parts them."""
    values = Context({**context, "site": settings.SITE_URL}, autoescape=False)
    # Parted before filling, so that no user's text can move the boundary.
    source = Engine.get_default().get_template(template).source
    subject, body = (Template(part).render(values) for part in source.split("\n---\n"))
    return " ".join(subject.split()), body.strip() + "\n"


def queue_mail(to: str, template: str, context: Mapping[str, object]) -> None:
    send_mail.enqueue(to, *compose(template, context))


@job(attempts=MAIL_ATTEMPTS)
def send_mail(attempt: Attempt, to: str, subject: str, body: str) -> None:
    transmit(attempt, to, subject, body)
    with attempt.finishing():
        # A message may hold a link that signs someone in. Once sent, it is not kept.
        Job.objects.filter(pk=attempt.job.pk).update(arguments=[to, subject, ""])


def transmit(
    attempt: Attempt, to: str, subject: str, body: str, headers: Mapping[str, str] | None = None
) -> None:
    """Hand one message to the mail server, or end the attempt with the server's reason."""
    fixed = {
        # Should a worker die just after sending, the recipient's system drops the second copy.
        "Message-ID": f"<{attempt.job.pk}@{urlsplit(settings.SITE_URL).hostname}>",
        "Date": format_datetime(clock.now()),
        "Auto-Submitted": "auto-generated",
    }
    try:
        EmailMessage(subject, body, to=[to], headers={**fixed, **(headers or {})}).send()
    except smtplib.SMTPRecipientsRefused as refusal:
        raise _outcome(*next(iter(refusal.recipients.values()))) from None
    except smtplib.SMTPResponseException as refusal:
        raise _outcome(refusal.smtp_code, refusal.smtp_error) from None
    except OSError as error:
        raise TryAgain(f"The mail server could not be reached ({error}).") from None


def _outcome(code: int, reason: bytes | str) -> Exception:
    words = reason.decode(errors="replace") if isinstance(reason, bytes) else reason
    kind = Stop if code >= 500 else TryAgain
    return kind(f"The mail server answered {code} {words}".replace("\0", ""))
