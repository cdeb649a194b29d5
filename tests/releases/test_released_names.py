"""A program written against a release keeps working. Each release lists what it offered."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest
from django.urls import get_resolver

from tests.releases.offers import flags_of, routes

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


def takes_the_same_calls(thing, parameters):
    """`parameters` are the release's: each one's name, its kind, and whether it was required."""
    signature = inspect.signature(thing)
    positional = [name for name, kind, _ in parameters if kind.startswith("POSITIONAL")]
    keywords = {name: needed for name, kind, needed in parameters if not kind.startswith("VAR")}
    try:
        by_position = signature.bind_partial(*positional).arguments
        signature.bind_partial(**{n: None for n, kind, _ in parameters if "KEYWORD" in kind})
    except TypeError:
        by_position = None
    required = (
        each.name
        for each in signature.parameters.values()
        if each.default is each.empty and not each.kind.name.startswith("VAR")
    )
    return (
        by_position is not None
        and all(name == value for name, value in by_position.items() if isinstance(value, str))
        and all(keywords.get(name) for name in required)
    )


def test_every_function_and_class_is_where_it_was_and_takes_the_same_calls(released):
    broken = []
    for place, parameters in released["names"].items():
        module, name = place.split(":")
        thing = getattr(import_module(module), name, None)
        if thing is None or (parameters and not takes_the_same_calls(thing, parameters)):
            broken.append(place)
    assert broken == []


def test_every_route_remains(released):
    assert set(released["routes"]) - set(routes(get_resolver().url_patterns)) == set()


def test_every_flag_remains(released):
    commands = {flag.split()[0] for flag in released["flags"]}
    assert set(released["flags"]) - flags_of(commands) == set()


@pytest.mark.parametrize(
    ("changed", "fits"),
    [
        (lambda a, b=1, c=2: None, True),
        (lambda a, b=1, *, c=2: None, True),
        (lambda b, a=1: None, False),
        (lambda a, b: None, False),
        (lambda a: None, False),
        (lambda a, b=1, *, c: None, False),
    ],
)
def test_the_comparison_of_signatures_tells_an_addition_from_a_break(changed, fits):
    before = [["a", "POSITIONAL_OR_KEYWORD", True], ["b", "POSITIONAL_OR_KEYWORD", False]]
    assert takes_the_same_calls(changed, before) is fits
