"""The Celery application: `celery -A lifecycle worker`."""

import gc
import os

from celery import Celery, signals

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lifecycle.settings")
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")  # Django's checks would load every page's code into each worker.


def make_app(*, current: bool = False) -> Celery:
    made = Celery("guidelife", set_as_current=current)
    made.config_from_object("django.conf:settings", namespace="CELERY")
    return made


app = make_app(current=True)


@signals.worker_init.connect
def collect_less_often(**_: object) -> None:
    """A group of batches is a million small objects without a cycle, which the default would scan over and over."""
    gc.set_threshold(200_000)
