"""The storing of files, each once, under its SHA-256."""

import hashlib
import logging
import unicodedata
from pathlib import PurePosixPath

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage

from common.record.models import StoredFile
from common.refusals import Refused

logger = logging.getLogger(__name__)


def store(content: bytes | File) -> StoredFile:
    """Store a file. Its bytes are saved before its row, so no row ever names a missing file."""
    file = ContentFile(content) if isinstance(content, bytes) else content
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    stored = StoredFile(sha256=digest.hexdigest(), size=file.size)
    try:
        if not default_storage.exists(stored.path):
            default_storage.save(stored.path, file)
    except Exception as error:  # Each kind of storage has errors of its own.
        logger.exception("A file could not be stored.")
        raise Refused(
            "The site could not save the file, so nothing was changed. Try again."
        ) from error
    return StoredFile.objects.get_or_create(pk=stored.pk, defaults={"size": stored.size})[0]


def plain_filename(name: str) -> str:
    """Reduce a user's file name to a short one without folders or control characters."""
    composed = unicodedata.normalize("NFC", name)  # A Mac writes an accent after its letter.
    visible = "".join(c for c in composed if not unicodedata.category(c).startswith("C"))
    path = PurePosixPath(PurePosixPath(visible.replace("\\", "/")).name.strip(". ") or "file")
    return path.stem[:120] + path.suffix[:12]
