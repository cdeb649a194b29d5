"""The models of audits, their findings, their reports and audited balances."""

from audits.models.audit import (
    Approval,
    Audit,
    Correction,
    Finding,
    Precheck,
    Recalculation,
    Reply,
    Report,
    Response,
    SentFinding,
)
from audits.models.correspondence import DataAnswer, DataRequest, RateNotice
from audits.models.figures import AuditedBalance, Projection
from audits.models.finding_lines import Drop, FurtherLine
from audits.models.reopening import Reopening
from audits.models.scope import EvidenceFile, HandWork, OwnWording

__all__ = [
    "Approval",
    "Audit",
    "AuditedBalance",
    "Correction",
    "DataAnswer",
    "DataRequest",
    "Drop",
    "EvidenceFile",
    "Finding",
    "FurtherLine",
    "HandWork",
    "OwnWording",
    "Precheck",
    "Projection",
    "RateNotice",
    "Recalculation",
    "Reopening",
    "Reply",
    "Report",
    "Response",
    "SentFinding",
]
