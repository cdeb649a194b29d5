"""Hooks, by which a higher package follows a lower one's acts. `config.hooks` connects them."""

from collections.abc import Callable
from typing import Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


class Hook(Generic[P, R]):
    """Calls its listeners in order, in the caller's transaction, and returns what they return."""

    def __init__(self) -> None:
        self._listeners: list[Callable[P, R]] = []

    def connect(self, listener: Callable[P, R]) -> None:
        self._listeners.append(listener)

    def by_name(self) -> dict[str, Callable[P, R]]:
        """Return the listeners in order, for a caller that keeps each one's failure apart."""
        named: dict[str, Callable[P, R]] = {}
        for each in self._listeners:
            own = {f"{each.__module__}.{getattr(each, '__name__', 'listener')}": each}
            for name, listener in (each.by_name() if isinstance(each, Hook) else own).items():
                while name in named:
                    name += "_"
                named[name] = listener
        return named

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> list[R]:
        return [listener(*args, **kwargs) for listener in self._listeners]
