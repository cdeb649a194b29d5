"""The product's settings, in a data folder and a database of the test run's own."""

import atexit
import os
import shutil
import tempfile

os.environ["TRUEUP_DATA"] = _data = tempfile.mkdtemp(prefix="trueup-test-")
atexit.register(shutil.rmtree, _data, ignore_errors=True)
for _name in ("TRUEUP_DEMO", "TRUEUP_URL", "EMAIL_URL"):
    os.environ.pop(_name, None)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
# A file, so that threads share it as the site's processes do.
DATABASES["default"]["TEST"] = {
    "NAME": f"{_data}/test.sqlite3" if _sqlite else f"trueup_test_{os.getpid()}"
}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
