from audits.models.audit import (
    Approval,
    Audit,
    Finding,
    Precheck,
    Recalculation,
    Report,
    Response,
    SentFinding,
)
from audits.models.correspondence import DataAnswer, DataRequest, RateNotice
from audits.models.figures import AuditedBalance, Projection

__all__ = [
    "Approval",
    "Audit",
    "AuditedBalance",
    "DataAnswer",
    "DataRequest",
    "Finding",
    "Precheck",
    "Projection",
    "RateNotice",
    "Recalculation",
    "Report",
    "Response",
    "SentFinding",
]
