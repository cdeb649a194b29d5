"""The routes and flags that the site offers, as a release's list writes them."""

import re

from django.core.management import get_commands, load_command_class


def routes(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + re.sub(r"<[^>]*>", "<>", str(pattern.pattern))
        if hasattr(pattern, "url_patterns"):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route


def flags_of(commands):
    return {
        f"{name} {flag}"
        for name in commands
        for action in load_command_class(get_commands()[name], name)
        .create_parser("", name)
        ._actions
        for flag in action.option_strings
    }
