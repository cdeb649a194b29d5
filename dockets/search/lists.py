"""The search page's long lists: its results, its counts and its filters' options.

They are written by Jinja, since Django's templates took longer to draw them than the search took.
"""

from functools import cache
from typing import Any

from django.conf import settings
from django.utils.safestring import SafeString
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from common.wording import long_date


def drawn(macro: str, *arguments: object) -> SafeString:
    """Return the HTML of one of the macros in `lists.jinja`."""
    return SafeString(getattr(_macros(), macro)(*arguments))


@cache
def _macros() -> Any:
    environment = Environment(
        loader=FileSystemLoader(settings.BASE_DIR / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["day"] = long_date
    return environment.get_template("dockets/search/lists.jinja").module
