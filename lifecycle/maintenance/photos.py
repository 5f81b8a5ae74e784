"""A photo is drawn again before it is kept: smaller, upright, and without the place where it was taken."""

import io
from typing import IO

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from sizing import InvalidInput

MAX_MB = 30
MAX_PIXELS = 30_000_000  # After a JPEG has been scaled down in decoding, so any phone's fits.
LONG_SIDE_PX = 1600


def as_jpeg(file: IO[bytes]) -> bytes:
    if file.seek(0, io.SEEK_END) > MAX_MB * 2**20:
        raise InvalidInput({"photo": _("A photo has at most %(limit)s MB.") % {"limit": MAX_MB}})
    file.seek(0)
    try:
        with Image.open(file, formats=["JPEG", "PNG", "WEBP"]) as sent:
            sent.draft("RGB", (LONG_SIDE_PX, LONG_SIDE_PX))
            if sent.width * sent.height > MAX_PIXELS:
                raise ValueError
            sent.thumbnail((LONG_SIDE_PX, LONG_SIDE_PX))
            upright = ImageOps.exif_transpose(sent).convert("RGB")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise InvalidInput({"photo": _("This is not a JPEG, PNG or WebP picture, or it is too large.")}) from None
    upright.info.clear()
    upright.save(kept := io.BytesIO(), "JPEG", quality=82)
    return kept.getvalue()
