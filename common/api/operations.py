"""The declaration of an API operation, from which its route, checks and schema all come."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import URLPattern, path
from django.utils.text import slugify
from rest_framework.exceptions import MethodNotAllowed
from rest_framework.permissions import AllowAny, BasePermission, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from common.api.idempotency import once
from common.api.inputs import Input
from common.api.shapes import Shape

ROOT = "/api/v1/"
TOKEN_HOLDER = "the holder of a token"


@dataclass(frozen=True)
class Call:
    """One request to an operation, with its user and its validated address and query."""

    request: HttpRequest
    user: Any
    # The parts of the address, and the cleaned query.
    address: dict[str, Any]
    query: dict[str, Any]


@dataclass(frozen=True)
class Operation:
    """One method at one address: who may call it, what it accepts and how it responds."""

    method: str
    route: str
    section: str
    summary: str
    # Returns the value for `shape` to serialize, or a response of its own, such as a file.
    respond: Callable[[Call], Any]
    shape: type[Shape] | None = None
    media_type: str = "application/json"
    status: int = 200
    query: Input = field(default_factory=Input)
    body: Input | None = None
    # Who may call it, in words. Blank where no token is needed.
    who: str = ""
    note: str = ""
    throttle: str = ""
    # It answers from what it is sent and changes nothing, whatever its method.
    calculates: bool = False
    # The name under which it was released. Otherwise its name comes from its summary.
    released_as: str = ""

    @property
    def name(self) -> str:
        return self.released_as or slugify(self.summary).replace("-", "_")

    @property
    def is_act(self) -> bool:
        return self.method != "GET" and not self.calculates

    def answer(self, call: Call) -> Any:
        result = self.respond(call)
        if isinstance(result, HttpResponseBase):
            return result
        return Response(self.shape(result).data if self.shape else result, self.status)


class Endpoint(APIView):
    """One address, with an operation for each of its methods."""

    operations: Mapping[str, Operation] = {}

    @property
    def operation(self) -> Operation:
        method = self.request.method or ""
        if found := self.operations.get("GET" if method == "HEAD" else method):
            return found
        raise MethodNotAllowed(method)

    @property
    def allowed_methods(self) -> list[str]:
        return [*self.operations, *(["HEAD"] if "GET" in self.operations else [])]

    def get_permissions(self) -> list[BasePermission]:
        return [IsAuthenticated() if self.operation.who else AllowAny()]

    def get(self, request: Request, **address: Any) -> Any:
        operation, plain = self.operation, request._request
        call = Call(plain, request.user, address, operation.query.read_query(plain))
        if operation.is_act:
            return once(plain, request.user, lambda: operation.answer(call))
        return operation.answer(call)

    post = delete = get

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(request, response, *args, **kwargs)
        # No cookie counts here, so another site's page can read only what is public.
        response["Access-Control-Allow-Origin"] = "*"
        if response.status_code == 201 and "url" in response.data:
            response["Location"] = response.data["url"]
        return response


def url_patterns(operations: Iterable[Operation]) -> list[URLPattern]:
    """Build one route for each address that the operations declare."""
    by_route: dict[str, dict[str, Operation]] = defaultdict(dict)
    for each in operations:
        if by_route[each.route].setdefault(each.method, each) is not each:
            raise ValueError(f"{each.method} {each.route} is declared twice.")
    return [path(route, _view(found)) for route, found in by_route.items()]


def _view(operations: Mapping[str, Operation]) -> Any:
    """Make a view class for one address, since the schema generator looks for methods there."""
    endpoint: type[Endpoint] = type("Endpoint", (Endpoint,), {"operations": operations})
    return endpoint.as_view()
