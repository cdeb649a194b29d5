"""Checking entries and documents against the facts recorded in the log.

An act that adds or changes one logs its facts. The last facts logged for a row must be the row's.
"""

from collections.abc import Iterator

from common.record.models import Event
from dockets.models import Docket, Document, Entry


def entry_facts(entry: Entry) -> dict[str, str]:
    """Return the facts about an entry that each act logs."""
    facts = {name: str(getattr(entry, name)) for name in _ENTRY_FIELDS}
    if entry.responds_to:
        facts["responds_to"] = str(entry.responds_to.number)
    if entry.moved_to:
        facts["moved_to"] = f"entry {entry.moved_to.number} of {entry.moved_to.docket.number}"
    return {"row": f"entry {entry.number}", **facts}


def document_facts(document: Document) -> dict[str, str]:
    """Return the facts about a document that each act logs."""
    row = f"document {document.number} of entry {document.entry.number}"
    return {"row": row, "sha256": document.file_id, "sealed": str(document.sealed)}


_ENTRY_FIELDS = ("kind", "title", "filed_by", "filed_on", "struck")


def disagreements(docket: Docket) -> Iterator[str]:
    """Describe each entry or document of a docket that differs from its log."""
    events = Event.objects.filter(stream=docket.log_stream).values_list("details", flat=True)
    logged = {details["row"]: details for details in events if "row" in details}
    for entry in docket.entries.prefetch_related("documents"):
        for facts in (entry_facts(entry), *map(document_facts, entry.documents.all())):
            said = logged.pop(facts["row"], None)
            if said is None:
                yield f"{docket}: {facts['row']} is not in the log."
            elif changed := [name for name in facts if said.get(name) != facts[name]]:
                yield f"{docket}: {facts['row']} differs from the log in {', '.join(changed)}."
    for row, said in logged.items():
        if row.startswith("document") and "moved_to" in said:
            continue  # The other docket's log answers for it.
        yield f"{docket}: {row} is in the log, but not in the docket."
