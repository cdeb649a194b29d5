"""The Chromium that the browser tests and the guides' screenshots use."""

import os
import shutil

MISSING = "Chromium is not installed. Install it, or name it in CHROMIUM."
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# The shell is Chromium without its windows, and takes a third less time.
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


def find_chromium() -> str | None:
    names = (os.environ.get("CHROMIUM", ""), *_NAMES)
    return next(filter(None, map(shutil.which, names)), None)
