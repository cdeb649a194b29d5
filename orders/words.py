"""The parts of a draft order. Its text refers to figures as fields and never contains them."""

import re
from dataclasses import dataclass

from django.db import models


class Owner(models.TextChoices):
    UTILITY = "utility", "The utility"
    STAFF = "staff", "Staff"


@dataclass(frozen=True)
class Paragraph:
    """An ordering paragraph. One with an owner becomes a directive that someone must carry out."""

    text: str
    owner: str = ""
    # Counted from the day on which the order issues.
    days: int | None = None
    # Names what the site does because of this paragraph. Staff's own paragraphs have none.
    effect: str = ""
    # The order has this effect whatever it says, so the paragraph cannot be struck out.
    essential: bool = False


@dataclass(frozen=True)
class Words:
    """The title, body and ordering paragraphs of a draft, with their fields unfilled."""

    title: str
    body: str
    paragraphs: tuple[Paragraph, ...]


@dataclass(frozen=True)
class Attachment:
    title: str
    sha256: str


def one_stop(text: str) -> str:
    """Collapse the double period left when a name such as `Acme, Inc.` ends a sentence."""
    return re.sub(r"(?<!\.)\.\.(?!\.)", ".", text)
