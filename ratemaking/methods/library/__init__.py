"""The rate methods. A module here that defines `METHOD` is found by its name."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from common.wording import listed
from ratemaking.errors import CannotCalculate
from ratemaking.methods.method import Method


@cache
def methods() -> dict[str, Method]:
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    return {m.METHOD.name: m.METHOD for m in modules if hasattr(m, "METHOD")}


def method_named(name: str) -> Method:
    if name not in methods():
        raise CannotCalculate(f"There is no method “{name:.60}”. There are {listed(methods())}.")
    return methods()[name]
