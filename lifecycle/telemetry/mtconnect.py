"""Reads MTConnect's XML documents as a stream. Names are matched without their namespace, which has the version."""

from collections.abc import Callable, Mapping
from typing import IO, Any, NamedTuple
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser
from django.utils.translation import gettext as _

from lifecycle.telemetry.logtext import PADDING, Progress, open_text
from sizing import InvalidInput

READ_CHARS = 2**16
MAX_TAG_CHARS = 2**20
MAX_DEPTH = 100
MAX_NAMES = 20_000
MAX_TEXT_CHARS = 300


class Element(NamedTuple):
    name: str
    attributes: Mapping[str, str]
    line: int


Visit = Callable[[list[Element], str], None]


class Sample(NamedTuple):
    """One observation of a data item, as written."""

    sequence: int
    line: int
    device: str
    uuid: str
    item_id: str
    name: str
    stamp: str
    text: str
    is_condition: bool


class AgentError(InvalidInput):
    def __init__(self, code: str, text: str) -> None:
        self.code = code
        message = _("The agent answered with the error %(code)s: %(text)s") % {"code": code[:60], "text": text}
        super().__init__({"": message})


def walk(file: IO[bytes], visit: Visit, progress: Progress | None = None) -> None:
    """Calls `visit` at each element's end, with the path from the root and the start of its text."""
    parser, text = DefusedExpatParser(forbid_dtd=True), open_text(file, progress)
    walker = _Walker(parser, visit)
    parser.setContentHandler(walker)
    try:
        parser.feed(text.read(READ_CHARS).lstrip(PADDING))
        while part := text.read(READ_CHARS):
            walker.unparsed_chars += len(part)
            if walker.unparsed_chars > MAX_TAG_CHARS:
                raise _refusal(_("A tag or comment in the XML is over a million characters long."))
            parser.feed(part)
        parser.close()
    except SAXParseException as error:
        place = {"line": error.getLineNumber(), "cause": error.getMessage()}
        raise _refusal(_("The XML is broken or cut off in line %(line)s (%(cause)s).") % place) from None
    except DefusedXmlException:
        raise _refusal(_("This is no MTConnect document: it has a document type declaration.")) from None


class _Walker(ContentHandler):
    def __init__(self, parser: DefusedExpatParser, visit: Visit) -> None:
        super().__init__()
        self.parser, self.visit, self.text, self.unparsed_chars = parser, visit, "", 0
        self.path: list[Element] = []
        self.names: set[str] = set()  # The parser keeps each name that it has met.

    def startElement(self, name: str, attrs: Any) -> None:
        attributes = {key: value[:MAX_TEXT_CHARS] for key, value in attrs.items()}
        self.names.update(attributes, (name,))
        if len(self.path) >= MAX_DEPTH or len(self.names) > MAX_NAMES:
            raise _refusal(_("This is no MTConnect document: it is nested too deeply or has too many kinds of tags."))
        self.path.append(Element(name.rpartition(":")[2], attributes, self.parser.getLineNumber() or 0))
        self.text, self.unparsed_chars = "", 0

    def characters(self, content: str) -> None:
        self.text, self.unparsed_chars = (self.text + content).lstrip()[:MAX_TEXT_CHARS], 0

    def endElement(self, name: str) -> None:
        text, self.text, self.unparsed_chars = self.text.strip(), "", 0
        if self.path[0].name == "MTConnectError":
            self._raise_error(text)
        else:
            self.visit(self.path, text)
        self.path.pop()

    def _raise_error(self, text: str) -> None:
        """Since 2.6 the element is named after the error, and has its text in a child."""
        coded = next((each for each in self.path if "errorCode" in each.attributes), None)
        if len(self.path) == 1 or (coded and (self.path[-1] is coded or self.path[-1].name == "ErrorMessage")):
            raise AgentError(coded.attributes["errorCode"] if coded else "?", text)


def read_streams(file: IO[bytes], keep: Callable[[Sample], object], progress: Progress | None = None) -> dict[str, str]:
    """Hands over the observations of a `sample` or `current` document, grouped as they come; returns its header."""
    header: dict[str, str] = {}

    def visit(path: list[Element], text: str) -> None:
        if path[0].name == "MTConnectDevices":
            raise _refusal(_("This is a probe document, which has no readings. Use the agent's sample or current."))
        if path[0].name != "MTConnectStreams":
            raise _refusal(_("This XML is no MTConnect sample or current document."))
        own = path[-1].attributes
        if len(path) == 2 and path[1].name == "Header":
            header.update(own)
        elif len(path) > 3 and "dataItemId" in own:
            device, sequence = path[2].attributes, own.get("sequence", "")
            keep(
                Sample(
                    whole_number(sequence) or 0,
                    path[-1].line,
                    device.get("name", ""),
                    device.get("uuid", ""),
                    own["dataItemId"],
                    own.get("name", ""),
                    own.get("timestamp", ""),
                    text,
                    path[-2].name == "Condition",
                )
            )

    walk(file, visit, progress)
    return header


def whole_number(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) <= 20 else None


def _refusal(message: str) -> InvalidInput:
    return InvalidInput({"": message})
