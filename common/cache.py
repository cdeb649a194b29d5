"""A Redis cache that falls back to local memory, so that an outage does not stop the site."""

from collections.abc import Callable
from typing import Any

from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError


def _or_local(name: str) -> Callable[..., Any]:
    def method(self: "RedisOrLocalCache", *args: Any, **kwargs: Any) -> Any:
        try:
            return getattr(RedisCache, name)(self, *args, **kwargs)
        except RedisError:
            return getattr(LocMemCache("outage", {}), name)(*args, **kwargs)

    return method


class RedisOrLocalCache(RedisCache):
    """While Redis is unavailable, each process uses its own memory."""

    add = _or_local("add")
    get = _or_local("get")
    set = _or_local("set")
    incr = _or_local("incr")
    delete = _or_local("delete")
