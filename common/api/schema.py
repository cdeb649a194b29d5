"""Describes each declared operation to drf-spectacular."""

import re
from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse

from common.api import idempotency
from common.api.errors import STATUSES, ErrorShape
from common.api.fields import FILE
from common.api.inputs import JSON
from common.api.operations import Operation

_PARTS: dict[str, dict[str, Any]] = {
    "int": {"type": "integer", "minimum": 0},
    "uuid": {"type": "string", "format": "uuid"},
}
_WORD = {"type": "string", "pattern": "^[A-Za-z0-9][A-Za-z0-9._-]*$"}


class OperationSchema(AutoSchema):
    @property
    def declared(self) -> Operation:
        return self.view.operations[self.method]  # type: ignore[no-any-return, attr-defined]

    def is_excluded(self) -> bool:
        return self.method not in getattr(self.view, "operations", ())

    def get_operation_id(self) -> str:
        return self.declared.name

    def get_summary(self) -> str:
        return self.declared.summary

    def get_description(self) -> str:  # type: ignore[override]
        who = self.declared.who and f"For {self.declared.who}."
        return f"{who} {self.declared.note}".strip()

    def get_tags(self) -> list[str]:
        return [self.declared.section]

    def get_override_parameters(self) -> list[Any]:
        query = self.declared.query.schema
        parameters = [
            OpenApiParameter(name, _PARTS.get(kind, _WORD), "path")
            for kind, name in re.findall(r"<(\w+):(\w+)>", self.declared.route)
        ]
        for name, schema in query["properties"].items():
            plain = {key: value for key, value in schema.items() if key != "description"}
            required, words = name in query.get("required", ()), schema.get("description", "")
            parameters.append(OpenApiParameter(name, plain, "query", required, words))
        if self.declared.is_act:
            key = {"type": "string", "pattern": idempotency.KEY}
            words = "A request that is repeated with the same key is carried out only once."
            parameters.append(OpenApiParameter(idempotency.HEADER, key, "header", False, words))
        return parameters

    def _get_request_body(self, direction: str = "request") -> Any:
        if not (body := self.declared.body) or not body.fields:
            return None
        fields = body.schema["properties"]
        plain = {
            name: f for name, f in fields.items() if f.get("items", f).get("format") != "binary"
        }
        content = {
            kind: {"schema": body.schema | {"properties": plain if kind == JSON else fields}}
            for kind in body.media_types
        }
        return {"content": content, "required": "required" in body.schema}

    def get_response_serializers(self) -> Any:
        declared = self.declared
        anything = {"type": "object"} if declared.media_type == JSON else FILE
        content = None if declared.status == 204 else declared.shape or anything
        statuses = [400, 401, 404, 429]
        statuses += [403, 409, 413, 415, 422] if declared.is_act else []
        statuses += [403, 409, 422] if declared.who else []
        statuses += [409, 413, 415, 422] if declared.calculates else []
        # A file is made from the record, which may not hold what the file needs.
        statuses += [409, 422] if declared.media_type != JSON else []
        return {
            (declared.status, declared.media_type): OpenApiResponse(content, "Done."),
            **{
                each: OpenApiResponse(ErrorShape, STATUSES[each][1]) for each in sorted({*statuses})
            },
        }

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        return type(serializer).__name__.removesuffix("Shape")


def share_errors(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    """Describe each error once in the schema, and have every operation refer to it."""
    shared = result["components"].setdefault("responses", {})
    for methods in result["paths"].values():
        for responses in (operation["responses"] for operation in methods.values()):
            for status in (each for each in responses if int(each) in STATUSES):
                code = STATUSES[int(status)][0]
                shared[code] = responses[status]
                responses[status] = {"$ref": f"#/components/responses/{code}"}
    return result
