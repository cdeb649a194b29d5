"""Settings, from the environment. docs/deploying.md lists the variables."""

from config.settings.api import *  # noqa: F403
from config.settings.environment import *  # noqa: F403
from config.settings.services import *  # noqa: F403
from config.settings.sign_in import *  # noqa: F403
from config.settings.site import *  # noqa: F403
