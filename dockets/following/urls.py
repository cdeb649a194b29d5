"""The routes for subscriptions, feeds and e-mail confirmation."""

from django.urls import path

from dockets.following import views

commission_patterns = [
    path("confirm/<uuid:key>/", views.confirmation_page, name="confirm"),
    path("follow/search/", views.follow_search, name="follow-search"),
    path("follow/stop/<uuid:key>/", views.stop_following, name="unfollow"),
    path("filings.atom", views.commission_feed, name="commission-feed"),
    path("dockets/<docket:number>/follow/", views.follow_docket, name="follow-docket"),
    path("dockets/<docket:number>/feed.atom", views.docket_feed, name="docket-feed"),
    path("utilities/<slug:slug>/follow/", views.follow_utility, name="follow-utility"),
    path("utilities/<slug:slug>/feed.atom", views.utility_feed, name="utility-feed"),
]
