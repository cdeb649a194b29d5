"""Reading a picture of a page with Tesseract, where it is installed."""

import os
import shutil
import subprocess

_SECONDS_A_PAGE = 120


def can_read_scans() -> bool:
    return shutil.which("tesseract") is not None


def read_scan(image: bytes) -> str:
    """The words in an image. One that Tesseract cannot read has none."""
    try:
        done = subprocess.run(
            ["tesseract", "stdin", "stdout", "--psm", "1"],  # Mode 1 turns a page upright.
            input=image,
            capture_output=True,
            timeout=_SECONDS_A_PAGE,
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            check=False,
        )
    except subprocess.TimeoutExpired:
        return ""
    return done.stdout.decode(errors="replace")
