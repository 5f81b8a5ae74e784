"""The Celery application: `celery -A lifecycle worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lifecycle.settings")


def make_app(*, current: bool = False) -> Celery:
    made = Celery("guidelife", set_as_current=current)
    made.config_from_object("django.conf:settings", namespace="CELERY")
    return made


app = make_app(current=True)
