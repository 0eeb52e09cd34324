"""Rewrites what other programs write, and Excel opens, into what openpyxl can copy."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from openpyxl.styles.borders import Border
from openpyxl.styles.cell_style import CellStyle
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.fills import Fill
from openpyxl.styles.fonts import Font
from openpyxl.styles.stylesheet import Stylesheet
from openpyxl.xml.constants import SHEET_MAIN_NS

STYLES = "xl/styles.xml"
STRICT = b"http://purl.oclc.org/ooxml/"

# not a message
_PLAIN = {
    "fonts": (Font, '<font><sz val="11"/><name val="Calibri"/></font>'),
    "fills": (Fill, '<fill><patternFill patternType="none"/></fill>'),
    "borders": (Border, "<border/>"),
    "cellXfs": (CellStyle, "<xf/>"),
    "dxfs": (DifferentialStyle, "<dxf/>"),
}
_LISTS = {"fontId": "fonts", "fillId": "fills", "borderId": "borders"}


def as_transitional(xml: bytes) -> bytes:
    """The Strict format has the same elements under other namespaces."""
    usual = rb"http://schemas.openxmlformats.org/\1/2006/"
    xml = re.sub(re.escape(STRICT) + rb"(spreadsheetml|officeDocument|drawingml)/", usual, xml)
    xml = re.sub(
        rb"(2006/(?:relationships/)?(?:extended|custom))Properties", rb"\1-properties", xml
    )
    return xml.replace(b' conformance="strict"', b"")


def are_styles_sound(xml: bytes) -> bool:
    styles = ElementTree.fromstring(xml)
    sizes = {tag: len(styles.findall(f"{{*}}{tag}/*")) for tag in (*_PLAIN, "cellStyleXfs")}
    used = [*styles.iterfind("{*}cellXfs/*"), *styles.iterfind("{*}cellStyleXfs/*")]
    named = [_index(style, "xfId") for style in styles.iterfind("{*}cellStyles/*")]
    return (
        all(len(fill) for fill in styles.iterfind("{*}fills/*"))
        and all(0 <= index < sizes["cellStyleXfs"] for index in named)
        and all(0 <= _index(xf, key) < sizes[tag] for xf in used for key, tag in _LISTS.items())
        # Last, since openpyxl prints a line on standard output for an index that is out of range.
        and _parses(Stylesheet, styles)
    )


def with_sound_styles(xml: bytes) -> bytes:
    """Each entry that is not understood becomes a plain one. Number formats always stay."""
    old, new = ElementTree.fromstring(xml), _element("<styleSheet/>")
    new.extend(old.findall("{*}numFmts"))
    lists = {tag: _element(f"<{tag}/>") for tag in _PLAIN}
    new.extend(lists.values())
    for tag, (kind, plain) in _PLAIN.items():
        for entry in old.findall(f"{{*}}{tag}/*") or [_element(plain)]:
            is_sound = _parses(kind, entry)
            lists[tag].append(entry if is_sound else _element(plain))
            if tag == "cellXfs":
                style = lists[tag][-1]
                style.attrib |= {"numFmtId": entry.get("numFmtId", "0"), "xfId": "0"}
                for key, listed in _LISTS.items():
                    index = _index(entry, key)
                    style.set(key, str(index if 0 <= index < len(lists[listed]) else 0))
    return ElementTree.tostring(new)


def _parses(kind: type, element: Element) -> bool:
    try:
        # A copy, since openpyxl takes attributes off what it reads.
        return kind.from_tree(ElementTree.fromstring(ElementTree.tostring(element))) is not None  # type: ignore[attr-defined]
    except Exception:
        return False


def _index(style: Element, key: str) -> int:
    text = style.get(key, "0")
    return int(text) if text.isdecimal() else -1


def _element(xml: str) -> Element:
    # not a message
    return ElementTree.fromstring(f'<root xmlns="{SHEET_MAIN_NS}">{xml}</root>')[0]
