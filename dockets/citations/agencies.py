"""Recognizing another agency's number, as in "FERC Order No. 636"."""

import re

from accounts.profile import Profile

_BODIES = re.compile(
    r"\b(?:FERC|FPC|FCC|FTC|SEC|EPA|PHMSA|NERC|NEB|CER|(?i:federal(?:\s\w+){0,3}|executive|general"
    r"|purchase|work|change|service|court|bankruptcy|civil))(?:['’]s)?,?\s{1,2}$"
)
_PLACES = (
    "Alabama|Alaska|Arizona|Arkansas|California|Colorado|Connecticut|Delaware|Florida|Georgia|"
    "Hawaii|Idaho|Illinois|Indiana|Iowa|Kansas|Kentucky|Louisiana|Maine|Maryland|Massachusetts|"
    "Michigan|Minnesota|Mississippi|Missouri|Montana|Nebraska|Nevada|New Hampshire|New Jersey|"
    "New Mexico|New York|North Carolina|North Dakota|Ohio|Oklahoma|Oregon|Pennsylvania|"
    "Rhode Island|South Carolina|South Dakota|Tennessee|Texas|Utah|Vermont|West Virginia|Virginia|"
    "Washington|Wisconsin|Wyoming|Alberta|British Columbia|Manitoba|New Brunswick|Newfoundland|"
    "Nova Scotia|Ontario|Quebec|Saskatchewan"
)
# A place alone, or with its regulator's name: "Kentucky Public Service Commission Case No."
_REGULATOR = re.compile(
    rf"\b({_PLACES})(?:(?: \w+){{0,3}} (?:commission|board|authority|PSC|PUC),?)?(?:['’]s)? $",
    re.IGNORECASE,
)


def names_another_body(before: str, profile: Profile) -> bool:
    """Tell whether the words just before a number's label attribute it to another body."""
    # A heading on the line above says nothing of this one.
    line = before.rpartition("\n")[2]
    if _BODIES.search(line) or re.search(r"\bFERC\s$", before):
        return True
    named = _REGULATOR.search(line)
    own = " ".join([profile.jurisdiction, *(each.name for each in profile.names)]).lower()
    return bool(named and named[1].lower() not in own)
