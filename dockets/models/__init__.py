"""The models of the record, gathered from this package's modules."""

from dockets.models.documents import Admission, Document, Reading, source_is_sealed
from dockets.models.examinations import Declaration, Examination, ExaminedFile
from dockets.models.following import Alert, Confirmation, Subscription
from dockets.models.pages import Citation, DocumentPage
from dockets.models.record import (
    RULED,
    CaptionChange,
    Disposition,
    Docket,
    Entry,
    EntryChange,
    Withholding,
)
from dockets.models.service import Capacity, Contact, Delivery, Method, Party, Representative
from dockets.models.submissions import Submission, SubmittedFile
from dockets.models.work import CalendarKey, Deadline, Extension, Reminder, Task

__all__ = [
    "RULED",
    "Admission",
    "Alert",
    "CalendarKey",
    "Capacity",
    "CaptionChange",
    "Citation",
    "Confirmation",
    "Contact",
    "Deadline",
    "Declaration",
    "Delivery",
    "Disposition",
    "Docket",
    "Document",
    "DocumentPage",
    "Entry",
    "EntryChange",
    "Examination",
    "ExaminedFile",
    "Extension",
    "Method",
    "Party",
    "Reading",
    "Reminder",
    "Representative",
    "Submission",
    "SubmittedFile",
    "Subscription",
    "Task",
    "Withholding",
    "source_is_sealed",
]
