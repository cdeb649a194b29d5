"""What a higher package may add to an answer."""

from common.hooks import Hook
from dockets.models import Entry

# What was passed over or interpreted in the tables of an answer's entry, as (file, note).
notes_on_files: Hook[[Entry], list[tuple[str, str]]] = Hook()
