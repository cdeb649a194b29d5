from dockets.models.record import Docket, Document, Entry
from dockets.models.service import Contact, Delivery, Method
from dockets.models.work import Deadline, Extension, Task

__all__ = [
    "Contact",
    "Deadline",
    "Delivery",
    "Docket",
    "Document",
    "Entry",
    "Extension",
    "Method",
    "Task",
]
