"""Workbooks as users have them: with the first release's macros, and as Excel saves buttons."""

import re
import zipfile
from io import BytesIO
from pathlib import Path

from pyopenvba import ExcelFile

from tests.support.workbooks import save_problem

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


def save_as_released(path, problem):
    save_problem(path, problem)
    with ExcelFile(path) as book:
        for module in (Path(__file__).parents[1] / "format_1" / "vba").iterdir():
            book.set_module(module.stem, module.read_text().replace("\n", "\r\n"))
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
