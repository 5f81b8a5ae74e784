"""Brings the .po files in line with the marked texts, and lists what is untranslated. Needs no GNU gettext."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import polib
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
PLURAL_FORMS = {"de": "nplurals=2; plural=(n != 1);", "zh_Hans": "nplurals=1; plural=0;"}
ARGUMENTS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "say", "mark"), ("msgid",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy", "say_count"), ("msgid", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "msgid")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "msgid", "plural")),
}
STRING = r"""u?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
TEMPLATE_CALL = re.compile(rf"\b(?:_|n?p?gettext)\({STRING}(?:, {STRING})*")


class Text(NamedTuple):
    msgid: str
    context: str = ""
    plural: str = ""


def texts_in(path: Path) -> Iterator[Text]:
    source = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        source = "\n".join(f"{call})" for call in TEMPLATE_CALL.findall(templatize(source, origin=str(path))))
    for node in ast.walk(ast.parse(source, path)):
        if isinstance(node, ast.Call) and (names := ARGUMENTS.get(ast.unparse(node.func).rpartition(".")[2])):
            given = [each.value for each in node.args[: len(names)] if isinstance(each, ast.Constant)]
            if len(given) == len(names):
                yield Text(**dict(zip(names, map(str, given), strict=True)))


def marked() -> dict[Text, Path]:
    """Each text, with the first file that has it."""
    paths = [path for package in ("catalog", "sizing", "lifecycle") for path in (ROOT / package).rglob("*.py")]
    paths += [path for path in (ROOT / "templates").rglob("*") if path.is_file()]
    return {text: path for path in sorted(paths, reverse=True) for text in texts_in(path)}


def update(path: Path, texts: list[Text]) -> polib.POFile:
    """Keeps the translations of the texts that are still marked, and drops the rest."""
    language = path.parents[1].name
    known = {(each.msgid, each.msgctxt or ""): each for each in (polib.pofile(path) if path.exists() else ())}
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.header = "Model-translated. See docs/languages.md."
    catalogue.metadata = {
        "Language": language,
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": PLURAL_FORMS[language],
    }
    forms = range(int(PLURAL_FORMS[language].removeprefix("nplurals=")[0]))
    for (msgid, context), plural in {(text.msgid, text.context): text.plural for text in sorted(texts)}.items():
        entry = known.get((msgid, context))
        if entry is None or entry.msgid_plural != plural:
            entry = polib.POEntry(msgid=msgid, msgctxt=context or None, msgid_plural=plural)
            entry.msgstr_plural = dict.fromkeys(forms, "") if plural else {}
        catalogue.append(entry)
    path.parent.mkdir(parents=True, exist_ok=True)
    catalogue.save(str(path), newline="\n")
    return catalogue


def main() -> None:
    places = marked()
    for language in PLURAL_FORMS:
        catalogue = update(ROOT / "lifecycle" / "locale" / language / "LC_MESSAGES" / "django.po", list(places))
        missing = [
            Text(each.msgid, each.msgctxt or "", each.msgid_plural) for each in catalogue if not each.translated()
        ]
        for text in sorted(missing, key=places.__getitem__):
            print(f"{language}: {places[text].relative_to(ROOT)}: {text.msgid}")
        print(f"{language}: {len(missing)} of {len(catalogue)} texts are untranslated.")


if __name__ == "__main__":
    main()
