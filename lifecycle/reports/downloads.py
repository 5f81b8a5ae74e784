"""A report as the answer to a request."""

import tempfile

from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.http import content_disposition_header

from lifecycle.reports.exports import CONTENT_TYPES, Export

IN_MEMORY_BYTES = 2**18


def download(export: Export) -> HttpResponseBase:
    """The file is finished first, so that a failure is an error and never a file that is cut short."""
    file = tempfile.SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115  The response closes it.
    export.write(file)
    size_bytes = file.tell()
    file.seek(0)
    headers = {"Content-Type": CONTENT_TYPES[export.extension], "Cache-Control": "private, no-store"}
    if export.extension != "json":
        headers["Content-Disposition"] = content_disposition_header(True, export.file_name) or ""
    if size_bytes <= IN_MEMORY_BYTES:
        with file:
            return HttpResponse(file.read(), headers=headers)
    response = FileResponse(file)
    for name, value in headers.items():
        response[name] = value
    return response
