"""The methods that a commission can choose among: its own, and the library's."""

from dataclasses import dataclass

from accounts.models import Commission
from common.web.addresses import address
from filings.rates.defined.models import MethodVersion
from ratemaking.methods.definitions import Definition
from ratemaking.methods.library import definitions, methods
from ratemaking.methods.method import Method


@dataclass(frozen=True)
class Choice:
    method: Method
    url: str
    # None for a method of the library that is written in Python.
    definition: Definition | None
    # The latest version, where the commission's staff defined it.
    version: MethodVersion | None = None


def choice_key(key: str, *, defined: bool) -> str:
    """Name a method in a menu. A commission's own may share its key with one of the library's."""
    return f"{'defined' if defined else 'library'}:{key}"


def choices_for(commission: Commission) -> dict[str, Choice]:
    """List the commission's own methods and then the library's, each under its `choice_key`."""
    latest = {version.key: version for version in commission.method_versions.all()}
    own = {
        choice_key(key, defined=True): Choice(
            each.method, address("method", commission.slug, key), each.definition, each
        )
        for key, each in latest.items()
    }
    library = {
        choice_key(key, defined=False): Choice(
            method, address("library-method", commission.slug, key), definitions().get(key)
        )
        for key, method in sorted(methods().items(), key=lambda pair: pair[1].title)
    }
    return own | library


def grouped(choices: dict[str, Choice]) -> list[tuple[str, list[tuple[str, str]]]]:
    """Arrange choices for a menu."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for key, choice in choices.items():
        heading = "Defined by staff" if choice.version else "Library"
        groups.setdefault(heading, []).append((key, choice.method.title))
    return list(groups.items())
