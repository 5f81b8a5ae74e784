"""The columns that each kind of file can have, and the headers that they go by."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "μ": "u"})
Words = Mapping[object, str]  # A value → the other words for it.


def squeezed(text: str) -> str:
    """The form in which headers and keywords are compared."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold().translate(UMLAUTS))


def plain_spaces(text: str) -> str:
    return text.replace("\xa0", " ")


@dataclass(frozen=True, eq=False)
class Field:
    """`kind` is text, number, time, clock or json. `path` is its place in the input, where that is not its name.

    A header with another unit than `unit` does not match: Stroke (m) is not stroke_mm.
    """

    name: str
    label: StrOrPromise
    kind: str = "text"
    also: str = ""
    path: str = ""
    unit: str = ""
    words: Words = field(default_factory=dict)

    @property
    def place(self) -> str:
        return self.path or self.name

    @cached_property
    def headers(self) -> set[str]:
        names = {squeezed(name) for name in (self.name, self.place, *self.also.split(","))} - {""}
        return names | {name + squeezed(self.unit) for name in names}

    @cached_property
    def meanings(self) -> dict[str, object]:
        return {squeezed(word): value for value, words in self.words.items() for word in f"{value},{words}".split(",")}


YES_NO: Words = {True: "yes,y,1,x,ja,j,wahr,是", False: "no,n,0,nein,falsch,否"}
AXIS_HEADERS = "axis,tag,axis tag,tag name,achse,achsname,kennzeichen,achskennzeichen,kennung,轴,位号"
WHEN = (
    "time,timestamp,t stamp,local time,date,datetime,date and time,zeit,zeitpunkt,zeitstempel,datum,datum uhrzeit,"
    "datum und uhrzeit,datum zeit,时间,时间戳,日期,日期时间"
)
SITE = Field("site", _("Site code"), also="site code,plant,standort,werk,standortcode,工厂")
AXIS = Field("axis", _("Axis tag"), also=AXIS_HEADERS)
AT = Field("at", _("Date and time"), "time", WHEN)
CLOCK = Field("time_of_day", _("Time of day, in a column of its own"), "clock", "uhrzeit")
DESIGNATION = Field(
    "designation", _("Designation"), also="bezeichnung,kurzzeichen,bestellbezeichnung,typenbezeichnung,führung,型号"
)
LUBRICANT_HEADERS = "lubricant,grease,schmierstoff,schmiermittel,fett,润滑剂"
VALUE_HEADERS = "reading,odometer,counter,position,wert,messwert,zählerstand,stand,kilometerstand,数值,读数,值"
UNIT = Field("unit", _("Unit"), also="units,uom,einheit,单位")
READINGS = (
    AXIS,
    AT,
    Field("value", _("Reading"), "number", VALUE_HEADERS),
    CLOCK,
    SITE,
    Field("reset", _("The counter was set to this value"), also="zurückgesetzt,rücksetzung", words=YES_NO),
    UNIT,
)
KINDS: Words = {
    "regrease": "regreased,relubrication,lubrication,grease,greased,nachschmierung,nachschmieren,schmierung,"
    "nachgeschmiert,geschmiert,润滑,补充润滑",
    "inspection": "inspected,check,inspektion,prüfung,kontrolle,检查",
    "replacement": "replaced,austausch,tausch,wechsel,ersatz,更换",
}
CONDITIONS: Words = {
    "good": "ok,gut,i.O.", "dry": "trocken", "dirty": "verschmutzt", "rough": "noisy,rau,laut", "damaged": "beschädigt"
}  # fmt: skip
FAILURE_MODES: Words = {
    "fatigue": "pitting,ermüdung", "lubrication": "mangelschmierung", "contamination": "verschmutzung",
    "corrosion": "korrosion", "overload": "crash,überlast", "misalignment": "fluchtungsfehler", "other": "sonstiges",
}  # fmt: skip
QUANTITY_UNITS: Words = {"mm3": "", "cm3": "ml,ccm,cc,毫升", "g": "gram,grams,gramm,克"}
QUANTITY_UNIT = Field("quantity_unit", _("Unit of the quantity"), also="unit,einheit,单位", words=QUANTITY_UNITS)
SERVICES = (
    AXIS,
    AT,
    Field("kind", _("Kind of work"), also="type,work,service,art,typ,tätigkeit,maßnahme,wartungsart,类型", words=KINDS),
    Field("lubricant", _("Lubricant"), also=LUBRICANT_HEADERS),
    Field("quantity", _("Quantity a carriage"), "number", "amount,menge,用量"),
    QUANTITY_UNIT,
    Field("done_by", _("Done by"), also="by,who,technician,techniker,ausgeführt von,durchgeführt von,执行人"),
    Field("notes", _("Notes"), also="note,comment,remarks,notiz,notizen,bemerkung,bemerkungen,kommentar,备注"),
    Field("condition", _("Condition"), also="zustand,befund", words=CONDITIONS),
    Field("cause", _("Planned or failed"), also="anlass", words={"planned": "geplant", "failed": "ausfall,defekt"}),
    Field("failure_mode", _("Failure mode"), also="ausfallart,schadensart", words=FAILURE_MODES),
    DESIGNATION,
    CLOCK,
    SITE,
    Field("voided_at", _("Voided (the row is skipped)"), also="storniert am"),
)
