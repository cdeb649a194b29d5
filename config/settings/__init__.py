"""Settings, from the environment. docs/deploying.md lists the variables."""

from config.settings.api import *  # noqa: F403
from config.settings.base import *  # noqa: F403
