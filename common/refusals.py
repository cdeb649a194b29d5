"""The exceptions with which an act is refused."""


class Refused(Exception):
    """The act does not fit the state of the record or its input. The message says what to do."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class EditedMeanwhile(Refused):
    """Someone else saved first. Saving again from `version` replaces their text."""

    def __init__(self, subject: str, version: int, *, is_shown: bool = True) -> None:
        shown = ", and the current version is shown on this page" * is_shown
        super().__init__(
            f"{subject} changed while you were editing{shown}. "
            "Your text is still in the form. Save again to replace the current version with it."
        )
        self.version = version
