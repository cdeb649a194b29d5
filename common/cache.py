"""The cache holds nothing that must last, so an outage of Redis need not stop the site."""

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
    """While Redis is away, each process counts by itself."""

    add = _or_local("add")
    get = _or_local("get")
    set = _or_local("set")
    incr = _or_local("incr")
    delete = _or_local("delete")
