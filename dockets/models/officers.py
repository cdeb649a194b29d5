"""The dockets over which a hearing officer presides."""

from django.db.models import QuerySet

from accounts.models import Role
from accounts.roles import Viewer, commissions_of
from dockets.models.record import Docket


def dockets_before(viewer: Viewer) -> QuerySet[Docket]:
    """Select the viewer's cases. An assignment counts only while its officer holds the role."""
    if not viewer.is_authenticated:
        return Docket.objects.none()
    in_office = commissions_of(viewer, Role.HEARING_OFFICER)
    return Docket.objects.filter(assignment__officer=viewer, commission__in=in_office)
