"""Pages and cells go into the user's own package. openpyxl reads them back, as a second opinion."""

import re
from datetime import datetime
from io import BytesIO

import numpy as np
import openpyxl
import pytest

from elsp_xl.language.fixed_words import OUTPUT_MARK
from elsp_xl.model.errors import Cell
from elsp_xl.report.layout.page import Column, Formula, Page, Picture, Style
from elsp_xl.workbook.file.graft import formula_of, grafted, uncalculated_notes
from elsp_xl.workbook.file.source import SourceWorkbook
from tests.support.packages import (
    MAIN,
    SPREADSHEET,
    assert_sound,
    attached,
    book_with,
    our_sheet,
    png,
    unzipped,
    with_pivot,
    with_slicer,
    zipped,
)
from tests.support.problems import PAPER_COST, paper
from tests.support.saved_books import TWIN, as_excel_saves_it
from tests.support.workbooks import beside, cells_of, run, save_problem

pytestmark = pytest.mark.filterwarnings("ignore:::openpyxl")  # of what it cannot read

PNG = png()
START, FIFTH, SIXTH = (f"xl/worksheets/sheet{number}.xml" for number in (1, 5, 6))
INDEXES = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
MOMENT = datetime(2027, 3, 1, 6, 30)


def page(name="Plan", **options):
    made = Page(name, widths=[20, 12], **options)
    made.add_title(name, Formula('=IF(1<2,"","&")'))
    columns = [Column("Start", [MOMENT], "d mmm h:mm"), Column("Lot", [np.float64(2.5)], "0.000")]
    made.repeated_row = made.add_table(columns)
    made.add_break()
    made.add_text([], "A remark", Style(ruled=True))
    made.add_picture(Picture(PNG, 90, 30))
    return made


def opened(data, **options):
    return openpyxl.load_workbook(BytesIO(data), **options)


def changed(before, after):
    old, new = unzipped(before), unzipped(after)
    return {name for name in old if old[name] != new.get(name)}


def edited(data, part, old, new):
    parts = unzipped(data)
    assert re.search(old, parts[part])
    return zipped(parts | {part: re.sub(old, new, parts[part])})


def chart_of(book, values):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": values})
    return chart


def dashboard(book):
    mine = book.add_worksheet("Mine")
    mine.write_formula("A1", "=Products!B2/2", None, 4800)
    mine.write_dynamic_array_formula("B1:B3", "=SORT(Products!B2:B4)", None, 9600)
    mine.insert_textbox("H2", "A remark")
    mine.insert_chart("H9", chart_of(book, "=Products!$B$2:$B$4"))
    mine.insert_image("A9", "logo.png", {"image_data": BytesIO(PNG)})
    mine.add_sparkline("H1", {"range": "Products!B2:D2"})
    mine.write_comment("A1", "A note", {"visible": True, "x_scale": 2})
    mine.insert_button("D1", {"caption": "Two lines"})
    mine.insert_checkbox("C1", True)
    mine.add_table("A20:B22")
    book.define_name("Mine!_xlnm.Print_Area", "=OFFSET(Mine!$A$1,0,0,9,9)")
    book.add_chartsheet("Chart").set_chart(chart_of(book, "=Products!$C$2:$C$4"))


def test_a_solve_changes_only_the_indexes_and_the_status(tmp_path, capsys):
    data = with_pivot(book_with(dashboard), FIFTH, 'ref="A1:A4" sheet="Products"')
    data = with_slicer(data, FIFTH)
    data = edited(data, "xl/drawings/vmlDrawing1.vml", b"Two lines", b"Two<br>lines")
    (tmp_path / "in.xlsx").write_bytes(data)
    assert run("solve", tmp_path / "in.xlsx") == 0
    solved = (tmp_path / "in-solved.xlsx").read_bytes()
    assert changed(data, solved) == INDEXES | {START}
    listed = re.findall(rb'r:id="(\D+?)"', unzipped(solved)["xl/workbook.xml"])
    assert listed == [b"pivotCacheDefinition", b"slicerCache"]
    assert "Warning" not in capsys.readouterr().err
    assert beside(cells_of(tmp_path / "in-solved.xlsx", "Plan"), "Cost per day") == pytest.approx(
        PAPER_COST
    )
    # The validator cannot parse the unclosed tag that Excel writes.
    assert_sound(edited(solved, "xl/drawings/vmlDrawing1.vml", b"<br>", b" "))


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_page_arrives_with_its_looks_and_its_print_set_up(date_1904):
    memory = Page("elsp-xl plan", hidden=True, rows=[[MOMENT, True, np.nan, 7], [], [OUTPUT_MARK]])
    data, notes = grafted(book_with(lambda _: None, date_1904=date_1904), [page(), memory])
    assert_sound(data)
    book = opened(data)
    sheet, hidden = book["Plan"], book["elsp-xl plan"]
    assert (notes, book.active.title, hidden.sheet_state) == ([], "Plan", "hidden")
    assert [cell.value for cell in hidden[1]] == [MOMENT, True, None, 7]
    assert [(c.value, c.number_format) for c in sheet[5]] == [
        (MOMENT, "d mmm h:mm"),
        (2.5, "0.000"),
    ]
    assert (sheet["A1"].font.b, sheet["A1"].font.sz, sheet["A1"].font.name) == (True, 16, "Calibri")
    assert (sheet["A4"].fill.patternType, sheet["B4"].alignment.horizontal) == ("solid", "right")
    assert (sheet["A2"].value, sheet["A6"].border.left.style) == ('=IF(1<2,"","&")', "thin")
    assert (str(sheet.merged_cells), sheet.freeze_panes) == ("A6:B6", "A5")
    assert (sheet.print_title_rows, [b.id for b in sheet.row_breaks.brk]) == ("$4:$4", [5])
    assert (sheet.column_dimensions["A"].width, sheet.row_dimensions[1].height) == (20, 26)
    assert [(p.anchor._from.row, p.anchor.ext.cx) for p in sheet._images] == [(6, 90 * 12700)]


def test_a_workbook_of_openpyxls_stays_sound():
    openpyxl.Workbook().save(data := BytesIO())
    ordered = rb"<font><sz val='11'/></font>"
    solved, _ = grafted(data.getvalue(), [page()])
    # Its own font is not in the validator's order; ours must be.
    assert_sound(edited(solved, "xl/styles.xml", rb"(?<=>)<font><name.*?</font>", ordered))


def test_any_text_stays_the_same_text():
    texts = [
        "=1+1",
        " <a&b> ",
        "a\r\nb\x07",
        "_x0041_",
        "日本 😀",
        "http://schemas.openxmlformats.org/",
    ]
    cells = {Cell("New & odd", 1, column): text for column, text in enumerate(texts, 1)}
    data, _ = grafted(book_with(lambda _: None), [Page("Plan", rows=[texts])], cells)
    assert_sound(data)
    for values in SourceWorkbook(data).saved_values(["Plan", "New & odd"]).values():
        assert list(values.values()) == texts


def test_progress_is_told_and_a_stop_gets_through():
    told, pages = [], [page(), page("Run list"), Page("Lines")]
    grafted(book_with(dashboard), pages, progress=lambda *now: told.append(now))
    assert told == [(0, "Writing the results"), (0.5, "Writing the results")]

    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        grafted(book_with(dashboard), pages, progress=stop)


def test_nothing_piles_up_from_week_to_week():
    weeks = [grafted(book_with(dashboard), [page(), page("Run list")])[0]]
    for _ in range(3):
        weeks.append(grafted(weeks[-1], [page(), page("Run list")])[0])
    assert unzipped(weeks[-1])["xl/styles.xml"] == unzipped(weeks[0])["xl/styles.xml"]
    assert unzipped(weeks[-1]).keys() == unzipped(weeks[0]).keys()
    assert changed(weeks[-2], weeks[-1]) == set()
    assert_sound(weeks[-1])


def test_a_replaced_sheet_keeps_what_lies_over_it_and_what_refers_to_it():
    def draw(book):
        plan = our_sheet(book, "Plan")
        plan.insert_textbox("H2", "A remark")
        plan.insert_chart("H9", chart_of(book, "=Plan!$B$5:$B$6"))
        plan.insert_image("A9", "old.png", {"image_data": BytesIO(PNG + b"old")})
        plan.write_comment("A1", "A note")
        plan.write_url("C1", "https://example.com")
        plan.add_table("A20:B22")
        plan.set_header("&COur plant")
        plan.set_tab_color("red")
        plan.set_paper(9)
        plan.print_area("A1:B2")
        book.define_name("Plan!Mine", "=Plan!$B$5")
        book.add_worksheet("Mine").write_formula("A1", "=Plan!B5", None, 7)

    chain = f'<calcChain xmlns="{MAIN}"><c r="A9" i="5"/></calcChain>'
    data = attached(
        book_with(draw),
        "xl/workbook.xml",
        "calcChain",
        "xl/calcChain.xml",
        f"{SPREADSHEET}.calcChain+xml",
        chain,
    )
    solved, _ = grafted(data, [page()])
    assert_sound(solved)
    parts, book = unzipped(solved), opened(solved)
    plan = book["Plan"]
    assert not changed(data, solved) & {SIXTH, "xl/charts/chart1.xml", "xl/comments1.xml"}
    assert not {"xl/calcChain.xml", "xl/tables/table1.xml"} & parts.keys()
    assert [content for name, content in parts.items() if name.endswith(".png")] == [PNG]
    assert b"A remark" in parts["xl/drawings/drawing1.xml"] and len(plan._charts) == 1
    assert (plan["A1"].comment.text, plan.oddHeader.center.text) == ("A note", "Our plant")
    assert (plan.sheet_properties.tabColor.rgb, plan.page_setup.paperSize) == ("FFFF0000", 9)
    assert (list(plan.defined_names), plan.print_area) == (["Mine"], "")
    assert book.sheetnames[4:] == ["Plan", "Mine"] and book.calculation.fullCalcOnLoad


@pytest.mark.parametrize("use", ["a formula on its table", "a pivot of its table", "a pivot on it"])
def test_a_sheet_that_the_user_has_built_on_is_left(use):
    def draw(book):
        our_sheet(book, "Plan").add_table("A20:B22", {"name": "Lots"})
        book.add_worksheet("Mine").write("A1", "=ROWS(lots[])" if "formula" in use else "Lots")

    data = book_with(draw)
    if "pivot" in use:
        source = 'name="Lots"' if "table" in use else 'ref="A1:A4" sheet="Products"'
        data = with_pivot(data, SIXTH if "table" in use else FIFTH, source)
    solved, (note,) = grafted(data, [page()])
    assert 'left as it was, and the result is on the sheet "Plan 2"' in note
    assert changed(data, solved) == INDEXES | {START}
    assert_sound(solved)


def test_a_sheet_that_takes_its_name_in_another_language_is_still_referred_to():
    def draw(book):
        our_sheet(book, "Run list").repeat_rows(0)
        mine = book.add_worksheet("Mine")
        mine.write_formula("A1", "='Run list'!B5", None, 7)
        mine.insert_chart("H9", chart_of(book, "='Run list'!$B$5:$B$6"))

    solved, _ = grafted(book_with(draw), [page("Programa", twins=["Run list"]), Page("Run list")])
    assert_sound(solved)
    assert opened(solved).sheetnames[4:] == ["Programa", "Mine"]
    assert opened(solved)["Mine"]["A1"].value == "=Programa!B5"
    assert b"<c:f>Programa!$B$5:$B$6" in unzipped(solved)["xl/charts/chart1.xml"]


def test_an_old_sheet_goes_unless_it_is_used_and_names_stay_with_their_sheets():
    def draw(book):
        for name in "Plan - A", "Plan - B", "Plan - C", "Plan - D", "elsp-xl plan a":
            our_sheet(book, name).repeat_rows(0)
        book.get_worksheet_by_name("Plan - A").write("B2", "='elsp-xl plan a'!A1")
        book.get_worksheet_by_name("Plan - A").insert_image(
            "A9", "a.png", {"image_data": BytesIO(PNG)}
        )
        book.get_worksheet_by_name("Plan - D").insert_textbox("H2", "A remark")
        mine = book.add_worksheet("Mine")
        mine.write_formula("A1", "='plan - b'!B5", None, 7)
        mine.insert_chart("H9", chart_of(book, "='Plan - C'!$B$5:$B$6"))
        mine.print_area("A1:B2")
        mine.activate()
        mine.set_first_sheet()

    stale = [Page(name) for name in ("elsp-xl plan a", *(f"Plan - {line}" for line in "ABCDE"))]
    solved, _ = grafted(book_with(draw), [page("Lines"), *stale])
    assert_sound(solved)
    book = opened(solved)
    assert book.sheetnames[4:] == ["Plan - B", "Plan - C", "Plan - D", "Mine", "Lines"]
    assert book["Plan - B"]["A2"].value.startswith("The last result has nothing for this sheet")
    assert book["Mine"].print_area == "'Mine'!$A$1:$B$2"


def test_an_xlsx_of_a_workbook_with_macros_has_no_buttons_but_keeps_its_shapes(tmp_path):
    data = as_excel_saves_it(save_problem(tmp_path / "in.xlsm", paper()), [TWIN, ""]).read_bytes()
    with_macros, notes = grafted(data, [page()])
    assert notes == [] and not any("vba" in n or "drawing" in n for n in changed(data, with_macros))
    assert_sound(with_macros, ".xlsm")
    plain, (note,) = grafted(data, [page()], macros=False)
    assert "no macros or buttons" in note
    assert_sound(plain)
    everything = b"".join(unzipped(plain).values())
    assert not re.search(rb"vbaProject|macroEnabled|ElspSolve|compatExt", everything)
    assert b'name="Shape 3"' in everything


def test_an_entry_takes_the_looks_of_its_place_and_comes_into_sight():
    def draw(book):
        sheet = book.add_worksheet("Mine")
        days, bold = book.add_format({"num_format": '0 "days"'}), book.add_format({"bold": True})
        sheet.set_column("B:D", 9, days, {"hidden": True, "level": 1})
        sheet.set_row(3, None, bold, {"hidden": True, "level": 1})
        sheet.write_row("A2", [1, None, None, None, 5], bold)
        sheet.add_table("G1:H3")
        sheet.hide()

    values = {(2, 1): None, (2, 5): 0.1, (1, 3): 3, (4, 1): "x", (3, 1): 1e-20, (1, 8): "Stock"}
    data, _ = grafted(book_with(draw), cells={Cell("Mine", *at): v for at, v in values.items()})
    assert_sound(data)
    sheet = opened(data)["Mine"]
    assert {at: sheet.cell(*at).value for at in values} == values
    assert sheet["C1"].number_format == '0 "days"' and sheet["A4"].font.b and sheet["E2"].font.b
    assert [sheet.column_dimensions[letter].hidden for letter in "BCD"] == [True, False, True]
    assert (sheet.row_dimensions[4].hidden, sheet.sheet_state) == (False, "visible")
    assert sheet.tables["Table1"].column_names == ["Column1", "Stock"]


@pytest.mark.parametrize("was_calculated", [True, False])
def test_formulas_that_gave_zero_are_read_as_before(was_calculated):
    data = book_with(lambda book: book.add_worksheet("Mine").write_row("A1", ["=1-1", "=2-2"]))
    if was_calculated:
        data = edited(data, "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    twice, _ = grafted(grafted(data, [page()])[0], [page()])
    zeros = {(1, 1): 0, (1, 2): 0} if was_calculated else {}
    assert SourceWorkbook(twice).saved_values(["Mine"]) == {"Mine": zeros}


def with_formulas(book):
    sheet = book.add_worksheet("Mine")
    sheet.write_column("A1", ["=Products!B2*2", "=SHARED", "=SHARED"])
    sheet.write_array_formula("C1:C2", "{=Products!C2:C3}")


def shared():
    data = edited(book_with(with_formulas), FIFTH, b"<f>SHARED</f>", b'<f t="shared" si="0"/>')
    return edited(data, FIFTH, b"<f>Products", b'<f t="shared" ref="A1:A3" si="0">Products')


def test_formulas_are_found_in_every_cell_of_their_range():
    found = formula_of(shared())
    assert [found(Cell("Mine", *at)) for at in ((3, 1), (2, 3), (2, 2))] == [
        "=Products!B4*2",
        "=Products!C2:C3",
        None,
    ]


def test_an_entry_over_a_shared_formula_leaves_the_others_theirs():
    data, _ = grafted(shared(), cells={Cell("Mine", 1, 1): 5}, shown={Cell("Mine", 2, 1): "old"})
    assert [cell.value for cell in opened(data)["Mine"]["A"]] == [
        5,
        "=Products!B3*2",
        "=Products!B4*2",
    ]
    assert opened(data, data_only=True)["Mine"]["A2"].value == "old"
    assert_sound(data)


@pytest.mark.parametrize(
    ("formula", "is_stale"),
    [
        ("='Setup times'!C2+1", True),
        ("=SUM('Setup times'!$B:$D)", True),
        ("=SUM('Setup times'!2:2)", True),
        ("=Longest*2", True),
        ("=SUM(Times[B])", True),
        ("=SUM(Times[A])", False),
        ("=C2+Products!C2+'Setup times'!C3+LOG10(2)", False),
        ("=\"'Setup times'!C2\"", False),
    ],
)
def test_the_user_hears_of_formulas_whose_saved_values_an_entry_outdates(formula, is_stale):
    def draw(book):
        headers = [{"header": name} for name in ("From", "A", "B", "C")]
        times = book.get_worksheet_by_name("Setup times")
        times.add_table("A1:D4", {"name": "Times", "columns": headers})
        book.define_name("Longest", "=MAX('Setup times'!$B$2:$D$4)")
        our_sheet(book, "Plan").write("B2", "='Setup times'!C2")
        book.add_worksheet("Mine").write("A7", formula)

    notes = uncalculated_notes(book_with(draw), [Cell("Setup times", 2, 3)])
    assert ["such as Mine!A7, keep their old values" in note for note in notes] == [True] * is_stale
