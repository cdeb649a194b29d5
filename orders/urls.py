"""The routes of matters, drafts, conferences, orders and directives."""

from django.urls import URLPattern, URLResolver, include, path

from orders.views import conferences, directives, drafts, matters, register

_matter = [
    path("", matters.matter_page, name="matter"),
    path("panel/", matters.assign, name="assign-panel"),
    path("take-off/", matters.take_off, name="take-off-agenda"),
    path("vote/", matters.vote, name="vote"),
    path("opinion/", matters.opinion, name="opinion"),
    path("roll-call/", matters.roll_call, name="roll-call"),
    path("issue/", matters.issue, name="issue-order"),
    path("propose/", matters.enter_proposal, name="enter-proposed-order"),
    path("terms/", drafts.terms, name="order-terms"),
    path("rulings/", drafts.rulings, name="order-rulings"),
    path("draft/", drafts.edit, name="edit-draft"),
    path("draft/regenerate/", drafts.regenerate, name="regenerate-draft"),
    path("draft/withdraw/", drafts.withdraw, name="withdraw-matter"),
    path("attachments/", drafts.attachments, name="draft-attachments"),
    path("attachments/<slug:sha256>/remove/", drafts.detach, name="detach-from-draft"),
    path("versions/", drafts.versions, name="draft-versions"),
    path("versions/<int:version>/draft-order.pdf", drafts.preview, name="preview-order"),
    path("paragraphs/<int:paragraph>/", directives.directive_page, name="directive"),
]
_conference = [
    path("", conferences.conference_page, name="conference"),
    path("change/", conferences.reschedule, name="reschedule-conference"),
    path("cancel/", conferences.cancel, name="cancel-conference"),
    path("move-up/<int:matter>/", conferences.move_up, name="move-up"),
    path("publish/<slug:kind>/", conferences.publish, name="publish-conference-paper"),
    path("papers/<int:paper>.pdf", conferences.paper, name="conference-paper"),
    path("packet.pdf", conferences.packet, name="packet"),
]
_decisions: list[URLPattern | URLResolver] = [
    path("", conferences.calendar, name="decisions"),
    path("conferences.ics", conferences.feed, name="conference-feed"),
    path("conferences/new/", conferences.schedule, name="schedule-conference"),
    path("conferences/<int:pk>/", include(_conference)),
    path("orders/", register.register, name="orders"),
    path("check/", register.check_copy, name="check-order"),
    path("numbers/", register.numbering, name="order-numbering"),
    path("letterhead/", register.edit_stationery, name="stationery"),
    path("directives/", directives.outstanding, name="directives"),
    path("directives/<slug:utility>/", directives.outstanding, name="utility-directives"),
]

commission_patterns: list[URLPattern | URLResolver] = [
    path("decisions/", include(_decisions)),
    path("dockets/<docket:number>/matters/new/", drafts.choose, name="choose-order"),
    path("dockets/<docket:number>/matters/new/<slug:key>/", drafts.propose, name="propose-order"),
    path("dockets/<docket:number>/matters/<int:pk>/", include(_matter)),
]
