from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("condition", "0003_fill_alert_site")]
    operations = [
        migrations.AlterField(
            "alert", "site", models.ForeignKey("fleet.site", models.CASCADE, related_name="+", db_index=False)
        )
    ]
