"""Keeping the slow work on a PDF outside the transaction of the act that needs it.

An act learns what its PDF says only under its lock: the order's number, the day's service list.
So when it comes to a PDF that is not made yet, it is rolled back, the PDF is made with no lock
held, and the act runs again. If the record changed meanwhile, the document's text differs and it is
made afresh, so a document always matches the transaction that enters it.
"""

import logging
from collections import Counter
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass, field, is_dataclass
from functools import partial, wraps
from typing import ParamSpec, TypeVar

from django.db import connection, transaction
from django.db.models import Model

logger = logging.getLogger(__name__)
P = ParamSpec("P")
R = TypeVar("R")

# A document whose text changes this often is made under the lock, so that the act always ends.
MOST_TRIES = 3


@dataclass
class _Papers:
    # Each call that has been made, with its PDF or its error.
    made: list[tuple[object, bytes | Exception]] = field(default_factory=list)
    # How many calls this run of the act has come to, and how often a run has stopped at each.
    reached: int = 0
    stops: Counter[int] = field(default_factory=Counter)


class _NotMadeYet(BaseException):
    """It is not an `Exception`, so that no handler inside the act takes it for a failure."""

    def __init__(self, call: object, make: Callable[[], bytes]) -> None:
        self.call, self.make = call, make


_papers: ContextVar[_Papers | None] = ContextVar("papers_of_the_act", default=None)


def made_unlocked(make: Callable[P, bytes]) -> Callable[P, bytes]:
    """Mark a slow function whose PDF depends on its arguments alone."""

    @wraps(make)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> bytes:
        if not (papers := _papers.get()):
            return make(*args, **kwargs)
        papers.reached += 1
        call = (make, args, kwargs)
        for earlier, outcome in papers.made:
            if earlier == call:
                if isinstance(outcome, Exception):
                    raise outcome
                return outcome
        papers.stops[papers.reached] += 1
        if papers.stops[papers.reached] <= MOST_TRIES:
            raise _NotMadeYet(call, partial(make, *args, **kwargs))
        logger.warning("A document kept changing, and is being made inside its transaction.")
        return make(*args, **kwargs)

    return wrapper


def atomic_with_papers(act: Callable[P, R]) -> Callable[P, R]:
    """Use this in place of `transaction.atomic` on an act that makes a PDF.

    The act may run several times, and commits once. Inside a caller's own transaction it cannot
    give up the lock, so the caller must use this too.
    """
    atomic = transaction.atomic(act)

    @wraps(act)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        if connection.in_atomic_block:
            return atomic(*args, **kwargs)
        papers, restore = _Papers(), _remember([*args, *kwargs.values()])
        while True:
            papers.reached, token = 0, _papers.set(papers)
            try:
                return atomic(*args, **kwargs)
            except _NotMadeYet as stop:
                call, make = stop.call, stop.make
            finally:
                _papers.reset(token)
            restore()
            try:
                papers.made.append((call, make()))
            except Exception as error:  # The act meets it where it would have, and may handle it.
                papers.made.append((call, error))

    return wrapper


def _remember(arguments: Iterable[object]) -> Callable[[], None]:
    """Return a function that puts the arguments back as they are now, which a rollback won't.

    A model instance may be changed by the act, and a dataclass may cache a row that the act made.
    """
    waiting, kept = list(arguments), {}
    while waiting:
        each = waiting.pop()
        if isinstance(each, list | tuple):
            waiting += each
        elif isinstance(each, Model) or (is_dataclass(type(each)) and hasattr(each, "__dict__")):
            tables = [vars(each), *([each._state.fields_cache] if isinstance(each, Model) else [])]
            for table in (table for table in tables if id(table) not in kept):
                kept[id(table)] = (table, dict(table))
                waiting += table.values()

    def restore() -> None:
        for table, contents in kept.values():
            table.clear()
            table.update(contents)

    return restore
