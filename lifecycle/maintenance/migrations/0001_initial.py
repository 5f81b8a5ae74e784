import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fleet", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ServiceRecord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("regrease", "Regrease"),
                            ("inspection", "Inspection"),
                            ("replacement", "Replacement"),
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField()),
                ("lubricant", models.CharField(blank=True, max_length=200)),
                ("quantity", models.FloatField(help_text="For each carriage.", null=True)),
                ("quantity_unit", models.CharField(blank=True, max_length=3)),
                ("notes", models.TextField(blank=True)),
                ("recorded_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("recorded_by", models.CharField(max_length=250)),
                ("voided_at", models.DateTimeField(null=True)),
                ("voided_by", models.CharField(blank=True, max_length=250)),
                ("void_reason", models.TextField(blank=True)),
                (
                    "axis",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="services",
                        to="fleet.axis",
                    ),
                ),
                (
                    "new_guide",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="service",
                        to="fleet.fittedguide",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=64, unique=True)),
                ("request_digest", models.CharField(max_length=64)),
                (
                    "service",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="maintenance.servicerecord"
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="servicerecord",
            index=models.Index(fields=["axis", "kind", "at"], name="maintenance_axis_id_d422ec_idx"),
        ),
    ]
