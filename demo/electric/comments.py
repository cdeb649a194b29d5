"""Constructed comments on the rate case: two form letters, and some in customers' own words."""

from collections.abc import Iterator
from itertools import product

from demo.stage import Stage, address_of
from dockets.filing.review import accept_filing
from dockets.filing.sending import send_comment
from dockets.models import Docket, Entry, Submission

_CUSTOMER_CHARGE = (
    "I am a customer of Laurel Gap Electric, and I oppose the increase in the monthly customer "
    "charge. A fixed charge cannot be avoided by using less electricity. It falls hardest on "
    "older people and on small households. Please keep the customer charge where it is."
)
_RELIABILITY = (
    "I support the rebuilding of Laurel Gap's substations. Our businesses lose a day's work with "
    "every outage. Reliable service is worth a reasonable increase in rates. Please approve the "
    "investment, and hold the company to its promises."
)
_ORIGINALS = (
    "We were without power for six days after the ice storm. I would pay more for tree trimming, "
    "but I would like to see a plan first.",
    "My mother uses an oxygen concentrator and lives on a pension. Is there a medical rate?",
    "Since the new meter went in, our bill has been estimated twice. Please ask the company why.",
    "Please hold a public hearing in the evening, so that people who work can attend.",
    "Our dairy cools milk all night. A lower overnight rate would help farms and cost no one else.",
)
_FIRST_NAMES = ("Arden", "Briony", "Calloway", "Delphine", "Emmett", "Fenna")
_LAST_NAMES = ("Thistlewood", "Marrowby", "Quillfeather", "Oakhaven", "Pellworth")

# Each accepted comment is printed, which takes time, so most are left for the clerk.
EARLIER = (*[_CUSTOMER_CHARGE] * 3, *_ORIGINALS[:2])
LATER = (
    *[_CUSTOMER_CHARGE] * 13,
    f"{_CUSTOMER_CHARGE} I have lived here for forty years.",
    f"Dear Commissioners: {_CUSTOMER_CHARGE}",
    *[_RELIABILITY] * 7,
    *_ORIGINALS[2:],
)


def neighbors() -> Iterator[str]:
    return (f"{first} {last}" for last, first in product(_LAST_NAMES, _FIRST_NAMES))


def send_comments(docket: Docket, texts: tuple[str, ...], names: Iterator[str]) -> None:
    for text, name in zip(texts, names, strict=False):
        send_comment.act(address_of(name.lower().replace(" ", ".")), docket.pk, name, text)


def accept_waiting(stage: Stage, docket: Docket) -> None:
    waiting = docket.submissions.filter(kind=Entry.Kind.COMMENT, state=Submission.State.SENT)
    for comment in waiting.order_by("receipt"):
        accept_filing(comment, by=stage.clerk)
