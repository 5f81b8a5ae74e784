from typing import Any

from django.db import migrations, models


def fill_site(apps: Any, schema_editor: Any) -> None:
    own_axis = apps.get_model("fleet", "Axis").objects.filter(pk=models.OuterRef("axis_id"))
    apps.get_model("condition", "Alert").objects.update(site_id=models.Subquery(own_axis.values("site_id")))


class Migration(migrations.Migration):
    dependencies = [("condition", "0002_alert_handling")]
    operations = [migrations.RunPython(fill_site, migrations.RunPython.noop)]
