"""CSV files as spreadsheets and exports write them."""

import csv
import io

import pytest

from elsp_xl import InputError, load
from tests.support.workbooks import PLANT_HOURS, figures_of, like_the_plant, matrix, plant

NAMES = ["Añil, 5 L", "Caña", "Limón"]


def text_of(rows, separator=",", decimal="."):
    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(
        [str(v).replace(".", decimal) if isinstance(v, float) else v for v in row] for row in rows
    )
    return output.getvalue()


def folder(path, **texts):
    for name, text in texts.items():
        (path / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman"]
)
@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (",", ","), (";", ","), ("\t", ","), ("|", ".")]
)
def test_a_folder_in_any_encoding_separator_and_decimal_mark(
    tmp_path, encoding, separator, decimal
):
    sheets = plant(Setup_times=matrix(PLANT_HOURS, NAMES))
    for name in "Products", "Setup costs":
        for row, product in zip(sheets[name][1:], NAMES, strict=True):
            row[0] = product
    sheets["Setup costs"][0][1:] = NAMES
    texts = {n: text_of(rows, separator, decimal).encode(encoding) for n, rows in sheets.items()}
    problem = load(folder(tmp_path, **texts))
    assert (figures_of(problem), list(problem.names), problem.notes) == (
        like_the_plant(),
        NAMES,
        (),
    )


ONE_FILE = """sep=;
Horas por día;7,5

SKU;Unidades/hora;Demanda diaria;Costo de mantener;Cambio (min);Costo de cambio
="007";1.200;100;0,02;45;60
8;900;80;0,03;1:30;70

Tiempo de ciclo;10
"""


def test_one_file_with_its_settings(tmp_path):
    problem = load(folder(tmp_path, export=ONE_FILE) / "export.csv")
    assert (problem.names, problem.products[0].production_rate) == (("007", "8"), 9000)
    assert problem.setups.times[0].tolist() == pytest.approx([0.1, 0.2])
    assert (problem.settings.cycle_time, problem.notes) == (10, ())


def test_settings_across_the_top_and_a_file_that_is_not_read(tmp_path):
    texts = {name: text_of(rows) for name, rows in plant(Start=None).items()}
    settings = "hours_per_day,setup_time_unit\n8,hours\n"
    problem = load(folder(tmp_path, **texts, settings=settings, customers="a,1"))
    assert figures_of(problem) == like_the_plant()
    assert problem.notes == ('These sheets were not read: "customers".',)


HEADER = "Product,Production rate,Demand,Holding cost\n"


def test_a_number_that_only_the_separator_settles_is_noted(tmp_path):
    problem = load(folder(tmp_path, products=HEADER + 'A,"4,800",120,1\n'))
    assert problem.products[0].production_rate == 4800
    assert '"4,800" is read as 4800' in problem.notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER.replace(",", ";") + "A;4.800;1;1\n", "products!B2.*may mean 4.8 or 4800"),
        (HEADER + "A,4800,120,0,02\n", "products!A2: this row has more cells than its header"),
        (HEADER + '"A,4800,120,1\nB,3600,90,1\n', "products!A2.*quotation mark"),
        (HEADER + "A,#¡DIV/0!,120,1\n", "products!B2.*the error"),
        (b"PK\x03\x04", "no text file"),
        ("", "table of products was not found"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(folder(tmp_path, products=text))


def test_a_folder_with_no_csv_file(tmp_path):
    with pytest.raises(InputError, match="no CSV files"):
        load(tmp_path)


@pytest.mark.parametrize("name", ["Берёза".encode("cp1251"), "Limón añejo".encode() + b"\x81"])
def test_an_encoding_that_is_in_doubt_is_noted(tmp_path, name):
    problem = load(folder(tmp_path, products=HEADER.encode() + name + b",4800,120,1\n"))
    assert problem.products[0].demand_rate == 120
    assert problem.notes[0].startswith('The encoding of "products" is taken for')
