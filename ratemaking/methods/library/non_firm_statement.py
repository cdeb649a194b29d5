"""A whole statement: the non-firm revenue adjustment as a line of the RDM adjustment."""

from ratemaking.methods.inputs import Figure
from ratemaking.methods.library import decoupling_adjustment, non_firm_revenue_adjustment
from ratemaking.methods.measures import DOLLARS, PER_THERM
from ratemaking.methods.method import Part, joined

METHOD = joined(
    "non_firm_statement",
    "Non-firm revenue adjustment statement",
    "Interruptible revenue above or below the level in delivery rates goes back to firm customers, "
    "or is collected from them, inside the revenue decoupling (RDM) adjustment.",
    Part("non_firm", "Non-firm revenue adjustment", non_firm_revenue_adjustment.METHOD),
    Part("rdm", "RDM adjustment", decoupling_adjustment.METHOD, {"non_firm_rate": "non_firm.rate"}),
    recalled=(
        Figure("non_firm.balance", "Closing balance", DOLLARS),
        Figure("non_firm.rate", "Non-firm revenue adjustment", PER_THERM),
    ),
)
