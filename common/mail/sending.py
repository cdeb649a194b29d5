"""The composing and sending of mail, which a job sends after its act has committed."""

from collections.abc import Mapping
from email.utils import format_datetime
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template import Context, Engine, Template

from common import clock
from common.jobs.attempts import Attempt
from common.jobs.models import Job
from common.jobs.queue import job
from common.mail.replies import outcome_of

# With each wait three times the last, six attempts span twenty minutes.
MAIL_ATTEMPTS = 6


def compose(template: str, context: Mapping[str, object]) -> tuple[str, str]:
    """Render a mail template as a subject and a body, which a line `---` separates."""
    values = Context({**context, "site": settings.SITE_URL}, autoescape=False)
    # Split before filling, so that no user's text can move the boundary.
    source = Engine.get_default().get_template(template).source
    subject, body = (Template(part).render(values) for part in source.split("\n---\n"))
    return " ".join(subject.split()), body.strip() + "\n"


def queue_mail(to: str, template: str, context: Mapping[str, object]) -> None:
    """Compose a message now, and queue a job to send it after the commit."""
    send_mail.enqueue(to, *compose(template, context))


@job(attempts=MAIL_ATTEMPTS)
def send_mail(attempt: Attempt, to: str, subject: str, body: str) -> None:
    transmit(attempt, to, subject, body)
    with attempt.finishing():
        # A message may hold a link that signs someone in. Once sent, it is not kept.
        Job.objects.filter(pk=attempt.job.pk).update(arguments=[to, subject, ""])


@job(attempts=1)
def send_test_message(attempt: Attempt, to: str, subject: str, body: str) -> None:
    transmit(attempt, to, subject, body)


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
    except OSError as error:
        raise outcome_of(error) from None
