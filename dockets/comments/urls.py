"""The routes for a docket's comments and the clerk's comment queue."""

from django.urls import path

from dockets.comments import views

docket_patterns = [
    path("comments/", views.comments_page, name="docket-comments"),
    path("comments.csv", views.comments_file, name="docket-comments-csv"),
    path("comments/queue/", views.queue_page, name="comment-queue"),
    path("comments/queue/original/", views.decide, name="original-comments"),
    path("comments/queue/<int:group>/", views.decide, name="comment-group"),
]
