import csv
import io

from openpyxl import load_workbook
from pypdf import PdfReader

from tests.support import LLT, duty

# 12,500 km of life, and grease for 2,400 km.
HEAVY = {"designation": LLT, "duty": duty(3760)}


def report(api, name, query=""):
    return api.get(f"reports/{name}/?{query}")


def by_tag(rows):
    return {row["tag"]: row for row in rows}


def file_of(api, path, **headers):
    response = api.client.get(f"/api/v1/reports/{path}", headers=headers)
    assert response.status_code == 200, response.content
    return response.getvalue()


def csv_rows(content, delimiter=","):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


def workbook(content):
    return load_workbook(io.BytesIO(content))


def sheet_rows(sheet):
    headers, *rows = sheet.values
    return [dict(zip(headers, row, strict=True)) for row in rows]


def pdf_pages(content):
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
