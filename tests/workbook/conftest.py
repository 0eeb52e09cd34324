"""`read` gives the article's cost from a workbook, or its faults, by each of the three ways in."""

import pytest

from elsp_xl import ElspError, evaluate, load
from tests.support.windows_xlwings import Excel, in_windows_process


def by_file(path, sequence):
    try:
        return evaluate(load(path), sequence).cost
    except ElspError as error:
        return str(error)


@in_windows_process
def by_cell_function(path, sequence):
    excel = Excel(path)
    verdict = excel.ask("check", sequence)
    return excel.ask("cost", sequence) if verdict == "OK" else verdict


@in_windows_process
def by_button(path, sequence):
    """The button's reading alone: drawing its charts for each case would take minutes."""
    import xlwings as xw

    from elsp_xl.reading.workbook import read_workbook
    from elsp_xl.workbook.live.book import LiveBook

    book = xw.Book(impl=xw._xlwindows.Book(Excel(path).book))
    try:
        return evaluate(read_workbook(LiveBook(book).grids()).problem, sequence).cost
    except ElspError as error:
        return str(error)


@pytest.fixture(params=[by_file, by_button, by_cell_function], ids=["file", "button", "function"])
def read(request):
    return lambda path, sequence="A-C-A-C-B": request.param(path, sequence)
