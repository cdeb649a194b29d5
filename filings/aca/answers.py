"""A utility's saved answers about the headings and values in its files."""

from collections.abc import Iterable, Sequence

from django.db import transaction

from accounts.history import record
from accounts.models import User, Utility
from accounts.roles import require_filer
from common.spreadsheets import Answers, Question, TableError
from common.web.uploads import Reply


def answers_of(utility: Utility, replies: Iterable[Reply] = ()) -> Answers:
    """Combine a utility's saved answers with new replies, which take precedence."""
    remembered = dict(utility.remembered_answers.values_list("key", "value"))
    return remembered | {reply.key: reply.value for reply in replies}


def require_answers(questions: Iterable[Question], answers: Answers) -> None:
    """Raise any unanswered question, since an unrecognized column could affect the balance."""
    if unanswered := [question for question in questions if question.key not in answers]:
        raise TableError([], unanswered)


def remember(utility: Utility, replies: Sequence[Reply]) -> None:
    """Save replies for later files. Call it only once the file has been read successfully."""
    utility.remembered_answers.filter(key__in=[reply.key for reply in replies]).delete()
    for reply in (each for each in replies if each.value):
        utility.remembered_answers.create(**vars(reply))


@transaction.atomic
def forget_answers(utility: Utility, *, by: User) -> None:
    """Clear a utility's saved answers, so that its next file is read without them."""
    require_filer(by, utility)
    utility.remembered_answers.all().delete()
    record(
        utility.commission,
        by,
        "answers.forgotten",
        f"Cleared the saved answers about the files of {utility}",
    )
