"""The API's errors, which all have one JSON shape that names the cause and the place."""

import logging
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import (
    BadRequest,
    PermissionDenied,
    RequestDataTooBig,
    SuspiciousOperation,
)
from django.http import Http404
from django.http.multipartparser import MultiPartParserError
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from common.api.shapes import OneOf, Shape, Text, Whole
from common.refusals import EditedMeanwhile, Refused
from common.spreadsheets import TableError

logger = logging.getLogger(__name__)

# The code of each status, and what it means.
STATUSES = {
    400: ("invalid", "The request does not match the schema."),
    401: ("unauthenticated", "The token is missing, unknown, expired or revoked."),
    403: ("forbidden", "The token's holder is not permitted to do this."),
    404: ("not_found", "The resource does not exist, or you are not permitted to see it."),
    405: ("method_not_allowed", "This address does not accept this method."),
    409: ("refused", "The action is not allowed in the current state of the record."),
    413: ("too_large", "The request is too large."),
    415: ("unsupported_media_type", "The body is neither JSON nor a form."),
    422: ("unusable", "A value or a file cannot be used."),
    429: ("throttled", "Too many requests. Wait the number of seconds given in Retry-After."),
    500: ("error", "An unexpected error occurred on the server."),
    503: (
        "not_ready",
        "A long PDF is still being prepared. Wait the number of seconds given in Retry-After.",
    ),
}


class ProblemShape(Shape):
    """One error to correct. An error in a table includes its file, sheet and cell."""

    message = Text()
    field = Text(required=False, help_text="The parameter or the field of the body.")
    file = Text(required=False)
    sheet = Text(required=False)
    row = Whole(required=False)
    column = Text(required=False)
    heading = Text(required=False)


class ChoiceShape(Shape):
    value = Text()
    text = Text()


class QuestionShape(Shape):
    """A question about an uploaded table. Send the table again with `answers`: {key: value}."""

    key = Text()
    text = Text()
    choices = ChoiceShape(many=True)
    typed = Text(help_text="If a number may be sent instead of a choice, what that number means.")


class ErrorShape(Shape):
    """Why a request was not carried out."""

    code = OneOf([code for code, _ in STATUSES.values()])
    message = Text()
    problems = ProblemShape(many=True)
    questions = QuestionShape(many=True, required=False)
    version = Whole(required=False, help_text="The current version, if someone else saved first.")


class Faults(Exception):
    """What is wrong with a request, as pairs of a field and a message."""

    def __init__(self, status: int, faults: Iterable[tuple[str | None, str]]) -> None:
        self.status, self.faults = status, list(faults)
        super().__init__(" ".join(f"{f}: {text}" if f else text for f, text in self.faults))


def error_response(error: Exception, context: dict[str, Any]) -> Response:
    """Turn any exception from an operation into the API's error response."""
    match error:
        case Faults():
            problems = [{"field": field, "message": text} for field, text in error.faults]
            return _response(error.status, str(error), problems)
        case EditedMeanwhile():
            words = (
                f"Someone else saved first. Fetch version {error.version} and apply your edit to "
                "it."
            )
            return _response(409, words, [{"field": "version", "message": words}], error.version)
        case Refused():
            return _response(409, str(error), [{"field": error.field, "message": str(error)}])
        case TableError():
            return _table_response(error)
        case PermissionDenied():
            return _response(403, str(error))
        case Http404():
            return _response(404)  # The same words whether it is hidden or does not exist.
        case RequestDataTooBig():
            return _response(413, "The request's text is too long. Send long content as a file.")
        case SuspiciousOperation() | MultiPartParserError() | BadRequest():
            return _response(400, f"The request cannot be read. {error}")
        case exceptions.APIException() if usual := exception_handler(error, context):
            usual.data = _response(usual.status_code, str(error.detail)).data
            return usual
    logger.error("%s failed.", context["request"].path, exc_info=error)
    return _response(500)


def _table_response(error: TableError) -> Response:
    words = str(error) or "There are questions about the file. Send it again with `answers`."
    response = _response(422, words, [vars(problem) for problem in error.problems])
    if error.questions:
        response.data["questions"] = [
            vars(each) | {"choices": [{"value": v, "text": text} for v, text in each.choices]}
            for each in error.questions
        ]
    return response


def _response(
    status: int, message: str = "", problems: Iterable[dict[str, Any]] = (), version: int = 0
) -> Response:
    code, meaning = STATUSES[status]
    given = [{name: value for name, value in each.items() if value} for each in problems]
    body = {"code": code, "message": message or meaning, "problems": given}
    return Response(body | ({"version": version} if version else {}), status)
