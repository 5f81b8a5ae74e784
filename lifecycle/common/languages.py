"""Compiles the catalogues, lends Django's language to the calculation, and words stored texts in every language."""

import hashlib
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

import polib
from django.conf import settings
from django.utils import formats, translation
from django.utils.translation import trans_real

from catalog.words import Language


def compiled(sources: Path, data_dir: Path) -> Path:
    """A folder with the .mo of each .po. It is named after their content, so it cannot be stale."""
    files = sorted(sources.glob("*/LC_MESSAGES/*.po"))
    folder = data_dir / "locale" / hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]
    for file in files:
        target = folder / file.relative_to(sources).with_suffix(".mo")
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=target.parent) as drafts:  # Processes start together.
                polib.pofile(file, encoding="utf-8").save_as_mofile(f"{drafts}/draft")
                Path(drafts, "draft").replace(target)
    return folder


def active_language() -> Language:
    return _language(translation.get_language() or settings.LANGUAGE_CODE)


@cache
def _language(code: str) -> Language:
    decimal, thousands = (formats.get_format(f"{name}_SEPARATOR", code) for name in ("DECIMAL", "THOUSAND"))
    return Language(code, trans_real.translation(code), decimal, thousands or ",")  # Django groups no Chinese number.


def in_every_language(words: Callable[[], str]) -> tuple[str, dict[str, str]]:
    """For a text that is stored: the English, and the others by their code. The active language has no effect."""
    texts = {}
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            texts[code] = str(words())
    return texts.pop(settings.LANGUAGE_CODE), texts
