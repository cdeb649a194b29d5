"""Settings, addresses, the Celery app and the wiring between packages."""

import gc

__version__ = "0.2.0"

# Every process imports this package first. At Python's default threshold of 700, garbage
# collection slows loading and takes a sixth of the time spent rendering a PDF.
gc.set_threshold(20_000, 2, 2)
