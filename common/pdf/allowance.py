"""The limit on how much PDF one request renders. The rest is left for a worker."""

import hashlib
import re
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass, field
from io import BytesIO

import pikepdf
from django.core.files.storage import default_storage

# In characters of HTML. An audit report with its order and notice is well within it.
ALLOWANCE = 100_000
# What a document costs however short it is.
_EACH_DOCUMENT = 4_000
_PICTURE = re.compile(r"data:[^\"')]+|<svg.*?</svg>", re.DOTALL)


@dataclass
class Allowance:
    spent: int = 0
    # The HTML of each PDF that was needed and not made, by its hash.
    owed: dict[str, str] = field(default_factory=dict)


allowance: ContextVar[Allowance | None] = ContextVar("rendering_allowance", default=None)


def within_allowance(html: str, render: Callable[[str], bytes]) -> bytes:
    """Render the page, or fetch what a worker made of it, or else give a blank and owe it.

    `LargePdfMiddleware` never sends a response that owes a page.
    """
    if not (account := allowance.get()):
        return render(html)
    account.spent += _EACH_DOCUMENT + len(_PICTURE.sub("", html))
    if account.spent <= ALLOWANCE:
        return render(html)
    digest = hashlib.sha256(html.encode()).hexdigest()
    try:
        with default_storage.open(prepared_path(digest, "pdf")) as file:
            return bytes(file.read())
    except FileNotFoundError:
        account.owed[digest] = html
        return blank_pdf()


def is_owing() -> bool:
    return bool((account := allowance.get()) and account.owed)


def prepared_path(digest: str, suffix: str) -> str:
    return f"prepared/{digest}.{suffix}"


def blank_pdf() -> bytes:
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(output := BytesIO())
    return output.getvalue()
