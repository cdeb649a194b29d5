"""Django's SMTP backend, with OAuth and a long wait for a server that scans each message."""

import smtplib
from typing import Any

from django.conf import settings
from django.core.mail.backends.smtp import EmailBackend

from common.mail.oauth import forget_token, xoauth2

# For every step but the last, so that a server that is down does not hold a worker for long.
STEP_SECONDS = 30


class Unanswered(smtplib.SMTPException):
    """The message was handed over, and the server never said whether it took it."""


class Session(smtplib.SMTP):
    def login(self, user: str, password: str, **options: Any) -> tuple[int, bytes]:
        if not settings.MAIL_OAUTH:
            return super().login(user, password, **options)
        self.ehlo_or_helo_if_needed()
        response = xoauth2(user)
        try:
            # A challenge describes an error, and the server expects an empty line in return.
            return self.auth("XOAUTH2", lambda challenge=None: "" if challenge else response)
        except smtplib.SMTPAuthenticationError:
            forget_token()
            raise

    def data(self, msg: Any) -> tuple[int, bytes]:
        assert self.sock
        self.sock.settimeout(settings.EMAIL_TIMEOUT)
        try:
            return super().data(msg)
        except smtplib.SMTPServerDisconnected as error:
            raise Unanswered(f"The mail server did not confirm the message ({error}).") from None
        finally:
            if self.sock:
                self.sock.settimeout(STEP_SECONDS)


class SecureSession(Session, smtplib.SMTP_SSL):
    """The same, on a port that speaks TLS from the start."""


class SmtpBackend(EmailBackend):
    def __init__(self, **options: Any) -> None:
        # Django signs in only when it has a password.
        password = "unused" if settings.MAIL_OAUTH else None
        super().__init__(**{"timeout": STEP_SECONDS, "password": password, **options})

    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return SecureSession if self.use_ssl else Session
