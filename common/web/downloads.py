"""Sending a file. A PDF opens in the browser; anything else is saved and never shown as a page."""

from io import BytesIO
from typing import IO

from django.http import FileResponse

from common.pdf.rendering import PDF

UNKNOWN = "application/octet-stream"


def download(content: bytes | IO[bytes], filename: str, media_type: str = UNKNOWN) -> FileResponse:
    file = BytesIO(content) if isinstance(content, bytes) else content
    return FileResponse(
        file, as_attachment=media_type != PDF, filename=filename, content_type=media_type
    )
