"""The tables of the permanent record."""

from typing import IO, Any, ClassVar, NoReturn, TypeVar

from django.core.files.storage import default_storage
from django.db import models

from common import clock

M = TypeVar("M", bound=models.Model, covariant=True)


class RecordIsPermanent(Exception):
    def __init__(self, model: type[models.Model]) -> None:
        super().__init__(f"A {model._meta.verbose_name} is never changed. Add a correction.")


class PermanentQuerySet(models.QuerySet[M]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise RecordIsPermanent(self.model)

    def delete(self) -> NoReturn:
        raise RecordIsPermanent(self.model)


class Permanent(models.Model):
    """A row that is written once. Only the marks in `may_change` are ever saved again."""

    may_change: ClassVar[frozenset[str]] = frozenset()

    objects = PermanentQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding:
            kwargs["force_insert"] = True
        elif not self.may_change.issuperset(kwargs.get("update_fields") or ["everything"]):
            raise RecordIsPermanent(type(self))
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise RecordIsPermanent(type(self))


class Counter(models.Model):
    name = models.CharField(max_length=100, primary_key=True)
    value = models.PositiveBigIntegerField(default=0)


class StoredFile(Permanent):
    sha256 = models.CharField(max_length=64, primary_key=True)
    size = models.PositiveBigIntegerField()

    @property
    def path(self) -> str:
        return f"{self.sha256[:2]}/{self.sha256}"

    def open(self) -> IO[bytes]:
        return default_storage.open(self.path)

    def read(self) -> bytes:
        with self.open() as file:
            return file.read()


class Event(Permanent):
    """One act. Its hash covers the event before it in its stream, so a change breaks the chain."""

    stream = models.CharField(max_length=60)
    number = models.PositiveIntegerField()
    at = models.DateTimeField(default=clock.now)
    actor = models.TextField()
    action = models.CharField(max_length=60)
    summary = models.TextField()
    details = models.JSONField(default=dict)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["stream", "number"]
        constraints = [models.UniqueConstraint(fields=["stream", "number"], name="one_event")]
