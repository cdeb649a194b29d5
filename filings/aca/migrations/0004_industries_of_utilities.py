"""Give each utility the industries that its rates, its ledgers and its name plainly show."""

import re
import tomllib
from typing import Any

from django.db import migrations

ORDER = ("gas", "electric", "water", "telephone")
# Cubic feet and cubic meters measure water as well as gas, so they show nothing alone.
BY_UNIT = {
    **dict.fromkeys(("therm", "Dth", "GJ"), "gas"),
    **dict.fromkeys(("kWh", "MWh", "GWh", "kW"), "electric"),
    **dict.fromkeys(("kgal", "gallon"), "water"),
}
BY_WORD = {
    "gas": r"\bgas\b",
    "electric": r"\belectric(?:al|ity)?\b",
    "water": r"\bwater(?:works)?\b",
    "telephone": r"\btele(?:phone|com|communications?)\b",
}


def named_in(text: str) -> set[str]:
    return {industry for industry, word in BY_WORD.items() if re.search(word, text, re.IGNORECASE)}


def industry_of_account(text: str, volume_unit: str) -> str:
    definition = tomllib.loads(text)
    unit = definition.get("factor", {}).get("unit") or volume_unit
    named = named_in(definition.get("words", {}).get("product", ""))
    by_unit = BY_UNIT.get(unit, "gas")
    return by_unit if by_unit != "gas" else min(named or {"gas"}, key=ORDER.index)


def name_industries(apps: Any, schema_editor: Any) -> None:
    versions = apps.get_model("accounts", "DefinitionVersion").objects.order_by("number")
    rates = apps.get_model("tariffs", "Rate").objects.order_by()
    ledgers = apps.get_model("aca", "LedgerUpload").objects
    for utility in apps.get_model("accounts", "Utility").objects.select_related("commission"):
        if utility.industry != "gas" or utility.other_industries:
            continue
        unit = tomllib.loads(utility.commission.profile_text)["volume_unit"]
        own = versions.filter(utility=utility).last()
        general = versions.filter(commission=utility.commission, utility=None).last()
        governing = own if own and own.text else general
        account = industry_of_account(governing.text if governing else "", unit)
        units = rates.filter(utility=utility).values_list("unit", flat=True).distinct()
        shown = {BY_UNIT[each] for each in units if each in BY_UNIT} | named_in(utility.name)
        if not shown or (own and own.text) or ledgers.filter(utility=utility).exists():
            shown.add(account)
        utility.industry, *others = sorted(shown, key=ORDER.index)
        utility.other_industries = " ".join(others)
        utility.save(update_fields=["industry", "other_industries"])


class Migration(migrations.Migration):
    dependencies = [
        ("aca", "0003_how_a_ledger_was_read"),
        ("accounts", "0008_industries"),
        ("tariffs", "0004_earlier_loads"),
    ]

    operations = [migrations.RunPython(name_industries, migrations.RunPython.noop)]
