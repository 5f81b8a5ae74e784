import gettext
import io
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime

import polib
import pytest
from django.test import Client
from django.utils import translation
from pypdf import PdfReader

from catalog import DesignationError, decode
from lifecycle.common import figures, summary
from lifecycle.common.languages import compiled, in_every_language
from lifecycle.fleet.history import load_history, sized
from lifecycle.fleet.models import Axis
from lifecycle.reports.calculation import calculation_pdf
from lifecycle.web.charts import figure
from scripts import translations
from sizing import InvalidInput, Request, calculate
from sizing.errors import parse
from tests.support import cases

CATALOGUES = sorted((translations.ROOT / "lifecycle" / "locale").glob("*/LC_MESSAGES/django.po"))
PLACEHOLDER = re.compile(r"%%|%\(\w+\)\w|\{[^}]*\}|</?\w+[^>]*>")
GUIDE = {"designation": "LLTHC 25 A T1 P5"}
TOO_FAST = {
    "masses": [{"kg": 400.5, "z_mm": 90}],
    "motion": {"stroke_mm": 2000, "speed_m_s": 5.5, "acceleration_m_s2": 50},
}
FORM = {"kind": "designation", **GUIDE, "masses.1.kg": "400.5", "duty.motion.stroke_mm": "1250.5"}


@pytest.fixture(autouse=True)
def english_again():
    """A request leaves its language active in the test's thread."""
    yield
    translation.deactivate()


@pytest.mark.parametrize(("index", "forms"), [(0, 2), (1, 1)])
def test_translations_keep_the_placeholders_and_tags(index, forms):
    entries = polib.pofile(CATALOGUES[index]).translated_entries()
    assert len(entries) > 800
    for entry in entries:
        wanted = set(PLACEHOLDER.findall(entry.msgid_plural or entry.msgid))
        texts = list(entry.msgstr_plural.values()) or [entry.msgstr]
        assert len(texts) == (forms if entry.msgid_plural else 1), entry.msgid
        for text in texts:
            found = set(PLACEHOLDER.findall(text))
            is_singular = len(texts) == 2 and text is texts[0]
            assert found == wanted or (is_singular and found == set(PLACEHOLDER.findall(entry.msgid))), entry.msgid
            if any(each.startswith("%(") for each in wanted):
                assert "%" not in PLACEHOLDER.sub("", text), entry.msgid


def test_every_marked_text_is_translated_into_every_language():
    marked = translations.marked()
    assert len(marked) > 2000 and [path.parents[1].name for path in CATALOGUES] == [*translations.PLURAL_FORMS]
    for path in CATALOGUES:
        entries = polib.pofile(path).translated_entries()
        known = {(each.msgid, each.msgctxt or "", plural) for each in entries for plural in ("", each.msgid_plural)}
        missing = [f"{place.name}: {text.msgid}" for text, place in marked.items() if text not in known]
        assert missing == [], f"Run scripts/translations.py, and fill in {path}."


def test_the_script_finds_marked_texts_and_keeps_their_translations(tmp_path):
    (tmp_path / "a.py").write_text('say("A {b}", b=1); say(name); pgettext_lazy("door", "Open"); print("No")')
    (tmp_path / "a.html").write_text(
        """{{ _("It's (so)") }} {% include "x" with y=_('Y') %} gettext("No")
        {% blocktranslate trimmed count n=1 %} {{ n }} "%" {% plural %} {{ n }}
        more {% endblocktranslate %}"""
    )
    texts = [text for name in ("a.py", "a.html") for text in translations.texts_in(tmp_path / name)]
    plural = ('%(n)s "%%"', "", "%(n)s more")
    assert set(texts) == {("A {b}", "", ""), ("Open", "door", ""), ("It's (so)", "", ""), ("Y", "", ""), plural}
    path = tmp_path / "de" / "LC_MESSAGES" / "django.po"
    catalogue = translations.update(path, texts)
    catalogue.find("Y").msgstr = "Ypsilon"
    catalogue.save(str(path))
    before = path.read_bytes()
    assert translations.update(path, texts[::-1]).find("Y").msgstr == "Ypsilon" and path.read_bytes() == before


def test_an_edited_catalogue_is_compiled_anew(tmp_path):
    source = tmp_path / "sources" / "de" / "LC_MESSAGES" / "django.po"
    source.parent.mkdir(parents=True)
    for word in ("Schiene", "Profilschiene"):
        source.write_text(f'msgid "Rail"\nmsgstr "{word}"\n')
        folder = compiled(tmp_path / "sources", tmp_path / "data")
        assert gettext.translation("django", folder, ["de"]).gettext("Rail") == word


def test_a_stranger_switches_the_language_and_comes_back_to_the_page(planner):
    browser = Client(headers={"Accept-Language": "zh-CN"})
    assert "由 AI 模型翻译" in browser.get("/sign-in/").text
    page = browser.post("/language/", {"language": "de", "next": "/sign-in/?next=/axes/"}, follow=True)
    assert page.redirect_chain == [("/sign-in/?next=/axes/", 302)]
    assert '<html lang="de">' in page.text and "KI-Modell übersetzt" in page.text
    assert browser.post("/language/", {"language": "en", "next": "https://elsewhere.example/"}).url == "/"
    assert "Model-translated" not in browser.get("/sign-in/").text


@pytest.mark.parametrize(
    ("language", "numbers", "moment", "marks"),
    [
        ("en", ["12,345.6", "0.0123", "1,870 km", "1,200 %"], "8 Sep 2026, 14:05", ".,"),
        ("de", ["12.345,6", "0,0123", "1.870 km", "1.200 %"], "08.09.2026 14:05", ",."),
        ("zh-hans", ["12,345.6", "0.0123", "1,870 km", "1,200 %"], "2026年9月8日 14:05", ".,"),
    ],
)
def test_numbers_and_dates_are_local(language, numbers, moment, marks):
    with translation.override(language):
        shown = [figures.significant(12345.6, 6), figures.significant(0.012345), figures.distance(1870)]
        assert [*shown, figures.percent(12)] == numbers
        assert figures.day_and_time(datetime(2026, 9, 8, 14, 5, tzinfo=UTC)) == moment
        assert moment.startswith(figures.day(date(2026, 9, 8)))
        chart = figure([], "")["format"]
        assert chart["decimal"] + chart["thousands"] == marks


def without_words(value):
    if isinstance(value, dict):
        worded = ("message", "reason", "basis", "preload_advice", "source")
        return {name: without_words(each) for name, each in value.items() if name not in worded}
    return [without_words(each) for each in value] if isinstance(value, tuple | list) else value


@pytest.mark.parametrize("language", ["de", "zh-hans"])
def test_only_the_words_of_a_result_follow_the_language(language):
    for request in [*(case["request"] for case in cases("sizing")), GUIDE | {"lubrication": {"nlgi": "00"}}]:
        english = calculate(request)
        with translation.override(language):
            local = calculate(request)
        assert without_words(local.as_dict()) == without_words(english.as_dict())
        assert not {each.message for each in local.findings} & {each.message for each in english.findings}


def test_refusals_are_german_but_designations_and_paths_are_not():
    with translation.override("de"):
        assert decode("LLSHR 12-1500 P5 E7,5").canonical == "LLSHR 12-1500 P5 E7.5 ZRC"
        with pytest.raises(DesignationError, match="LLSH-Größe: Zulässig ist 7, 9, 12 oder 15, nicht 10"):
            decode("LLSHC 10 TA T0 P5")
        with pytest.raises(DesignationError, match=re.escape("„{REST}“ gehört nicht hierher")):
            decode("LLTHC 25 A T1 P5 {rest}")
        with pytest.raises(InvalidInput) as refusal:
            calculate(GUIDE | {"duty": {"motion": {"stroke_mm": 0}, "reliability_percent": 1}})
        assert ("Schmierstoff", "Fett NLGI 00") in summary.headline(calculate(GUIDE | {"lubrication": {"nlgi": "00"}}))
    assert refusal.value.problems == {
        "duty.motion.stroke_mm": "Muss mindestens 0,001 sein.",
        "duty.reliability_percent": "Muss 90, 95, 96, 97, 98 oder 99 sein.",
    }


def test_threads_and_the_cache_keep_languages_apart():
    def first_finding(language):
        with translation.override(language):
            return sized(GUIDE, TOO_FAST).findings[0].message

    wanted = {
        "en": "The speed of 5.5 m/s is above the limit of 5 m/s.",
        "de": "Die Geschwindigkeit von 5,5 m/s liegt über der Grenze von 5 m/s.",
        "zh-hans": "速度 5.5 m/s 超过限值 5 m/s。",
    }
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(first_finding, [*wanted] * 5)) == [*wanted.values()] * 5


def test_a_stored_text_is_english_whatever_language_caused_it(api):
    api.axis(duty=TOO_FAST, **GUIDE)
    with translation.override("de"):
        period = load_history(Axis.objects.get()).periods[0]
        english, others = in_every_language(lambda: period.findings[0].message)
        assert translation.get_language() == "de"
    assert english.startswith("The speed of 5.5 m/s")
    assert set(others) == {"de", "zh-hans"} and "5,5 m/s" in others["de"] and "速度" in others["zh-hans"]


def test_a_german_page_keeps_plain_numbers_in_inputs_and_drawings(planner):
    planner.post("/language/", {"language": "de"})
    saved = planner.post("/calculator/", FORM | {"action": "save", "name": "A", "site": "MAIN"}, follow=True).text
    assert 'value="1250.5"' in saved and "Bewegte Masse, kg" in saved
    result = planner.post("/calculator/result/", FORM).text
    assert "Nominelle Lebensdauer" in result and "C = 18.800 N für 100 km" in result
    shapes = re.findall(r'points="([^"]+)"', result)
    assert shapes and all(re.fullmatch(r"(-?\d+\.\d,-?\d+\.\d ?)+", points) for points in shapes)


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("de", ["18.800 N", "08.09.2026", "Vom Tisch aus", "KI-Modell"]),
        ("zh-hans", ["额定寿命", "从工作台方向看", "模型翻译"]),
    ],
)
def test_a_calculation_pdf_is_in_the_readers_language(language, words):
    with translation.override(language):
        content = calculation_pdf(parse(Request, GUIDE | {"duty": TOO_FAST}), "", date(2026, 9, 8))
    text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).replace(
        "\0", ""
    )  # Pypdf's padding.
    assert [each for each in words if each not in text] == []
