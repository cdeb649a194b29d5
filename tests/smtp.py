"""A real SMTP server on the loopback interface."""

import email
import email.policy

import pytest
from aiosmtpd.controller import Controller

from tests.site import free_port


class Mailroom:
    def __init__(self):
        self.messages = []
        self.answers = {}  # By address: what to say in place of accepting it.

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.answers:
            return self.answers[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.SMTP))
        return "250 OK"

    def to(self, address):
        return [message for message in self.messages if message["To"] == address]


@pytest.fixture
def smtp(settings):
    mailroom = Mailroom()
    server = Controller(mailroom, hostname="127.0.0.1", port=free_port(), server_hostname="test")
    server.start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = server.hostname, server.port
    yield mailroom
    server.stop()
