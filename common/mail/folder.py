"""The mail backend that saves each message as a file when no mail server is configured."""

import email.policy
import time
import uuid
from collections.abc import Sequence
from email.message import EmailMessage as ParsedMessage

from django.conf import settings
from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend

FOLDER_BACKEND = f"{__name__}.FolderBackend"


class FolderBackend(BaseEmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        settings.MAIL_FOLDER.mkdir(exist_ok=True)
        for message in email_messages:
            partial = settings.MAIL_FOLDER / f"{time.time_ns()}-{uuid.uuid4().hex[:8]}.partial"
            partial.write_bytes(message.message().as_bytes())
            partial.rename(partial.with_suffix(".eml"))
        return len(email_messages)


def mail_stays_in_folder() -> bool:
    return settings.EMAIL_BACKEND == FOLDER_BACKEND


def latest_messages(count: int) -> list[ParsedMessage]:
    paths = sorted(settings.MAIL_FOLDER.glob("*.eml"), reverse=True)[:count]
    return [email.message_from_bytes(p.read_bytes(), policy=email.policy.default) for p in paths]
