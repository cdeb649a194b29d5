"""Every route of the site, with an address for each."""

import re
import uuid

from django.urls import URLResolver, get_resolver

_SAMPLES = {"int": "1", "uuid": str(uuid.UUID(int=1)), "commission": "tn", "slug": "navitas"}


def routes(patterns=None, prefix="/"):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield prefix + str(each.pattern), each


def sample_address(route, **samples):
    """`samples` replace the defaults, by a part's converter."""
    samples = _SAMPLES | samples
    plain = re.sub(r"\(\?P<\w+>[^)]*\)", "x", route).replace("^", "").replace("$", "")
    return re.sub(r"<(?:(\w+):)?\w+>", lambda part: samples.get(part[1], "x"), plain)
