"""A program that calls the API. Every answer that it gets is checked against the schema."""

import json
import re
from functools import cache
from urllib.parse import urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from jsonschema import Draft202012Validator

from accounts.tokens.acts import make_token
from config.api.about import openapi

ROOT = "/api/v1/"


class Program:
    def __init__(self, user=None, *, may_act=True):
        self.secret = user and make_token(name="Tests", days=365, may_act=may_act, by=user)
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"} if user else {})

    def get(self, address, status=200, /, **query):
        return self._read(self.client.get(local(address), query or None), status)

    def all(self, address, **query):
        """Every row of a list, page by page."""
        page = self.get(address, **query)
        return page["results"] + (self.all(page["next"]) if page["next"] else [])

    def post(self, address, status=200, /, key=None, **fields):
        headers = {"Idempotency-Key": key} if key else {}
        if any(map(_is_file, fields.values())):
            parts = {name: _as_part(value) for name, value in fields.items()}
            response = self.client.post(local(address), parts, headers=headers)
        else:
            body = json.dumps(fields, default=str)
            response = self.client.post(local(address), body, "application/json", headers=headers)
        return self._read(response, status)

    def delete(self, address, status=204):
        return self._read(self.client.delete(local(address)), status)

    def _read(self, response, status):
        self.last, content = response, response.getvalue()
        assert response.status_code == status, content[:2000]
        if response.get("Content-Type") != "application/json" or response.streaming:
            return content
        method, path = (response.request[name] for name in ("REQUEST_METHOD", "PATH_INFO"))
        validator(_template(path), method.lower(), str(status)).validate(response.json())
        return response.json()


def local(address):
    parts = urlsplit(address)
    return parts._replace(scheme="", netloc="").geturl() if parts.netloc else ROOT + address


def at(docket, tail=""):
    return f"dockets/{docket.commission.slug}/{docket.number}/{tail}"


def file(content, name="paper.txt"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def problems(error):
    return {problem.get("field"): problem["message"] for problem in error["problems"]}


@cache
def validator(template, method, status):
    answer = openapi()["paths"][template][method]["responses"][status]
    answer = openapi()["components"]["responses"].get(answer.get("$ref", "").split("/")[-1], answer)
    schema = answer["content"]["application/json"]["schema"]
    return Draft202012Validator(schema | {"components": openapi()["components"]})


def _template(path):
    fitting = [t for t in openapi()["paths"] if re.fullmatch(re.sub(r"{\w+}", "[^/]+", t), path)]
    return min(fitting, key=lambda template: template.count("{"))


def _is_file(value):
    return isinstance(value[0] if isinstance(value, list) and value else value, SimpleUploadedFile)


def _as_part(value):
    return json.dumps(value) if isinstance(value, bool | dict) else value
