"""The `Resource` class, on which the API's operations are declared.

A resource is a kind of object with a URL. Its `rows` function is the only visibility rule: reading,
listing, acting and exporting all start from it.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, Literal, TypeVar

from django import forms
from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404

from accounts.models import Commission, Role
from accounts.roles import Viewer, require
from common.api import paging
from common.api.export import Table
from common.api.filters import Filter, filtered
from common.api.inputs import Input
from common.api.operations import ROOT, TOKEN_HOLDER, Call, Operation
from common.api.shapes import Link, Shape, page_of

S = TypeVar("S", bound=type[Shape])
Roles = tuple[Role, ...]

ANYONE: Roles = ()
CLERK, FILER, MANAGER = (Role.CLERK,), (Role.FILER,), (Role.AUDIT_MANAGER,)
COMMISSIONER, ADMINISTRATOR = (Role.COMMISSIONER,), (Role.ADMINISTRATOR,)

_PART = re.compile(r"<\w+:(\w+)>")


@dataclass(eq=False)
class Resource:
    section: str
    route: str
    rows: Callable[[Viewer], QuerySet]
    # The model's lookup for each part of the route.
    keys: tuple[str, ...]
    # The lookup of its commission. Blank for a commission itself.
    commission: str = "commission"
    # True where nothing of it is public.
    private: bool = False
    parent: "tuple[Resource, str] | None" = None
    shape: type[Shape] = field(init=False)

    def child(
        self,
        route: str,
        rows: Callable[[Viewer], QuerySet],
        via: str,
        *keys: str,
        section: str = "",
        private: bool = False,
    ) -> "Resource":
        """Declare a nested resource. `via` is the child's lookup of this resource."""
        keys = (*(f"{via}__{key}" for key in self.keys), *keys)
        commission = f"{via}__{self.commission}".removesuffix("__")
        section, private = section or self.section, private or self.private
        return Resource(section, self.route + route, rows, keys, commission, private, (self, via))

    def shown_as(self, shape: S) -> S:
        """Register the decorated shape as this resource's representation."""
        self.shape = shape
        return shape

    def link(self, tail: str = "", **options: Any) -> Link:
        template = ROOT + _PART.sub("{}", self.route) + tail
        parts = [attrgetter(key.replace("__", ".")) for key in self.keys]
        return Link(lambda row: template.format(*(part(row) for part in parts)), **options)

    def find(self, call: Call, roles: Roles = ANYONE) -> Any:
        """Fetch the object that the URL names, and require one of `roles` if any are given."""
        if self.parent:
            self.parent[0].find(call)
        values = (call.address[name] for name in _PART.findall(self.route))
        found = get_object_or_404(self.rows(call.user), **dict(zip(self.keys, values, strict=True)))
        if roles:
            path = self.commission.replace("__", ".")
            require(call.user, attrgetter(path)(found) if path else found, *roles)
        return found

    def read(self, summary: str, note: str = "") -> Operation:
        return self.view("", summary, self.shape, lambda subject, viewer: subject, note=note)

    def view(
        self,
        tail: str,
        summary: str,
        shape: type[Shape] | None,
        select: Callable[..., Any],
        *,
        query: type[forms.Form] = forms.Form,
        roles: Roles = ANYONE,
        many: bool = False,
        **options: Any,
    ) -> Operation:
        """Declare a GET that returns `select(subject, viewer, **query)`, as a list if `many`."""

        def respond(call: Call) -> Any:
            selected = select(self.find(call, roles), call.user, **call.query)
            return {"next": None, "results": selected} if many else selected

        options |= {"query": Input(query), "who": _who(roles) if roles or self.private else ""}
        options["shape"] = page_of(shape) if many and shape else shape
        options.setdefault("section", self.section)
        return Operation("GET", self.route + tail, summary=summary, respond=respond, **options)

    def download(
        self, tail: str, summary: str, send: Callable[..., Any], **options: Any
    ) -> Operation:
        return self.view(tail, summary, None, send, **{"media_type": "*/*", **options})

    def listing(
        self,
        route: str,
        summary: str,
        filters: Mapping[str, Filter] | None = None,
        order: paging.Order = ("-pk",),
        *,
        within: "tuple[Resource, str] | None" = None,
        shape: type[Shape] | None = None,
        note: str = "",
    ) -> Operation:
        """Declare a cursor-paged list of all visible rows, or those `within` another resource."""
        known = filters or {}

        def respond(call: Call) -> dict[str, Any]:
            rows, query = filtered(self.rows(call.user), known, call.query), call.query
            if within:
                rows = rows.filter(**{within[1]: within[0].find(call)})
            ordered = paging.BY_CHANGE if query.get("updated_since") else order
            return paging.page(call.request, rows, ordered, query["limit"], query["cursor"])

        return Operation(
            "GET",
            within[0].route + route if within else route,
            self.section,
            summary,
            respond,
            page_of(shape or self.shape),
            query=Input(extra={name: each.field for name, each in known.items()} | paging.PAGING),
            who=_who(ANYONE) if self.private else "",
            note=note,
        )

    def siblings(self, tail: str, summary: str, order: str = "pk", note: str = "") -> Operation:
        """Declare a list of the rows that belong to one parent."""
        return self.listing(tail, summary, order=(order,), within=self.parent, note=note)

    def act(
        self,
        tail: str,
        summary: str,
        roles: Roles,
        act: Callable[..., Any],
        takes: type[forms.BaseForm] | Input = forms.Form,
        *,
        gives: "Resource | Literal['itself', 'nothing']" = "itself",
        method: str = "POST",
        **options: Any,
    ) -> Operation:
        """Declare an operation that calls `act(subject, **arguments, by=user)`.

        The response is the updated subject, or the resource that the act `gives`.
        """
        body = takes if isinstance(takes, Input) else Input(takes)
        made = gives if isinstance(gives, Resource) else None
        shown = self if gives == "itself" else made

        def respond(call: Call) -> Any:
            subject = self.find(call, roles)
            arguments = body.read_body(call.request, subject, call.user)
            result = act(subject, **arguments, by=call.user)
            return shown and shown.rows(call.user).get(pk=(result if made else subject).pk)

        options |= {"body": body, "who": _who(roles), "throttle": "act"}
        options |= {
            "shape": shown and shown.shape,
            "status": 201 if made else 200 if shown else 204,
        }
        options.setdefault("section", (made or self).section)
        return Operation(method, self.route + tail, summary=summary, respond=respond, **options)

    def remove(self, summary: str, roles: Roles, act: Callable[..., Any]) -> Operation:
        return self.act("", summary, roles, act, gives="nothing", method="DELETE")

    def table(self, name: str, batch: int = 1000) -> Table:
        """Declare an export table of the resource's public rows."""

        def rows(commission: Commission) -> Iterator[Any]:
            public = self.rows(AnonymousUser())
            own = public.model.objects.filter(**{self.commission or "pk": commission.pk})
            # Tested row by row, so that each batch goes on along the primary key and sorts nothing.
            return paging.in_batches(public.filter(Exists(own.filter(pk=OuterRef("pk")))), batch)

        return Table(name, self.shape, rows)


def _who(roles: Roles) -> str:
    names = " or ".join(role.label.lower() for role in roles)
    return f"the role of {names}" if roles else TOKEN_HOLDER
