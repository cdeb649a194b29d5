"""The `[[filing_types]]` tables: the types of docket entry, and who may file each."""

from typing import Annotated, Literal

import msgspec

from accounts.profile.table import Table

LONGEST_KEY = 20

Key = Annotated[str, msgspec.Meta(pattern=r"^[a-z][a-z0-9_]*$", max_length=LONGEST_KEY)]
Name = Annotated[str, msgspec.Meta(pattern=r"\S", max_length=60)]

# The commission speaks through these, so no profile can open them to a party.
DECISIONS = ("ruling", "proposed_order", "order")
# Only an audit or a tariff filing enters these, from its own pages.
OF_OWN_PROCEDURE = ("filing",)
# The search uses these beside the filing types.
RESERVED = ("docket", "sheet")


class FilingType(Table, frozen=True):
    key: Key
    name: Name
    # The clerk can enter any type on paper, except one that the site alone enters.
    filed_by: Literal["anyone", "parties", "commission", "site"]
    # The docket lists it until a ruling or an order disposes of it.
    awaits_ruling: bool = False
    # Whoever files it is served with all that follows.
    joins_service_list: bool = False
    # A type that is no longer offered still names the entries that have it.
    offered: bool = True

    def __post_init__(self) -> None:
        if self.key in RESERVED:
            raise ValueError(f"“{self.key}” cannot be the key of a filing type")
        if self.key in DECISIONS and self.filed_by != "commission":
            raise ValueError(f"the filing type “{self.name}” can be filed only by the commission")
        if (self.key in OF_OWN_PROCEDURE) != (self.filed_by == "site"):
            raise ValueError("the filing type “filing”, and no other, is entered by the site")


USUAL_FILING_TYPES = (
    FilingType("comment", "Comment", "anyone"),
    FilingType("application", "Application", "anyone", joins_service_list=True),
    FilingType("petition", "Petition", "anyone", joins_service_list=True),
    FilingType("complaint", "Complaint", "anyone", joins_service_list=True),
    FilingType("answer", "Answer", "parties", joins_service_list=True),
    FilingType("protest", "Protest", "anyone"),
    FilingType("intervention", "Request to intervene", "anyone"),
    FilingType("motion", "Motion", "anyone", awaits_ruling=True, joins_service_list=True),
    FilingType("response", "Response", "anyone"),
    FilingType("reply", "Reply", "parties"),
    FilingType("testimony", "Testimony", "anyone"),
    FilingType("exhibit", "Exhibit", "parties"),
    FilingType("data_request", "Data request", "parties"),
    FilingType("data_response", "Response to data request", "parties"),
    FilingType("brief", "Brief", "anyone"),
    FilingType("settlement", "Settlement", "parties"),
    FilingType(
        "rehearing", "Petition for rehearing", "anyone", awaits_ruling=True, joins_service_list=True
    ),
    FilingType("ex_parte", "Ex parte notice", "anyone"),
    FilingType("withdrawal", "Notice of withdrawal", "anyone"),
    FilingType("compliance", "Compliance filing", "anyone", joins_service_list=True),
    FilingType("letter", "Letter", "commission"),
    FilingType("notice", "Notice", "commission"),
    FilingType("memo", "Memorandum", "commission"),
    FilingType("report", "Report", "commission"),
    FilingType("transcript", "Transcript", "commission"),
    FilingType("ruling", "Ruling", "commission"),
    FilingType("proposed_order", "Proposed order", "commission"),
    FilingType("order", "Order", "commission"),
    FilingType("filing", "Filing", "site"),
)
