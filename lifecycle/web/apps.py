from pathlib import Path

from django.apps import AppConfig
from django.conf import settings

from catalog import words
from lifecycle.common.languages import active_language, compiled


class WebConfig(AppConfig):
    name = "lifecycle.web"

    def ready(self) -> None:
        # The package holds only .po files, and may be read-only.
        settings.LOCALE_PATHS = [compiled(Path(path), settings.DATA_DIR) for path in settings.LOCALE_PATHS]
        words.follow(active_language)
