"""The resolution that approves or rejects a letter referred to the commission."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from accounts.models import User
from common.refusals import Refused
from common.web.forms import DayField, ProseField, YesNoField
from common.wording import long_date
from dockets.models import Docket
from filings.advice.deciding import decide_by_order, usual_effective_day
from filings.advice.states import latest_in
from orders.kinds import letter_questions
from orders.kinds.base import Insert, Kind, Notice, TermsForm
from orders.kinds.letters import Change, OnLetter
from orders.models import Matter, Order
from orders.numbering import RESOLUTION
from orders.questions import Question
from orders.words import Owner, Paragraph, Words

# The kinds that dispose of a letter. A referred letter always has a draft of one of them.
DECIDING = ("resolution", "interim")
_MOST_RATES_IN_A_NOTICE = 12


@dataclass(frozen=True)
class Terms:
    approved: bool = True
    effective_on: date | None = None
    reasons: str = ""


class Form(TermsForm):
    approved = YesNoField(label="Disposition", yes="Approve the filing", no="Reject the filing")
    effective_on = DayField(
        label="Effective date of the sheets",
        required=False,
        help_text=(
            "If you leave this blank, the sheets take effect on the requested date, or on the "
            "date of issuance if that is later."
        ),
    )
    reasons = ProseField(required=False, help_text="Reasons are required for a rejection.")

    def prepare(self, docket: Docket, matter: Matter | None) -> None:
        self.initial["approved"] = "yes" if self.initial.get("approved", True) else "no"


def awaits(docket: Docket, key: str) -> bool:
    """Say whether the docket's letter is before the commission and has no draft of this kind."""
    letter = latest_in(docket)
    referred = bool(letter and letter.is_open and letter.referred_on)
    return referred and not docket.matters.pending().filter(kind=key).exists()


def has_alternative(matter: Matter) -> bool:
    """Say whether the docket has another pending draft that could decide its letter."""
    return matter.docket.matters.pending().filter(kind__in=DECIDING).exclude(pk=matter.pk).exists()


def tell_customers(kind: Kind) -> Paragraph:
    """Return the ordering paragraph that directs the utility to give notice to its customers."""
    text = (
        f"Within {{days}} days of the date of this {kind.noun}, {{company}} shall provide its "
        f"customers with the notice of the rate change that accompanies this {kind.noun}."
    )
    days = kind.commission.profile.panel.orders.days_to_tell_customers
    return Paragraph(text, Owner.UTILITY.value, days)


class Resolution(OnLetter[Terms]):
    key = "resolution"
    label = "A resolution that approves or rejects the filing"
    noun = RESOLUTION
    terms_type = Terms
    form = Form

    @classmethod
    def offered_in(cls, docket: Docket) -> bool:
        return awaits(docket, cls.key)

    @property
    def withdrawable(self) -> bool:
        return has_alternative(self.matter)

    @property
    def effective_on(self) -> date:
        if not self.letter.is_open and self.letter.effective_on:
            return self.letter.effective_on
        return self.terms.effective_on or usual_effective_day(self.letter)

    def check(self) -> None:
        super().check()
        since = self.letter.effective_on
        if not self.terms.approved and not self.terms.reasons:
            raise Refused("State the reasons for rejecting the filing.", field="reasons")
        in_effect = since and since <= self.commission.today()
        if self.terms.approved and since and in_effect and self.effective_on > since:
            message = f"The sheets have been in effect since {long_date(since)}."
            raise Refused(f"{message} Approve them as of that date.", field="effective_on")

    @cached_property
    def questions(self) -> list[Question]:
        """List the questions for rulings. A rejection does not need to rule on failed checks."""
        letter, reason = self.letter, ""
        if not self.terms.approved:
            reason = "The filing is rejected, so no purpose would be served by waiting."
        elif letter.ordered_by and not letter.drafted_by_id:
            reason = "The filing merely implements rates that have already been approved."
        checks = letter_questions.on_checks(self.calculation) if self.terms.approved else ()
        return [*checks, *letter_questions.on_protests(letter, self.noun, reason)]

    @property
    def asked(self) -> str:
        return f"Whether to {self.motion} of {self.letter.utility}: {self.fields()['its subject']}."

    @property
    def motion(self) -> str:
        return f"{'approve' if self.terms.approved else 'reject'} {self.letter}"

    def fields(self) -> dict[str, str]:
        return super().fields() | {"effective day": long_date(self.effective_on)}

    def inserts(self) -> dict[str, Insert]:
        tables = {"sheets": self.sheets, "changes": self.changes}
        return {
            "table of sheets": Insert("Sheets filed", "pdf/orders/sheets.html", tables),
            "table of rates": Insert("Rates that change", "pdf/orders/changes.html", tables),
        }

    def generate(self) -> Words:
        approved = self.terms.approved
        finding = "The {short} finds that the changes are reasonable and should be approved."
        body = (
            "# Background",
            "On {date of filing}, {company} filed {letter}, entitled “{its subject},” requesting "
            "that the following tariff sheets take effect on {day requested}.",
            "{table of sheets}",
            "{table of rates}" * bool(self.changes),
            "# Protests",
            "{protests}",
            "# Findings",
            self.terms.reasons,
            (finding + " {effect on bills}" * bool(self.typical and self.changes)) * approved,
        )
        ruling = (
            "{letter} is approved. The tariff sheets filed with it are effective {effective day}."
        )
        if not approved:
            ruling = (
                "{letter} is rejected. The tariff in effect before that filing shall remain in "
                "effect."
            )
        paragraphs = [Paragraph(ruling, effect="ruling", essential=True)]
        if self.notice():
            paragraphs.append(tell_customers(self))
        title = f"{'Approving' if approved else 'Rejecting'} {{letter}} of {{company}}"
        return Words(title, "\n\n".join(filter(None, body)), tuple(paragraphs))

    def notice(self) -> Notice | None:
        billed = [change for change in self.changes if not change.new.flow_month]
        if not billed:
            return None
        if not self.terms.approved:
            return self._notice_of_undoing(billed) if self.letter.took_effect else None
        return Notice(
            f"Your rates change on {long_date(self.effective_on)}",
            [*filter(None, [self.effect_on_bills]), *_briefly(list(map(_in_words, billed)))],
            f"Your utility requested this change in {self.letter}: {self.fields()['its subject']}.",
        )

    def give_effect(self, order: Order, by: User) -> None:
        decide_by_order(
            self.letter,
            approved=self.terms.approved,
            citation=str(order),
            entry=order.entry,
            effective_on=self.effective_on,
            by=by,
        )

    def _notice_of_undoing(self, billed: list[Change]) -> Notice:
        lines = [
            _in_words(Change(each.old, each.new)) if each.old else f"{each.new}: no longer charged."
            for each in billed
        ]
        reason = (
            f"The rates of {self.letter} were charged while the filing was under review. The "
            "filing has been rejected."
        )
        return Notice("Your previous rates are restored", _briefly(lines), reason)


def _in_words(change: Change) -> str:
    new, old = change.new, change.old
    if not old:
        return f"{new}: a new rate of {new.written} {new.per}."
    return f"{new}: from {old.written} to {new.written} {new.per}."


def _briefly(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_RATES_IN_A_NOTICE
    more = [f"See the tariff for these changes and {rest} more."] * (rest > 0)
    return [*lines[:_MOST_RATES_IN_A_NOTICE], *more]
