"""API operations on commissions, utilities and roles. Roles can be changed only on the site."""

from typing import Any

from accounts.api.resources import ADMINISTRATOR
from accounts.api.shapes import APPOINTMENT, COMMISSION, SECTION, UTILITY, HolderShape, whose
from accounts.forms import DivisionForm, NewUtilityForm
from accounts.models import Industry, Utility
from accounts.roles import appointments
from accounts.utilities import add_division, create_utility
from common.api import filters
from common.api.export import Table
from common.api.inputs import Input
from common.api.operations import TOKEN_HOLDER, Call, Operation


def _holder(call: Call) -> dict[str, Any]:
    roles = appointments(call.user).select_related("commission", "utility")
    return {"token": call.request.auth, "roles": roles}  # type: ignore[attr-defined]


operations = [
    COMMISSION.listing("commissions/", "List commissions", order=("pk",)),
    COMMISSION.read("Read a commission"),
    UTILITY.listing(
        "utilities/",
        "List utilities",
        {
            "commission": whose()["commission"],
            "industry": filters.one_of(Utility.in_industry, Industry.values),
        },
        ("pk",),
    ),
    UTILITY.read("Read a utility"),
    Operation("GET", "me/", SECTION, "Check a token", _holder, HolderShape, who=TOKEN_HOLDER),
    APPOINTMENT.siblings("appointments/", "List who holds each role", note="Staff only."),
    COMMISSION.act(
        "utilities/",
        "Add a utility",
        ADMINISTRATOR,
        create_utility,
        Input(NewUtilityForm, optional=("industry",)),
        gives=UTILITY,
    ),
    UTILITY.act("divisions/", "Add a division", ADMINISTRATOR, add_division, DivisionForm),
]

tables: list[Table] = [COMMISSION.table("commissions"), UTILITY.table("utilities")]
