"""Pages that show how a ledger's sheets were read, for the filer to correct and staff to review."""

from dataclasses import dataclass, field, replace
from uuid import UUID

from django.contrib import messages
from django.core import signing
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from accounts.access import SignedInRequest, for_roles
from accounts.models import Commission, Role, Utility
from accounts.roles import AUDIT_STAFF, holds, require_filer
from common.record.files import store
from common.record.models import StoredFile
from common.record.packing import pack, unpack
from common.refusals import Refused
from common.spreadsheets import TableError
from common.web.uploads import Reply, Upload
from dockets.models import Document
from dockets.views.record import find_docket
from filings.aca.acts import replace_draft, upload_ledger
from filings.aca.answers import answers_of
from filings.aca.mapping import MappingForm, sheet_views
from filings.aca.models import AcaFiling, LedgerUpload
from filings.aca.reading import Read, read_files

_SALT = "ledger-mapping"


@dataclass(frozen=True)
class Work:
    """A ledger that is being mapped. It travels signed, so it can name no other stored file."""

    # Each file's name and SHA-256.
    files: list[tuple[str, str]]
    replies: list[Reply] = field(default_factory=list)
    amends: int | None = None
    reason: str = ""
    # The draft that a new reading replaces.
    draft: UUID | None = None

    @classmethod
    def of(
        cls, files: list[Upload], replies: list[Reply], amends: int | None, reason: str
    ) -> "Work":
        return cls([(file.name, store(file.data).pk) for file in files], replies, amends, reason)

    def signed(self, utility: Utility) -> str:
        return signing.dumps(pack(self), salt=f"{_SALT}:{utility.pk}", compress=True)

    def uploads(self) -> list[Upload]:
        return [Upload(name, StoredFile.objects.get(pk=pk).read()) for name, pk in self.files]


@for_roles(Role.FILER)
def of_draft(request: SignedInRequest, commission: Commission, pk: UUID) -> HttpResponse:
    uploads = LedgerUpload.objects.visible_to(request.user)
    draft = get_object_or_404(uploads, utility__commission=commission, pk=pk)
    if filing := AcaFiling.objects.filter(upload=draft).first():
        return redirect(filing.reading_url)
    files = [(each.filename, each.file_id) for each in draft.ledger_files]
    work = Work(files, [], draft.amends_id, draft.reason, draft.pk)
    return _page(request, draft.utility, work, read_files(draft.utility, work.uploads(), []))


@for_roles(Role.FILER)
@require_POST
def remap(request: SignedInRequest, commission: Commission, slug: str) -> HttpResponse:
    utility = get_object_or_404(commission.utilities, slug=slug)
    require_filer(request.user, utility)
    try:
        packed = signing.loads(request.POST.get("work", ""), salt=f"{_SALT}:{utility.pk}")
    except signing.BadSignature:
        return redirect(utility.url("upload-ledger"))
    work = unpack(packed, Work)
    files = work.uploads()
    read = read_files(utility, files, work.replies)
    form = _form(utility, work, read, request.POST)
    if "apply" not in request.POST or not form.is_valid():
        return _page(request, utility, work, read, form if "apply" in request.POST else None)

    replies = {reply.key: reply for reply in (*work.replies, *form.replies())}
    work = replace(work, replies=list(replies.values()))
    try:
        draft = _save(work, files, utility, request)
    except TableError:
        return _page(request, utility, work, read_files(utility, files, work.replies))
    except Refused as refusal:
        return _page(request, utility, work, read, refusal=str(refusal))
    messages.success(request, "The ledger has been read again, and your choices have been saved.")
    return redirect(draft)


@transaction.atomic
def _save(
    work: Work, files: list[Upload], utility: Utility, request: SignedInRequest
) -> LedgerUpload:
    amends = AcaFiling.objects.filter(pk=work.amends or 0).first()
    draft = upload_ledger(
        utility, *files, replies=work.replies, amends=amends, reason=work.reason, by=request.user
    )
    if earlier := utility.ledger_uploads.filter(pk__in=filter(None, [work.draft])).first():
        replace_draft(earlier, draft, by=request.user)
    return draft


def _form(utility: Utility, work: Work, read: Read, *data: object) -> MappingForm:
    refusal = read.examined.refusal
    return MappingForm(
        *data,
        sheets=read.examined.sheets,
        definition=read.definition,
        questions=refusal.questions if refusal else [],
        given=answers_of(utility, work.replies),
    )


def _page(
    request: SignedInRequest,
    utility: Utility,
    work: Work,
    read: Read,
    form: MappingForm | None = None,
    refusal: str = "",
) -> HttpResponse:
    problems = read.examined.refusal.problems if read.examined.refusal else []
    context = {
        "form": form or _form(utility, work, read),
        "utility": utility,
        "definition": read.definition,
        "work": work.signed(utility),
        "draft": LedgerUpload.objects.filter(pk__in=filter(None, [work.draft])).first(),
        "problems": [refusal] if refusal else problems,
    }
    return render(request, "filings/aca/mapping.html", context)


@for_roles(Role.FILER, *AUDIT_STAFF)
def of_filing(
    request: SignedInRequest, commission: Commission, number: str, entry: int
) -> HttpResponse:
    docket = find_docket(commission, number)
    filing = get_object_or_404(AcaFiling, entry__docket=docket, entry__number=entry)
    upload, is_staff = filing.upload, holds(request.user, commission, *AUDIT_STAFF)
    require_filer(request.user, upload.utility, *AUDIT_STAFF)
    documents = [each.document_id for each in upload.ledger_files]
    if Document.objects.visible_to(request.user).filter(pk__in=documents).count() < len(documents):
        raise Http404
    context = {
        "docket": docket,
        "filing": filing,
        "upload": upload,
        "sheets": sheet_views(upload.sheets, upload.definition),
        "leads": upload.ledger.leads if is_staff else (),
    }
    return render(request, "filings/aca/reading.html", context)
