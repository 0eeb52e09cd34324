"""Workbooks as users have them: of earlier releases, and as Excel saves buttons."""

import json
import re
import zipfile
from io import BytesIO
from pathlib import Path

import xlsxwriter
from pyopenvba import ExcelFile

from xlsm_template.builder import XLWINGS_SETTINGS, XLWINGS_SHEET
from xlsm_template.vba_project import vba_project

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_CORNERS = "".join(
    f"<{{0}}{name}><xdr:col>0</xdr:col><xdr:colOff>0</xdr:colOff><xdr:row>{row}</xdr:row>"
    f"<xdr:rowOff>0</xdr:rowOff></{{0}}{name}>"
    for name, row in (("from", 6), ("to", 7))
)
TWIN = (
    '<a:extLst><a:ext uri="{63B3BB69-23CF-44E3-9099-C40C66FF867C}"><a14:compatExt '
    'xmlns:a14="http://schemas.microsoft.com/office/drawing/2010/main" spid="_x0000_s1025"/>'
    "</a:ext></a:extLst>"
)
_FORMAT_1 = Path(__file__).parents[1] / "format_1"
_FIRST_BUTTONS = {
    "Solve": "ElspSolve",
    "Evaluate": "ElspEvaluate",
    "Update tables": "ElspUpdateTables",
    "Trade-offs": "ElspTradeoffs",
}
_OPENING = "Option Explicit\n\nPrivate Sub Workbook_Open()\n    ElspDescribeFunctions\nEnd Sub\n"


def save_as_released(path, example="paper", later=False):
    """With the cells, buttons and macros of the first release, or the macros of the `later` one."""
    sheets = json.loads((_FORMAT_1 / f"{example}-cells.json").read_bytes())
    sheets[XLWINGS_SHEET] = list(XLWINGS_SETTINGS.items())

    def write(project=None):
        with xlsxwriter.Workbook(path) as book:
            book.set_vba_name("ThisWorkbook")
            for number, (name, rows) in enumerate(sheets.items(), 1):
                sheet = book.add_worksheet(name)
                sheet.set_vba_name(f"Sheet{number}")
                for row, values in enumerate(rows):
                    sheet.write_row(row, 0, values)
            for place, (caption, macro) in enumerate(_FIRST_BUTTONS.items()):
                button = {"macro": macro, "caption": caption, "x_offset": 4 + 142 * place}
                book.worksheets()[0].insert_button(6, 0, button | {"width": 130, "height": 34})
            if project:
                book.add_vba_project(BytesIO(project), is_stream=True)
        return path.read_bytes()

    write(vba_project(write(), str))
    files = [*(_FORMAT_1 / "vba").iterdir(), *[*(_FORMAT_1 / "later-vba").iterdir()] * later]
    with ExcelFile(path) as book:
        book.vba_project().delete_module("ElspWords")
        for name, text in (
            {"ThisWorkbook": _OPENING} | {f.stem: f.read_text() for f in files}
        ).items():
            book.set_module(name, text.replace("\n", "\r\n"))
        book.save()
    return path


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def as_excel_saves_it(path, shapes=(TWIN,)):
    """Start lists its first button as a control. A shape is the button's twin, or "" for a box."""
    parts = parts_of(path)

    def insert(part, before, text):
        parts[part] = re.sub(before, lambda found: text.encode() + found[0], parts[part], count=1)

    anchors = "".join(
        f'<xdr:twoCellAnchor>{_CORNERS.format("xdr:")}<xdr:sp macro="" textlink=""><xdr:nvSpPr>'
        f'<xdr:cNvPr id="{number}" name="Shape {number}">{inside}</xdr:cNvPr><xdr:cNvSpPr/>'
        "</xdr:nvSpPr><xdr:spPr/></xdr:sp><xdr:clientData/></xdr:twoCellAnchor>"
        for number, inside in enumerate(shapes, 2)
    )
    namespace = f'xmlns:xdr="{_DRAWING}/spreadsheetDrawing"'
    drawing = f'<xdr:wsDr {namespace} xmlns:a="{_DRAWING}/main">{anchors}</xdr:wsDr>'
    control = '<formControlPr xmlns="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main" objectType="Button"/>'  # noqa: E501
    for kind, part, media_type, text in (
        ("drawing", "drawings/drawing1.xml", "openxmlformats-officedocument.drawing", drawing),
        ("ctrlProp", "ctrlProps/ctrlProp1.xml", "ms-excel.controlproperties", control),
    ):
        parts[f"xl/{part}"] = text.encode()
        entry = f'<Override PartName="/xl/{part}" ContentType="application/vnd.{media_type}+xml"/>'
        insert("[Content_Types].xml", b"</Types>", entry)
        link = f'<Relationship Id="{kind}" Type="{_OFFICE}/{kind}" Target="../{part}"/>'
        insert("xl/worksheets/_rels/sheet1.xml.rels", b"</Relationships>", link)
    insert("xl/worksheets/sheet1.xml", b"<legacyDrawing", '<drawing r:id="drawing"/>')
    controls = (
        f'<controls {namespace}><control shapeId="1025" r:id="ctrlProp" name="Button 1"><controlPr '
        f'macro="[0]!ElspSolve"><anchor>{_CORNERS.format("")}</anchor></controlPr></control>'
        "</controls>"
    )
    insert("xl/worksheets/sheet1.xml", b"</worksheet>", controls)
    with zipfile.ZipFile(data := BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    path.write_bytes(data.getvalue())
    return path
