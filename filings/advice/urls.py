"""The routes of the pages for letters."""

from django.urls import URLPattern, URLResolver, include, path

from filings.advice.sheets import bring_up_to_date, discontinue_sheet, drop_sheet
from filings.advice.views import disposing, drafting, parties, reading, sheets

_of_a_sheet = [
    path("", sheets.edit, name="edit-sheet"),
    path("margin/", sheets.marks, name="margin-symbols"),
    path("drop/", sheets.button, {"act": drop_sheet}, name="drop-sheet"),
    path("discontinue/", sheets.button, {"act": discontinue_sheet}, name="discontinue-sheet"),
    path("update/", sheets.button, {"act": bring_up_to_date}, name="update-sheet"),
]

_of_a_letter: list[URLPattern | URLResolver] = [
    path("", reading.letter_page, name="letter"),
    path("details/", drafting.details, name="letter-details"),
    path("summary/", drafting.summary, name="letter-summary"),
    path("sheets/", sheets.pick, name="pick-sheets"),
    path("sheets/new/", sheets.add, name="add-sheet"),
    path("sheets/<int:draft>/", include(_of_a_sheet)),
    path("workpapers/", drafting.add_workpaper, name="attach-to-letter"),
    path(
        "workpapers/<int:workpaper>/remove/", drafting.remove_workpaper, name="detach-from-letter"
    ),
    path("preview.pdf", drafting.preview, name="preview-letter"),
    path("discard/", drafting.discard, name="discard-letter"),
    path("file/", drafting.check, name="file-letter"),
    path("protest/", parties.protest, name="protest"),
    path("reply/", parties.reply, name="reply-to-protests"),
    path("supplement/", parties.supplement, name="supplement-letter"),
    path("withdraw/", parties.withdraw, name="withdraw-letter"),
    path("approve/", disposing.approve, name="approve-letter"),
    path("reject/", disposing.reject, name="reject-letter"),
    path("suspend/", disposing.suspend, name="suspend-letter"),
    path("refer/", disposing.refer, name="refer-letter"),
    path("reopen/", disposing.reopen, name="reopen-protests"),
    path("ordered-suspension/", disposing.ordered_suspension, name="ordered-suspension"),
    path("resolution/", disposing.resolution, name="record-resolution"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("letters/", reading.letter_list, name="all-letters"),
    path("letters/<uuid:pk>/", include(_of_a_letter)),
    path("tariffs/<slug:slug>/letters/", reading.letter_list, name="letters"),
    path("tariffs/<slug:slug>/letters/new/", drafting.start, name="start-letter"),
]
