"""The addresses, under a docket, of its schedule, hearings and exhibits."""

from django.urls import path

from dockets.hearings import views

docket_patterns = [
    path("hearing-officer/", views.assign, name="assign-officer"),
    path("schedule/", views.schedule, name="schedule"),
    path("schedule/enter/", views.enter_schedule, name="enter-schedule"),
    path("hearings/new/", views.add_hearing, name="schedule-hearing"),
    path("hearings/<int:pk>/change/", views.reschedule, name="reschedule-hearing"),
    path("hearings/<int:pk>/cancel/", views.cancel, name="cancel-hearing"),
    path("exhibits/", views.exhibit_list, name="exhibits"),
    path("exhibits.csv", views.exhibit_table, name="exhibit-table"),
    path("exhibits/new/", views.offer, name="offer-exhibit"),
    path("exhibits/<int:pk>/ruling/", views.rule, name="rule-on-exhibit"),
]
