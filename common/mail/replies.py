"""The classification of a mail failure as the recipient's or as the site's own."""

import re
import smtplib

from common.jobs.queue import Blocked, Stop, TryAgain
from common.mail.oauth import NoToken
from common.mail.smtp import Unanswered

# The subject and detail of an enhanced status code (RFC 3463), such as the 1.1 of 5.1.1.
_STATUS = re.compile(r"\b[45]\.(\d{1,3}\.\d{1,3})\b(?!\.\d)")
_OF_THE_RECIPIENT = re.compile(r"1\.([1-46]|10)|2\.[1-4]")
_OF_THE_MESSAGE = re.compile(r"3\.4|6\.\d+")
_OF_THE_SITE = re.compile(r"1\.[78]|3\.[0-25]|4\.5|7\.(0|[89]|1[014]|2[0-7]|57|60|64)")
_SIGN_IN_CODES = {530, 534, 535, 538}
_WORDS_OF_THE_SITE = re.compile(r"relay|sender|authenticat|client host|helo", re.IGNORECASE)


def outcome_of(error: OSError) -> Exception:
    """Turn an error in sending a message into the exception that ends the job's attempt."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return _refusal(*next(iter(error.recipients.values())), recipient_accepted=False)
    if isinstance(error, smtplib.SMTPDataError):
        return _refusal(error.smtp_code, error.smtp_error, recipient_accepted=True)
    if isinstance(error, Unanswered):
        # The message may have arrived, so it must not be repeated without end.
        return TryAgain(str(error))
    # The server has not yet been told the recipient, so every other message would fail too.
    if isinstance(error, smtplib.SMTPResponseException):
        reason = _answer(error.smtp_code, error.smtp_error)
    elif isinstance(error, NoToken):
        reason = str(error)
    elif isinstance(error, smtplib.SMTPNotSupportedError):
        reason = f"The mail server does not support the options in EMAIL_URL ({error})."
    else:
        reason = f"The mail server could not be reached ({error.strerror or error})."
    return Blocked(reason, blocks_all=True)


def _refusal(code: int, reply: bytes | str, *, recipient_accepted: bool) -> Exception:
    """Many servers put off refusing a sender or a relay until they are told the recipient."""
    answer = _answer(code, reply)
    words = re.sub(r"\S+@\S+", "", answer)
    status = found[1] if (found := _STATUS.search(words)) else ""
    if _OF_THE_RECIPIENT.fullmatch(status) or _OF_THE_MESSAGE.fullmatch(status) or code == 552:
        is_ours = False
    elif code in _SIGN_IN_CODES or _OF_THE_SITE.fullmatch(status):
        is_ours = True
    else:
        is_ours = bool(_WORDS_OF_THE_SITE.search(words)) or (recipient_accepted and code >= 500)
    if is_ours:
        return Blocked(answer)
    return Stop(answer) if code >= 500 else TryAgain(answer)


def _answer(code: int, reply: bytes | str) -> str:
    words = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return " ".join(f"The mail server answered {code} {words}".replace("\0", "").split())
