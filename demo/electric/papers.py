"""The filings, data requests and answers of the constructed rate case."""

from dataclasses import dataclass
from decimal import Decimal

from django.core.files.base import ContentFile

from common.spreadsheets import write_csv
from dockets.intake import Received, receive
from dockets.models import Entry

Kind = Entry.Kind
COMPANY, ADVOCATE = "Laurel Gap Electric Company", "Consumer Advocate"

# The test year, in dollars.
_RATE_BASE, _EARNED, _REVENUE, _RETURN_IN_BASIS_POINTS = 184_000_000, 9_660_000, 92_000_000, 750
_REQUIRED = _RATE_BASE * _RETURN_IN_BASIS_POINTS // 10_000
_DEFICIENCY = _REQUIRED - _EARNED
_STORM_COSTS = 1_350_000

Rows = tuple[tuple[str | int | Decimal, ...], ...]


@dataclass(frozen=True)
class Paper:
    kind: Entry.Kind
    title: str
    text: str
    # The name and the rows of a schedule that is filed with it.
    schedule: tuple[str, Rows] | None = None

    def file(self, filer: str) -> Received:
        """Give its schedule or, for a pleading that has none, its certificate of service."""
        if self.schedule:
            return table(*self.schedule)
        words = f"Counsel for {filer} certifies that this document was served on every party:"
        return receive(ContentFile(f"{words} {self.title}.".encode(), "Certificate of service.txt"))


def table(name: str, rows: Rows) -> Received:
    return receive(ContentFile(write_csv(list(map(str, rows[0])), rows[1:]), f"{name}.csv"))


APPLICATION = Paper(
    Kind.APPLICATION,
    f"Application of {COMPANY} for a general increase in its electric rates",
    f"{COMPANY} applies for an increase of ${_DEFICIENCY:,} in its annual revenue, or "
    f"{_DEFICIENCY / _REVENUE:.1%}. The Company has rebuilt two substations and replaced the "
    "meters on its system since its rates were last set, and it no longer earns a reasonable "
    "return on that investment.\n\nThe Company proposes to raise the residential customer charge "
    "from $11 to $16 a month. It asks that the application be set for hearing.",
    (
        "Revenue deficiency",
        (
            ("Line", "Test year"),
            ("Rate base", _RATE_BASE),
            ("Required operating income, before taxes", _REQUIRED),
            ("Operating income at present rates, before taxes", _EARNED),
            ("Revenue deficiency", _DEFICIENCY),
        ),
    ),
)
DIRECT = Paper(
    Kind.TESTIMONY,
    "Direct testimony of Lenore Whitcombe",
    "Q. What is your position?\nA. I am the Company's director of rates.\n\n"
    f"Q. What return does the Company request?\nA. {_RETURN_IN_BASIS_POINTS / 100:.2f}% before "
    f"taxes, on a rate base of ${_RATE_BASE:,}.\n\nQ. Does the test year include storm costs?\n"
    f"A. Yes. The Company spent ${_STORM_COSTS:,} to restore service after the January ice storm.",
)
INTERVENTION = Paper(
    Kind.INTERVENTION,
    f"Petition of the {ADVOCATE} to intervene",
    f"The {ADVOCATE} petitions to intervene on behalf of the Company's residential customers, "
    "whose rates this case will set and whose interests no other party represents.",
)
STAFFS_TESTIMONY = Paper(
    Kind.TESTIMONY,
    "Direct testimony of Odell Tarrant",
    "Q. What did staff examine?\nA. Staff traced the test year's plant and revenue to the "
    "company's books and found no exception. Staff takes no position on the storm costs.",
)
ADVOCATES_TESTIMONY = Paper(
    Kind.TESTIMONY,
    "Direct testimony of Ansel Okafor-Lund",
    "Q. What do you recommend?\nA. The ice storm was not an annual event. Its cost should be "
    f"recovered over five years, which lowers the increase by ${_STORM_COSTS * 4 // 5:,}.\n\n"
    "Q. Should the customer charge rise?\nA. No. A higher fixed charge falls hardest on the "
    "households that use the least.",
)
STIPULATION = Paper(
    Kind.SETTLEMENT,
    "Stipulation on rate base",
    f"The Company and the {ADVOCATE} stipulate to a rate base of ${_RATE_BASE:,}. The rate of "
    "return, storm costs and the customer charge remain in dispute.",
)
OPPOSITION = Paper(
    Kind.RESPONSE,
    "Response in opposition to the motion to compel",
    "The study was prepared at the direction of counsel for this case, and the Company has "
    "already produced the payroll records on which it rests. The motion should be denied.",
)

FIRST_SET = (
    "State the Company's storm restoration costs in each of the last five years.",
    "Produce the contract under which the Company bought its new meters, with the price of each.",
    "Produce every study of executive compensation prepared in the last three years.",
)
STORM_ANSWER = "The costs are in the attached schedule. The test year includes the ice storm."
STORM_HISTORY = (
    ("Year", "Storm restoration costs"),
    ("Four years earlier", 212_000),
    ("Three years earlier", 305_000),
    ("Two years earlier", 188_000),
    ("One year earlier", 264_000),
    ("Test year", _STORM_COSTS),
)
METER_ANSWER = "The Company paid $118.40 for each of 61,000 meters, installed."
OBJECTION = "The only such study was prepared for counsel, and is protected as work product."
ARGUMENT = (
    "The Company asks its customers to pay its executives' compensation, and its witness relies "
    "on the study to call that compensation reasonable. Counsel have conferred and cannot agree."
)
SECOND_SET = (
    "State how many residential customers were disconnected for nonpayment in the test year.",
    "Provide the workpapers that support a customer charge of $16 a month.",
)
COMPANYS_REQUEST = "Provide the workpapers behind the five-year recovery of storm costs."
