#!/usr/bin/env python3
"""Trueup's command line, from a checkout."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

if __name__ == "__main__":
    venv = Path(__file__).resolve().parent / ".venv"
    if find_spec("allauth") is None and venv.is_dir() and Path(sys.prefix) != venv:
        python = str(venv / "bin" / "python")
        os.execv(python, [python, *sys.argv])

    from config.cli import main

    main()
