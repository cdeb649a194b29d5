"""The library of rate methods: each definition here, and each module that has a `METHOD`."""

from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from common.wording import listed
from ratemaking.errors import CannotCalculate
from ratemaking.methods.definitions import Definition, method_from_toml, read_definition
from ratemaking.methods.method import Method


@cache
def _texts() -> dict[str, str]:
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return {path.stem: path.read_text(encoding="utf-8") for path in paths}


@cache
def definitions() -> dict[str, Definition]:
    """Give the methods that staff can copy, by key. Each has a worked example."""
    return {key: read_definition(text) for key, text in _texts().items()}


def definition_text(key: str) -> str:
    """Give the TOML of one of the library's definitions, with its comments."""
    if key not in _texts():
        raise CannotCalculate(f"There is no definition “{key:.60}”. There are {listed(_texts())}.")
    return _texts()[key]


def library_method(key: str) -> Method:
    """Make the method of one of the library's definitions, without loading the others."""
    return method_from_toml(definition_text(key))


@cache
def methods() -> dict[str, Method]:
    """Return every method of the library, by key."""
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    found = {m.METHOD.name: m.METHOD for m in modules if hasattr(m, "METHOD")}
    return dict(sorted((found | {key: library_method(key) for key in _texts()}).items()))


def method_named(name: str) -> Method:
    """Look up a method of the library, or raise `CannotCalculate` with the known keys."""
    if name not in methods():
        raise CannotCalculate(f"There is no method “{name:.60}”. There are {listed(methods())}.")
    return methods()[name]
