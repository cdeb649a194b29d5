"""Constructed public comments: five form letters as people send them, and original ones."""

import random
import textwrap
from collections.abc import Iterator
from typing import NamedTuple

_RATES = (
    "I live in {town} and I {position} the proposed increase in gas rates. I have read the notice "
    "that came with my bill, and I have talked it over with my neighbors. The commission should "
    "look closely at what the company has spent on its mains over the last five years. Please "
    "enter this letter in the record of the case."
)
LETTERS = (
    _RATES.replace("{position}", "oppose"),
    _RATES.replace("{position}", "support"),
    "As a retiree in {town}, I urge you to reject the higher monthly customer charge. A fixed "
    "charge falls hardest on those who use the least. We turn the thermostat down and still cannot "
    "lower our bills. Older customers already choose between heat and medicine each winter. Keep "
    "the charge where it is, and expand assistance for households with low incomes.",
    "Please hold an evening hearing in {town}. Working people cannot travel to the capital on a "
    "weekday morning, and we deserve to be heard before our bills change.",
    "I am a member of the pipefitters' local in {town}. Replacing bare steel pipe keeps our "
    "neighborhoods safe and employs skilled workers at fair wages. Leaks waste gas that customers "
    "pay for. Delay will only make the work cost more. I ask the commission to approve the "
    "replacement program in full, and to require yearly reports on its progress.",
)
_TOWNS = ("Alder", "Birch Hill", "East Cedar", "Dogwood Gap", "Elm", "Fir Creek", "Mount Hazel")
_GREETINGS = ("Dear Commissioners,", "To whom it may concern:", "Dear Chair,", "Good morning.", "")
_CLOSINGS = ("Sincerely,", "Thank you,", "Respectfully yours,", "")
_WHO = ("My mother", "Our church", "My neighbor", "The diner I run", "Our family", "My tenant")
_DID = ("paid ${n} for", "waited {n} days for", "called twice about", "borrowed ${n} to cover")
_WHAT = ("a new meter", "last winter's heat", "a repair", "reconnection", "the February bill")
_WHEN = ("after the storm", "while I was ill", "in the spring", "during the freeze", "this year")


class Constructed(NamedTuple):
    # The index of its form letter, or None if it is original.
    letter: int | None
    name: str
    text: str
    in_file: bool


def constructed_comments(copies: int, originals: int) -> Iterator[Constructed]:
    """Yield the comments in a shuffled order, which is the same on every run."""
    chance = random.Random(17)
    letters = [n % len(LETTERS) for n in range(copies)] + [None] * originals
    chance.shuffle(letters)
    for number, letter in enumerate(letters, start=1):
        if letter is None:
            body = " ".join(_anecdote(chance) for _ in range(chance.randint(3, 7)))
        else:
            body = _varied(LETTERS[letter].format(town=chance.choice(_TOWNS)), chance)
        if in_file := chance.random() < 0.05:
            body = textwrap.fill(body, 70)
        name, greeting, closing = f"Customer {number}", *map(chance.choice, (_GREETINGS, _CLOSINGS))
        yield Constructed(letter, name, f"{greeting}\n\n{body}\n\n{closing}\n{name}", in_file)


def _varied(text: str, chance: random.Random) -> str:
    if chance.random() < 0.1:
        words = text.split()
        at = chance.randrange(len(words))
        text = " ".join([*words[:at], words[at][:-1], *words[at + 1 :]])
    if chance.random() < 0.3:
        parts = [text, _anecdote(chance)]
        chance.shuffle(parts)
        text = " ".join(parts)
    return text.upper() if chance.random() < 0.02 else text


def _anecdote(chance: random.Random) -> str:
    words = " ".join(map(chance.choice, (_WHO, _DID, _WHAT, _WHEN)))
    return f"{words.format(n=chance.randint(20, 400))}."
