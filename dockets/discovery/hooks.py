"""The hook through which a higher package adds notes to an answer."""

from common.hooks import Hook
from dockets.models import Entry

# What was skipped or interpreted in the tables of an answer's entry, as (file, note).
notes_on_files: Hook[[Entry], list[tuple[str, str]]] = Hook()
