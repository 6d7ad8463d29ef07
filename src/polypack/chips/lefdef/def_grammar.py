"""The keywords of DEF 5.8 and older. Each is heeded, or harmless to a placement of macros. Others are refused.

An option's form is what may follow its keyword: WORD is one word, [ ] may be left out, and ... is anything.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

STATED_ONCE = {"DESIGN", "UNITS", "DIEAREA"}
_HARMLESS_STATEMENTS = (
    "VERSION TECHNOLOGY HISTORY",
    "BUSBITCHARS DIVIDERCHAR NAMESCASESENSITIVE",  # pins match whatever their signs, and an unknown name is refused
    "GCELLGRID COMPONENTMASKSHIFT",  # for routing and masks
)
STATEMENTS = {*STATED_ONCE, "ROW", "TRACKS", *" ".join(_HARMLESS_STATEMENTS).split()}

_HEEDED_SECTIONS = "REGIONS COMPONENTS PINS BLOCKAGES SPECIALNETS NETS GROUPS"
_HARMLESS_SECTIONS = "PROPERTYDEFINITIONS PINPROPERTIES VIAS STYLES NONDEFAULTRULES SLOTS FILLS SCANCHAINS IOTIMINGS"
SECTIONS = {*_HEEDED_SECTIONS.split(), *_HARMLESS_SECTIONS.split()}

STATUSES = {"FIXED", "COVER", "PLACED", "UNPLACED"}

_POINT = r"\([^()]*\)\s*"
_PATTERNS = {
    "": "",
    "...": ".*",
    "WORD": r"\S+",
    "( X Y ) N": rf"{_POINT}\S+",
    "[( X Y ) N]": rf"(?:{_POINT}\S+)?",
    "[SOFT] LEFT BOTTOM RIGHT TOP": r"(?:SOFT\s+)?\S+(?:\s+\S+){0,3}",
    "DISTANCE LAYER LAYER": r"\S+\s+\S+\s+\S+",
    "NAME": rf"[^\s(]\S*|(?:{_POINT}){{2}}",  # of a region; up to 5.4, its corners might stand here
}


class Options(NamedTuple):
    owner: str
    forms: Mapping[str, tuple[str, re.Pattern[str]]]
    single: frozenset[str]  # the keywords that may not come again with another value


def _options(owner: str, *, heeded: Mapping[str, str], harmless: Mapping[str, str], repeats: bool = False) -> Options:
    """From keywords, parted by spaces, and their form: one of the patterns, or a choice of words."""
    forms = {
        keyword: (form, re.compile(_PATTERNS.get(form, form), re.ASCII | re.IGNORECASE | re.DOTALL))
        for keywords, form in {**heeded, **harmless}.items()
        for keyword in keywords.split()
    }
    return Options(owner, forms, frozenset(() if repeats else " ".join(heeded).split()))


_PLACEMENTS = {"FIXED COVER PLACED": "( X Y ) N", "UNPLACED": "[( X Y ) N]"}
_USES = "SIGNAL|POWER|GROUND|CLOCK|TIEOFF|ANALOG|SCAN|RESET"

COMPONENT = _options(
    "a component",
    heeded={**_PLACEMENTS, "HALO": "[SOFT] LEFT BOTTOM RIGHT TOP", "REGION": "NAME", "SOURCE": "WORD"},
    harmless={
        "EEQMASTER MASKSHIFT WEIGHT": "WORD",
        "ROUTEHALO": "DISTANCE LAYER LAYER",
        "PROPERTY GENERATE FOREIGN": "...",
    },
)
PIN = _options(
    "a pin",
    heeded={**_PLACEMENTS, "NET": "WORD", "USE": _USES, "PORT": "", "LAYER POLYGON VIA": "..."},
    harmless={
        "SPECIAL NETEXPR": "",  # the expression is a quoted string
        "DIRECTION": "INPUT|OUTPUT|OUTPUT TRISTATE|INOUT|FEEDTHRU",
        "SUPPLYSENSITIVITY GROUNDSENSITIVITY ANTENNAMODEL": "WORD",
        "ANTENNAPINPARTIALMETALAREA ANTENNAPINPARTIALMETALSIDEAREA ANTENNAPINPARTIALCUTAREA": "...",
        "ANTENNAPINDIFFAREA ANTENNAPINGATEAREA ANTENNAPINMAXAREACAR ANTENNAPINMAXSIDEAREACAR": "...",
        "ANTENNAPINMAXCUTCAR PROPERTY": "...",
    },
    repeats=True,
)
NET = _options(
    "a net",
    heeded={"USE": _USES, "WEIGHT": "WORD"},
    harmless={
        "ROUTED FIXED COVER NOSHIELD SHIELD SHAPE STYLE MASK POLYGON RECT VIA VPIN SUBNET": "...",  # its wiring
        "NONDEFAULTRULE SPACING WIDTH VOLTAGE PROPERTY": "...",
        "SHIELDNET XTALK SOURCE FREQUENCY ORIGINAL PATTERN ESTCAP": "WORD",
        "FIXEDBUMP": "",
    },
)
REGION = _options("a region", heeded={"TYPE": "FENCE|GUIDE"}, harmless={"PROPERTY": "..."})
GROUP = _options("a group", heeded={"REGION": "NAME"}, harmless={"PROPERTY SOFT": "..."})
BLOCKAGES = {
    "PLACEMENT": _options(
        "a placement blockage", heeded={"SOFT": "", "PARTIAL COMPONENT": "WORD"}, harmless={"PUSHDOWN": ""}
    ),
    "LAYER": _options(
        "a routing blockage",
        heeded={"COMPONENT": "WORD"},
        harmless={"SLOTS FILLS PUSHDOWN EXCEPTPGNET": "", "SPACING DESIGNRULEWIDTH MASK": "WORD"},
    ),
}
