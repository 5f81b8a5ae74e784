"""Times the fleet export, and takes its peak memory: `.venv/bin/python benchmarks/exports.py [AXES]`.

Each export is the whole `guidelife report` command in a new process, on SQLite in a temporary folder. The axes are
made up: copies of a few real registrations, each with its own tag, machine and figures, and every tenth with an alert.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DESIGNATIONS = ("LLTHS 25 A 2 T1 1000 P5", "LLTHC 35 LA T2 P3", "LLSHS12TA2T1-500P5")
DUTY = {"motion": {"stroke_mm": 300, "speed_m_s": 0.8, "acceleration_m_s2": 5}, "cycles_per_minute": 10}
DUTY |= {"hours_per_week": 80, "load_n": 900}
# A child's peak starts from its parent's, so the command is started by a small process and not by this one.
MEASURED = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)"""


def grow_to(count: int) -> None:
    from lifecycle.accounts.actors import OPERATOR
    from lifecycle.condition.models import Alert, AxisStatus
    from lifecycle.fleet.models import Axis, Machine, Site
    from lifecycle.fleet.sites import save_site
    from lifecycle.workflows.axes import register_axis

    if not Site.objects.exists():
        save_site(OPERATOR, {"code": "MAIN", "name": "Benchmark", "time_zone": "Europe/Berlin"})
        for each in DESIGNATIONS:
            register_axis(OPERATOR, {"tag": each, "designation": each, "installed_at": "2024-01-01", "duty": DUTY})
    site, chance, numbers = Site.objects.get(), random.Random(count), range(Axis.objects.count(), count)
    models = list(AxisStatus.objects.order_by("pk").values()[: len(DESIGNATIONS)])
    machines = Machine.objects.bulk_create(
        Machine(site=site, name=f"Machine {n}", name_key=f"machine {n}", area=f"Hall {n % 7}") for n in numbers
    )
    axes = Axis.objects.bulk_create(
        Axis(site=site, machine=machine, tag=f"=A{n}+X", tag_key=f"=a{n}+x", installed_at=models[0]["computed_at"])
        for n, machine in zip(numbers, machines, strict=True)
    )
    AxisStatus.objects.bulk_create(
        AxisStatus(**chance.choice(models) | {"axis_id": axis.pk, "measured_km": chance.uniform(0, 9000)})
        for axis in axes
    )
    times = dict.fromkeys(("opened_at", "level_since"), models[0]["computed_at"])
    Alert.objects.bulk_create(Alert(axis=axis, site=site, kind="regrease", level="due", **times) for axis in axes[::10])


def export(output: Path) -> tuple[float, float, float]:
    """Seconds on the clock and of the processor, and MB."""
    command = [sys.executable, str(ROOT / "manage.py"), "report", "fleet", "--output", str(output)]
    start = time.perf_counter()
    cpu_s, peak = map(float, subprocess.check_output([sys.executable, "-c", MEASURED, *command]).split())
    return time.perf_counter() - start, cpu_s, peak / (2**20 if sys.platform == "darwin" else 2**10)


def main(largest: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(GUIDELIFE_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="lifecycle.settings")
        sys.path.insert(0, str(ROOT))
        import django

        django.setup()
        from lifecycle.cli.base import migrate

        migrate()
        for count in (largest // 10, largest):
            grow_to(count)
            for extension in ("csv", "xlsx", "pdf"):
                seconds, cpu_s, peak_mb = export(output := Path(folder) / f"fleet.{extension}")
                size_mb = output.stat().st_size / 2**20
                taken = f"{seconds:.1f} s ({cpu_s:.1f} s of processor time)"
                print(f"{count:,} axes as {extension}: {taken}, peak {peak_mb:.0f} MB, file {size_mb:.1f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
