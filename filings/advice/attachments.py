"""The files that come with a protest or a reply."""

from collections.abc import Sequence

from accounts.models import Commission, User
from common.record.models import StoredFile
from common.refusals import Refused
from dockets.door import Paper
from dockets.examination.acts import finish_later, screen
from dockets.intake import Received

MOST_ATTACHMENTS = 10


def screened(files: Sequence[Received], commission: Commission, by: User | None) -> list[Paper]:
    """Store and examine files, each once. A failed redaction is refused."""
    if len(files) > MOST_ATTACHMENTS:
        raise Refused(f"Attach at most {MOST_ATTACHMENTS} files.", field="attachments")
    papers = list({each.file: Paper.of(each) for each in files}.values())
    for paper in papers:
        about = paper.file, paper.filename, commission
        finish_later(screen(*about, declaration=paper.declaration, by=by))
    return papers


def packed(papers: Sequence[Paper]) -> list[list[str]]:
    """List stored files as JSON, to be held until the protester's address is confirmed."""
    return [[each.file.pk, each.filename, each.media_type] for each in papers]


def unpacked(rows: Sequence[Sequence[str]]) -> list[Paper]:
    """Rebuild the attachments that `packed` listed."""
    return [
        Paper(StoredFile.objects.get(pk=sha256), name, name, media_type)
        for sha256, name, media_type in rows
    ]
