"""A workbook full of what users add, and checks of what would make Excel offer a repair."""

import posixpath
import re
import zipfile
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import xlsxwriter
from lxml import etree
from matplotlib.figure import Figure
from openxml_audit import OpenXmlValidator

from elsp_xl.language.fixed_words import OUTPUT_MARK
from tests.support.workbooks import article

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
WORKBOOK = "xl/workbook.xml"


def png():
    Figure((0.2, 0.2)).savefig(data := BytesIO(), format="png")
    return data.getvalue()


def unzipped(data):
    with zipfile.ZipFile(BytesIO(data)) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    with zipfile.ZipFile(data := BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def book_with(draw, **options):
    """The article's four sheets, and whatever `draw` adds with XlsxWriter."""
    with xlsxwriter.Workbook(data := BytesIO(), options) as book:
        for name, rows in article().items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        draw(book)
    return data.getvalue()


def our_sheet(book, name):
    sheet = book.add_worksheet(name)
    sheet.write_column("A1", [name, "old", OUTPUT_MARK])
    return sheet


def attached(data, owner, kind, part, media_type, xml, kinds=OFFICE):
    """With one more part, to which `owner` refers by the id `kind`."""
    parts = unzipped(data)
    parts[part] = xml.encode()
    entry = f'<Override PartName="/{part}" ContentType="{media_type}"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", entry.encode())
    empty = b'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
    links = parts.get(_links_of(owner), empty).replace(b"</Relationships>", b"")
    link = f'<Relationship Id="{kind}" Type="{kinds}/{kind}" Target="/{part}"/></Relationships>'
    parts[_links_of(owner)] = links + link.encode()
    return zipped(parts)


def with_pivot(data, sheet, source):
    """A PivotTable on that part, whose cache has the attributes `source`."""
    cache, table = "xl/pivotCache/pivotCacheDefinition1.xml", "xl/pivotTables/pivotTable1.xml"
    cache_xml = (
        f'<pivotCacheDefinition xmlns="{MAIN}" refreshOnLoad="1"><cacheSource type="worksheet">'
        f'<worksheetSource {source}/></cacheSource><cacheFields count="1"><cacheField name="A">'
        "<sharedItems/></cacheField></cacheFields></pivotCacheDefinition>"
    )
    table_xml = (
        f'<pivotTableDefinition xmlns="{MAIN}" name="Pivot" cacheId="1" dataCaption="Values">'
        '<location ref="K20:K21" firstHeaderRow="1" firstDataRow="1" firstDataCol="0"/>'
        '<pivotFields count="1"><pivotField dataField="1"/></pivotFields><dataFields count="1">'
        '<dataField fld="0" subtotal="count"/></dataFields></pivotTableDefinition>'
    )
    data = attached(data, sheet, "pivotTable", table, f"{SPREADSHEET}.pivotTable+xml", table_xml)
    kind = "pivotCacheDefinition"
    data = attached(data, "xl/workbook.xml", kind, cache, f"{SPREADSHEET}.{kind}+xml", cache_xml)
    parts = unzipped(data)
    parts[_links_of(table)] = re.sub(
        rb'<Relationship Id="rId[^>]*>', b"", parts["xl/_rels/workbook.xml.rels"]
    )
    listed = f'<pivotCaches><pivotCache cacheId="1" r:id="{kind}"/></pivotCaches></workbook>'
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"</workbook>", listed.encode())
    return zipped(parts)


def with_slicer(data, sheet):
    """A slicer of the first table, on that part. Its cache is listed in the workbook's index."""
    newer = "http://schemas.microsoft.com/office"
    of_2010, of_2013 = f"{newer}/spreadsheetml/2009/9/main", f"{newer}/spreadsheetml/2010/11/main"
    cache_xml = (
        f'<slicerCacheDefinition xmlns="{of_2010}" name="Slicer_1" sourceName="Column1"><extLst>'
        f'<ext xmlns="{MAIN}" uri="{{2F2917AC-EB37-4324-AD4E-5DD8C200BD13}}"><tableSlicerCache '
        f'xmlns="{of_2013}" tableId="1" column="1"/></ext></extLst></slicerCacheDefinition>'
    )
    slicers_xml = (
        f'<slicers xmlns="{of_2010}"><slicer name="One" cache="Slicer_1" rowHeight="241300"/>'
        "</slicers>"
    )
    for owner, kind, xml in (WORKBOOK, "slicerCache", cache_xml), (sheet, "slicer", slicers_xml):
        part, media_type = f"xl/{kind}s/{kind}1.xml", f"application/vnd.ms-excel.{kind}+xml"
        data = attached(data, owner, kind, part, media_type, xml, f"{newer}/2007/relationships")
    in_book = (
        f'<extLst><ext uri="{{46BE6895-7355-4a93-B00E-2C351335B9C9}}">'
        f'<slicerCaches xmlns="{of_2013}"><slicerCache xmlns="{of_2010}" r:id="slicerCache"/>'
        "</slicerCaches></ext></extLst></workbook>"
    )
    on_sheet = (
        f'<ext uri="{{3A4CF648-6AED-40f4-86FF-DC5316D8AED3}}"><slicerList xmlns="{of_2010}">'
        '<slicer r:id="slicer"/></slicerList></ext></extLst></worksheet>'
    )
    parts = unzipped(data)
    parts[WORKBOOK] = parts[WORKBOOK].replace(b"</workbook>", in_book.encode())
    parts[sheet] = parts[sheet].replace(b"</extLst></worksheet>", on_sheet.encode())
    return zipped(parts)


def assert_sound(data, suffix=".xlsx"):
    """By the schemas, and by the rules between parts that they cannot state."""
    with TemporaryDirectory() as folder:
        (path := Path(folder, f"book{suffix}")).write_bytes(data)
        found = map(str, OpenXmlValidator().validate(path).errors)
    # The validator also remarks on inline strings, which are valid.
    assert [text for text in found if "inline-string" not in text] == []
    parts = unzipped(data)
    trees = {n: etree.fromstring(xml) for n, xml in parts.items() if n.endswith((".xml", ".rels"))}
    _check_links(parts, trees)
    _check_sheets(trees)


def _links_of(part):
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _check_links(parts, trees):
    types = trees["[Content_Types].xml"]
    named = [entry.get("PartName")[1:] for entry in types.iter("{*}Override")]
    suffixes = {entry.get("Extension") for entry in types.iter("{*}Default")}
    assert len(named) == len(set(named)) and set(named) <= set(parts)
    assert all(name in named or name.rpartition(".")[2] in suffixes for name in parts)
    reached = {"[Content_Types].xml"}
    for owner in "", *parts:
        links = trees.get(_links_of(owner), ())
        for link in (link for link in links if link.get("TargetMode") != "External"):
            target = posixpath.join("/", posixpath.dirname(owner), link.get("Target"))
            reached.add(posixpath.normpath(target)[1:])
        reached |= {_links_of(owner)} & set(parts)
        used = trees[owner].xpath("//@r:*", namespaces={"r": OFFICE}) if owner in trees else []
        assert set(used) <= {link.get("Id") for link in links}
    assert reached == set(parts)


def _check_sheets(trees):
    book = trees["xl/workbook.xml"]
    sheets = list(book.find("{*}sheets"))
    for key in "name", "sheetId":
        assert len({sheet.get(key).lower() for sheet in sheets}) == len(sheets)
    for name in book.iterfind("{*}definedNames/*[@localSheetId]"):
        own = sheets[int(name.get("localSheetId"))].get("name")
        assert not name.get("name").startswith("_xlnm.") or own in name.text
    assert sheets[int(book.find("{*}bookViews/*").get("activeTab", 0))].get("state") is None
    styles = len(trees["xl/styles.xml"].find("{*}cellXfs"))
    selected = 0
    for tree in (tree for name, tree in trees.items() if re.match(r"xl/\w+sheets/\w+.xml", name)):
        selected += len(tree.findall("{*}sheetViews/*[@tabSelected='1']"))
        assert all(int(cell.get("s", 0)) < styles for cell in tree.iter("{*}c"))
        rows = [int(row.get("r")) for row in tree.iterfind("{*}sheetData/*")]
        assert rows == sorted(set(rows))
    assert selected <= 1
