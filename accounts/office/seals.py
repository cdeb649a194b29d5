"""Checking and storing the commission's seal."""

from base64 import b64decode

from django.core.files import File
from django.db import transaction

from accounts.commissions import lock_commission
from accounts.history import record
from accounts.models import Commission, Role, User
from accounts.roles import require
from common.documents.child import read_in_child
from common.record.files import store
from common.record.models import StoredFile
from common.refusals import Refused

_MOST_MEGABYTES = 5
_LEAST_SIDE, _MOST_SIDE = 64, 6000
_SECONDS = 15
LIMITS = (
    f"A PNG or JPEG of up to {_MOST_MEGABYTES} MB, from {_LEAST_SIDE} to {_MOST_SIDE:,} pixels on "
    "each side."
)


def stored_seal(upload: File) -> StoredFile:
    """Check an uploaded picture, and store it as a small PNG without its metadata."""
    if upload.size > _MOST_MEGABYTES * 2**20:
        raise Refused(f"The picture is larger than {_MOST_MEGABYTES} MB.", field="picture")
    sides = {"least_side": _LEAST_SIDE, "most_side": _MOST_SIDE}
    match list(read_in_child("seal", upload.read(), seconds=_SECONDS, **sides)):
        case [str(), str(picture)]:
            return store(b64decode(picture))
        case [str(size)]:
            words = (
                f"The picture is {size} pixels. Each side must be from {_LEAST_SIDE} to "
                f"{_MOST_SIDE:,} pixels."
            )
        case _:
            words = "The file could not be read as a PNG or JPEG picture."
    raise Refused(words, field="picture")


@transaction.atomic
def keep_seal(
    commission: Commission, seal: StoredFile | None, description: str = "", *, by: User
) -> None:
    """Set or remove the seal. Documents already issued keep the one that they were made with."""
    require(by, commission, Role.ADMINISTRATOR)
    lock_commission(commission)
    if (seal, description) == (commission.seal, commission.seal_description):
        return
    commission.seal, commission.seal_description = seal, description
    commission.save(update_fields=["seal", "seal_description"])
    summary = "Changed the seal" if seal else "Removed the seal"
    record(commission, by, "seal.changed", summary, picture=commission.seal_id, text=description)
