"""Give each docket that the site opened the case type that it would have today."""

from typing import Any

from django.db import migrations


def name_types(apps: Any, schema_editor: Any) -> None:
    dockets = apps.get_model("dockets", "Docket").objects.filter(case_type="")
    dockets.filter(kind="Petition").update(case_type="petition")
    dockets.filter(kind="Compliance filing").update(case_type="compliance")
    # Only an account or a tariff filing opened a docket with an entry of the kind "filing".
    first = apps.get_model("dockets", "Entry").objects.filter(number=1, kind="filing")
    by_procedure = dockets.filter(pk__in=first.values("docket")).exclude(kind="Earlier docket")
    by_procedure.filter(kind__endswith=" audit").update(case_type="audit")
    by_procedure.update(case_type="tariff")


class Migration(migrations.Migration):
    dependencies = [("dockets", "0008_case_types_and_responses")]

    operations = [migrations.RunPython(name_types, migrations.RunPython.noop)]
