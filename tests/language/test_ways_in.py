"""Which language the command, the buttons and the cell functions speak."""

import argparse
import inspect
import json

import openpyxl
import pytest
from babel.messages.extract import extract_from_file

import elsp_xl
from elsp_xl.cli.arguments import parse_arguments
from elsp_xl.cli.parser_words import WORDS
from elsp_xl.excel import doctor
from elsp_xl.language.choice import speaking, spoken
from elsp_xl.reading.document.problem import to_document
from tests.support.problems import PAPER_COST, paper
from tests.support.windows_xlwings import Excel, in_windows_process
from tests.support.workbooks import article, run, save_problem, save_sheets

LOADS = {"en": "They take 90.1%", "es": "Ocupan el 90,1\xa0%", "es-419": "Ocupan el 90.1"}


def save_json(path, **settings):
    path.write_text(json.dumps(to_document(paper(**settings))))
    return path


def save_ours(path, language):
    with speaking(language):
        return save_problem(path, paper())


@pytest.mark.parametrize(
    ("computer", "setting", "flag", "expected"),
    [
        ("de_DE", None, None, "en"),
        ("es_CL.UTF-8", None, None, "es"),
        ("es_MX", None, None, "es-419"),
        ("es_CL", "en", None, "en"),
        ("en_US", "es", None, "es"),
        ("es_CL", "es", "English", "en"),
        ("en_US", "en", "español", "es"),
    ],
)
def test_the_flag_comes_first_then_the_input_then_the_computer(
    tmp_path, monkeypatch, capsys, computer, setting, flag, expected
):
    monkeypatch.setenv("LANGUAGE", computer)
    path = save_json(tmp_path / "a.json", language=setting)
    flags = ["--language", flag] if flag else []
    assert run("inspect", path, *flags) == run(*flags, "inspect", path) == 0
    assert capsys.readouterr().out.count(LOADS[expected]) == 2
    assert spoken() == "en"


def test_each_file_of_a_batch_has_its_own_language_even_with_faults(tmp_path, capsys):
    spanish = article(Start_A4="Idioma", Start_B4="Español", Products_B2="?", Products_B3="?")
    save_sheets(tmp_path / "a.xlsx", spanish)
    save_sheets(tmp_path / "b.xlsx", article(Products_B2="?", Products_B3="?"))
    assert run("solve", tmp_path / "*.xlsx", "--json") == 2
    first, second = json.loads(capsys.readouterr().out)
    assert "tasa de producción" in first["error"].lower() and "Cells" not in first["error"]
    assert "production rate" in second["error"].lower() and "Cells" in second["error"]


@pytest.mark.parametrize(("setting", "sheet"), [(None, "Inicio"), ("en", "Start")])
def test_a_new_workbook_follows_its_source_or_else_the_computer(
    tmp_path, monkeypatch, setting, sheet
):
    monkeypatch.setenv("LANGUAGE", "es_CL")
    source = save_json(tmp_path / "a.json", language=setting)
    assert run("new", tmp_path / "new.xlsx", "--from", source) == 0
    assert openpyxl.load_workbook(tmp_path / "new.xlsx").sheetnames[0] == sheet


def test_the_solved_copy_of_a_json_problem_is_in_the_spoken_language(tmp_path):
    path = save_json(tmp_path / "a.json", language="en")
    assert run("cost", path, "ACB", "--language", "es") == 0
    assert "Productos" in openpyxl.load_workbook(copy := tmp_path / "a-solved.xlsx").sheetnames
    assert elsp_xl.load(copy).settings.language == "es"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--language es --help", "Código de salida"),
        ("solve --help --language=es_CL", "opciones:"),
        ("solve --language es", "falta indicar: ARCHIVO"),
        ("solve a --model x --language es", "'x' no es una opción válida"),
        ("solve a --seed 1,5 --language es", "no es un número entero"),
        ("cost a A C B --language es", "no reconocidos: C B. Ponga entre comillas"),
        ("cost a ACB --fast", "unrecognized arguments: --fast. Add --help"),
        ("solve a --language fr", 'does not speak "fr"'),
        ("solve a --cycle-time 1,250", "write 1250 or 1.25"),
        ("solve a --cycle-time 1.250,5", "is no number"),
    ],
)
def test_help_and_complaints(capsys, arguments, words):
    with pytest.raises(SystemExit):
        parse_arguments(arguments.split())
    assert words in "".join(capsys.readouterr())
    assert argparse.ArgumentParser("other").format_usage().startswith("usage: ")


def test_this_pythons_argparse_has_the_words_that_we_translate():
    source = inspect.getsourcefile(argparse)
    assert set(WORDS) <= {text for _, text, _, _ in extract_from_file("python", source)}


@pytest.mark.parametrize(
    ("flags", "name", "value"),
    [
        ("--service-level 0,975", "service_level", 0.975),
        ("--service-level 97,125%", "service_level", 0.97125),
        ("--service-level Ninguno", "service_level", None),
        ("--cycle-time 12,35", "cycle_time", 12.35),
        ("--cycle-time 1,250 --language es", "cycle_time", 1.25),
        ("--cycle-time libre", "cycle_time", None),
        ("--model artículo", "model", "paper"),
    ],
)
def test_flags_take_a_decimal_comma_and_spanish_words(flags, name, value):
    assert vars(parse_arguments(["solve", "a", *flags.split()]))[name] == pytest.approx(value)


def test_doctor_fails_in_spanish_too(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(doctor.places, "excel_python", lambda: tmp_path / "none" / "python")
    assert run("doctor", "--language", "es") == 1
    assert "FALLA    Intérprete: falta" in capsys.readouterr().out


@in_windows_process
def test_a_button_follows_the_workbook_on_the_searchs_thread_too(tmp_path):
    excel = Excel(save_ours(tmp_path / "a.xlsx", "es"))
    excel.click(lambda _, watcher: watcher.run(lambda _: spoken()))
    assert excel.status == "es"
    excel.click("evaluate")
    assert "no hay una secuencia que evaluar" in excel.status
    assert "elsp-xl: Leyendo el libro" in excel.app.status_bar
    excel.find("Inicio", "Idioma").Value = "English"
    excel.click("evaluate")
    assert "no sequence to evaluate" in excel.status


@in_windows_process
def test_the_trade_offs_name_no_sheet_of_another_language(tmp_path):
    excel = Excel(save_ours(tmp_path / "a.xlsx", "es"))
    excel.find("Inicio", "Tiempo de ciclo").Value = 5
    excel.find("Inicio", "Máximo de lotes").Value = 3
    excel.click("tradeoffs")
    assert 'en la hoja "Costo según ciclo". No hay curva por nivel' in excel.status


@in_windows_process
def test_a_button_renames_its_sheet_for_another_language_so_that_formulas_follow(tmp_path):
    excel = Excel(save_ours(tmp_path / "a.xlsx", "es"))
    excel.find("Inicio", "Secuencia").Value = "A-C-B"
    excel.click("stress_test")
    sheet = excel.book.Worksheets("Prueba de estrés")
    excel.find("Inicio", "Idioma").Value = "English"
    excel.click("stress_test")
    assert sheet.Name == sheet.cells["A1"].value == "Stress test"
    assert "Prueba de estrés" not in [sheet.Name for sheet in excel.book.Worksheets]


@in_windows_process
def test_cell_functions_follow_the_workbook_and_remember_no_other_language(tmp_path):
    excel = Excel(save_ours(tmp_path / "a.xlsx", "es"))
    assert excel.ask("cost", "ACACB", "ninguno") == pytest.approx(PAPER_COST)
    free = excel.ask("cost", "ACACB", None, "Libre")
    assert free == excel.ask("cost", "ACACB", None, "free") < PAPER_COST
    assert (excel.ask("check", "ACB"), excel.ask("lots", "ACB")[0][0]) == ("OK", "Producto")
    assert "indique un solo número" in excel.ask("check", "ACB", "n/a")
    assert "16,38" in excel.ask("check", "ACB", None, 5.0)
    excel.find("Inicio", "Idioma").Value = "English"
    assert "would fit is 16.38" in excel.ask("check", "ACB", None, 5.0)
    assert excel.ask("lots", "ACB")[0][0] == "Product"


def test_the_systems_reason_for_refusing_a_file_is_translated_too(tmp_path, capsys):
    (tmp_path / "notas").write_text("")
    assert run("new", tmp_path / "notas" / "plan.xlsx", "--language", "es") == 2
    assert "(ese nombre ya está en uso)" in capsys.readouterr().err
