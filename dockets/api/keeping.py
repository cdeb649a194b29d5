"""The clerk's acts on dockets, entries, documents, deadlines, parties and service."""

from dataclasses import replace
from typing import Any

from accounts.api.resources import ANYONE, CLERK, FILER
from accounts.api.shapes import COMMISSION, UTILITY
from accounts.models import User
from common.api.inputs import Input
from dockets import deadlines, forms, parties, sealing, service, service_lists, upkeep
from dockets.api.resources import (
    ADMISSION,
    CONTACT,
    DEADLINE,
    DELIVERY,
    DOCKET,
    DOCUMENT,
    ENTRY,
    KEEPING,
    PARTY,
    REPRESENTATIVE,
    SERVICE,
)
from dockets.api.shapes import ContactShape
from dockets.corrections.details import amend_caption, correct_entry
from dockets.corrections.forms import CaptionForm, DetailsCorrectionForm, MoveForm
from dockets.corrections.moving import move_entry
from dockets.hearings.officers import KEEPERS
from dockets.models import Contact
from dockets.numbering import continue_numbering
from dockets.representatives import add_representative, remove_representative
from dockets.withholding.acts import withhold_words
from dockets.withholding.forms import WithholdingForm


def _in(docket: Any, user: User) -> dict[str, Any]:
    return {"docket": docket}


def _of_entry(entry: Any, user: User) -> dict[str, Any]:
    return {"entry": entry}


def _extension(form: forms.ExtensionForm) -> dict[str, Any]:
    return {name: form.cleaned_data[name] for name in ("due", "reason")}


def _remove_contact(contact: Contact, by: User) -> None:
    owner = contact.docket or contact.utility
    assert owner
    service_lists.remove_contact(owner, contact, by=by)


_RELATION = Input(forms.RelationForm, _in)
_CONTACT = Input(forms.ContactForm, arguments=lambda form: {"contact": form.save(commit=False)})

_record = [
    ENTRY.act(
        "correct/",
        "Correct an entry",
        CLERK,
        correct_entry,
        Input(DetailsCorrectionForm, _of_entry, optional=("title",)),
    ),
    ENTRY.act(
        "move/",
        "Move an entry to another docket",
        CLERK,
        move_entry,
        Input(MoveForm, _of_entry),
        gives=ENTRY,
        note="Returns the new entry. The old entry is stricken, and links to the new one in "
        "`moved_to`.",
    ),
    DOCKET.act("caption/", "Amend a docket's caption", CLERK, amend_caption, CaptionForm),
    ENTRY.act("strike/", "Strike an entry", CLERK, upkeep.strike_entry, forms.ReasonForm),
    ENTRY.act(
        "withhold/",
        "Redact text",
        CLERK,
        withhold_words,
        WithholdingForm,
        note="The words are redacted throughout the docket, and documents that contain them are "
        "sealed.",
    ),
    DOCUMENT.act("seal/", "Seal a document", CLERK, sealing.seal, forms.SealForm),
    DOCUMENT.act("unseal/", "Unseal a document", CLERK, sealing.unseal, forms.ReasonForm),
    ADMISSION.siblings(
        "readers/", "List admitted readers", note="Only the clerk can list authorized persons."
    ),
    DOCKET.act(
        "readers/",
        "Admit a reader of sealed documents",
        CLERK,
        sealing.admit,
        Input(forms.AdmissionForm, _in),
        gives=ADMISSION,
    ),
    ADMISSION.remove("End a reader's admission", CLERK, sealing.end_admission),
    DOCKET.act("close/", "Close a docket", CLERK, upkeep.close_docket, forms.ReasonForm),
    DOCKET.act("reopen/", "Reopen a docket", CLERK, upkeep.reopen_docket, forms.ReasonForm),
    DOCKET.act("relate/", "Relate two dockets", CLERK, upkeep.relate_dockets, _RELATION),
    DOCKET.act("unrelate/", "End two dockets' relation", CLERK, upkeep.unrelate_dockets, _RELATION),
    DOCKET.act(
        "deadlines/",
        "Set a deadline",
        CLERK,
        deadlines.add_deadline,
        Input(forms.DeadlineForm, arguments=forms.DeadlineForm.arguments),
        gives=DEADLINE,
    ),
    DEADLINE.act(
        "extend/",
        "Extend a deadline by consent",
        deadlines.MAY_EXTEND,
        deadlines.extend_deadline,
        Input(forms.ExtensionForm, arguments=_extension),
    ),
    DEADLINE.act("met/", "Mark a deadline as met", KEEPERS, deadlines.mark_met),
    COMMISSION.act(
        "docket-numbering/",
        "Set the next docket number",
        CLERK,
        continue_numbering,
        Input(forms.NumberingForm, lambda commission, user: {"commission": commission}),
        gives="nothing",
    ),
]

_service = [
    PARTY.siblings("parties/", "List a docket's parties"),
    PARTY.read("Read a party"),
    DOCKET.act("parties/", "Add a party", CLERK, parties.add_party, forms.PartyForm, gives=PARTY),
    REPRESENTATIVE.siblings("representatives/", "List a party's representatives"),
    PARTY.act(
        "representatives/",
        "Name a representative",
        ANYONE,
        add_representative,
        forms.RepresentativeForm,
        gives=REPRESENTATIVE,
        note="This is for the clerk and the party's own representatives.",
    ),
    REPRESENTATIVE.remove("Remove a representative", ANYONE, remove_representative),
    PARTY.act(
        "ruling/", "Rule on an intervention", CLERK, parties.rule_on_intervention, forms.RulingForm
    ),
    DOCKET.view(
        "service-list/",
        "Read a docket's service list",
        ContactShape,
        lambda docket, viewer: service_lists.recipients_of(docket),
        many=True,
    ),
    DOCKET.act(
        "service-list/",
        "Add to a docket's service list",
        CLERK,
        service_lists.add_contact,
        _CONTACT,
        gives=CONTACT,
    ),
    CONTACT.listing("service-list/", "Read a standing service list", within=(UTILITY, "utility")),
    UTILITY.act(
        "service-list/",
        "Add to a standing service list",
        (*CLERK, *FILER),
        service_lists.add_contact,
        _CONTACT,
        gives=CONTACT,
    ),
    replace(
        CONTACT.remove("Take someone off a service list", ANYONE, _remove_contact),
        who="the clerk, or a filer of the utility whose standing list it is",
    ),
    DELIVERY.siblings("copies/", "List the copies served of an entry"),
    ENTRY.act("serve/", "Serve those who have not had an entry", CLERK, service.serve_on_list),
    ENTRY.act("copies/posted/", "Record all postal copies", CLERK, service.record_all_posted),
    DELIVERY.act(
        "posted/", "Record paper service", CLERK, service.record_posting, forms.PostingForm
    ),
    DELIVERY.act("retry/", "Send a copy by e-mail again", CLERK, service.send_again),
]

operations = [
    *(replace(each, section=KEEPING) for each in _record),
    *(replace(each, section=SERVICE) for each in _service),
]
