"""The flags of `recalculate` that define the account and project its sales."""

import re
from argparse import ArgumentParser
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from msgspec.structs import asdict

from common.wording import listed
from ratemaking.aca.definitions import (
    Definition,
    Factor,
    Interest,
    parse_definition,
    shipped_definitions,
)
from ratemaking.aca.definitions.account import name_key
from ratemaking.aca.inputs import Account
from ratemaking.errors import CannotCalculate
from ratemaking.steps import Given, Source

_LARGEST_FILE = 256 * 1024
_NUMBER = re.compile(r"(\d{1,15}|\d{1,3}(,\d{3}){1,4})(\.\d{0,8})?|\.\d{1,8}", re.ASCII)


def add_definition_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--rules",
        metavar="FILE",
        help=f"the account definition: a TOML file, or one of {listed(shipped_definitions())}",
    )
    add(
        "--interest",
        choices=("monthly", "quarterly", "simple", "none"),
        help="how interest compounds",
    )
    add("--rate", metavar="PERCENT", help="a fixed annual interest rate, such as 7.50")
    add("--places", type=int, metavar="N", help="the factor's decimal places")
    add(
        "--projected-sales",
        action="append",
        default=[],
        metavar="[NAME=]N",
        help="the projected sales by which the balance is divided; with several accounts, repeat "
        "it as NAME=N",
    )


def definition_from(options: dict[str, Any]) -> Definition:
    """Make the definition: that of `--rules` or else Tennessee's, with the flags' changes."""
    base = Definition() if options["rules"] is None else _read_rules(str(options["rules"]))
    interest, factor = asdict(base.interest), asdict(base.factor)
    if options["interest"]:
        interest["compounding"] = options["interest"]
    if options["rate"] is not None:
        if interest["compounding"] == "none":
            raise CannotCalculate(
                "--rate was given for an account that bears no interest. Omit it, or use "
                "--interest to specify how interest compounds."
            )
        rate = _number("--rate", str(options["rate"]).removesuffix("%"), "7.50")
        interest |= {"basis": "fixed", "rate": rate, "rates": ()}
    if options["places"] is not None:
        factor["places"] = options["places"]
    try:
        changed: dict[str, Any] = {"interest": Interest(**interest), "factor": Factor(**factor)}
        return Definition(**asdict(base) | changed)
    except ValueError as error:
        raise CannotCalculate(str(error)) from None


def projections(stated: Sequence[str], accounts: Sequence[Account]) -> dict[str, Given]:
    """Read the values of `--projected-sales`, by the title of the account that each is for."""
    volumes: dict[str, Given] = {}
    for text in stated:
        name, _, number = text.rpartition("=")
        title = _account_named(name, accounts)
        if title in volumes:
            raise CannotCalculate(f"--projected-sales was given twice for {title}.")
        volume = _number("--projected-sales", number, "5011958")
        volumes[title] = Given(volume, Source(citation="Given as --projected-sales"))
    return volumes


def _account_named(name: str, accounts: Sequence[Account]) -> str:
    key = name_key(name)
    named = [each for each in accounts if key == name_key(each.title)] or [
        each for each in accounts if not key or key == name_key(each.name)
    ]
    if len(named) != 1:
        titles = listed(f"“{each.title}”" for each in accounts)
        raise CannotCalculate(
            "--projected-sales must say which account it is for, as NAME=N, once for each. "
            f"The ledger has {titles}."
        )
    return named[0].title


def _number(flag: str, text: str, example: str) -> Decimal:
    if not _NUMBER.fullmatch(text.strip()):
        raise CannotCalculate(f"{flag} takes a positive number such as {example}, not “{text}”.")
    return Decimal(text.replace(",", ""))


def _read_rules(name: str) -> Definition:
    path, shipped = Path(name), shipped_definitions()
    if name in shipped and not path.is_file():
        return parse_definition(shipped[name])
    if not path.exists():
        raise CannotCalculate(
            f"{name}: No such file. The definitions that come with Trueup are {listed(shipped)}."
        )
    with path.open("rb") as file:
        data = file.read(_LARGEST_FILE + 1)
    if len(data) > _LARGEST_FILE:
        raise CannotCalculate(f"{name}: A definition is at most {_LARGEST_FILE // 1024} KB.")
    try:
        return parse_definition(data.decode())
    except UnicodeDecodeError:
        raise CannotCalculate(f"{name}: A definition is a TOML file in UTF-8.") from None
    except CannotCalculate as error:
        raise CannotCalculate(f"{name}: {error}") from None
