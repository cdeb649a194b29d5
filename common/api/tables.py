"""The API's way of answering the table reader's questions."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from common.api.errors import Faults
from common.api.fields import Structured
from common.api.inputs import Input
from common.spreadsheets import TableError
from common.web.uploads import Reply

ANSWERS = {
    "answers": Structured(
        {"type": "object", "additionalProperties": {"type": "string"}, "maxProperties": 200},
        label="The chosen value for each question in an earlier error, by the question's key",
        required=False,
    )
}


def with_answers(takes: Input) -> Input:
    """Adapt a `TableForm`'s input to take `answers` instead of the state that a page keeps."""
    return replace(
        takes,
        without=(*takes.without, "kept"),
        extra={**(takes.extra or {}), **ANSWERS},
        arguments=lambda form: takes.arguments(form) | {"answers": form.cleaned_data["answers"]},
    )


def answering(answers: dict[str, str] | None, act: Callable[[list[Reply]], Any]) -> Any:
    """Run `act` until it raises no question that `answers` settles. One answer can raise more."""
    replies: dict[str, Reply] = {}
    while True:
        try:
            return act(list(replies.values()))
        except TableError as error:
            settled = [q for q in error.questions if q.key in (answers or {}).keys() - replies]
            if not (answers and settled):
                raise
        for question in settled:
            value = answers[question.key]
            if not question.admits(value):
                choices = [*dict(question.choices), *["a number"] * bool(question.typed)]
                words = f"For “{question.key}”, send one of: {', '.join(choices)}."
                raise Faults(422, [("answers", words)])
            replies[question.key] = Reply(
                question.key, value, question.text, question.meaning(value)
            )
