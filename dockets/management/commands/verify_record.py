"""`verify_record`: check that the stored files, the log and the entries are unaltered."""

from itertools import chain
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from common.jobs.outcomes import Duty, note_outcome
from common.record.backups.rows import snapshot
from common.record.models import Event, StoredFile
from common.record.verification import broken_chains, damaged_files
from common.wording import counted
from dockets.models import Docket
from dockets.verification import disagreements


class Command(BaseCommand):
    help = "Check each file's hash, the log's chain, and each entry against the log."
    requires_system_checks: list[str] = []

    def handle(self, **options: Any) -> None:
        faults = 0
        with snapshot():
            rows = chain.from_iterable(map(disagreements, Docket.objects.iterator()))
            for fault in chain(damaged_files(), broken_chains(), rows):
                faults += 1
                self.stdout.write(fault)
            checked = f"{StoredFile.objects.count():,} files and {Event.objects.count():,} events"
        found = f"has {counted(faults, 'fault')}" if faults else f"is intact: {checked}"
        note_outcome(Duty.VERIFICATION, summary := f"The record {found}.", passed=not faults)
        if faults:
            raise CommandError(summary)
        self.stdout.write(summary)
