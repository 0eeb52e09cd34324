"""A header is a quantity and a unit. Each factor below is worked out by hand from the plant's."""

import math
from datetime import date, time, timedelta

import pytest

from elsp_xl import Calendar, Settings
from elsp_xl.reading.cells.grid import CLOCK, Shown
from elsp_xl.reading.cells.number_formats import CURRENCY, DATE, unit_of_format
from elsp_xl.reading.document.units import working_days_per_year
from elsp_xl.reading.workbook import read_workbook
from tests.support.workbooks import (
    PLANT_HOURS,
    article,
    figures_of,
    like_the_plant,
    matrix,
    plant,
    problem_of,
    refusal_of,
    with_column,
)

PRODUCTION, DEMAND, HOLDING = 1, 2, 3

# By column, and by what the daily figure is multiplied by to be in the header's unit.
SPELLINGS = {
    (PRODUCTION, 1): "Prod. rate | Line speed (pcs/day) | Producción diaria | production_per_day | "
    "Ritmo de producción (uds/día) | Production (per 8 h day) | Daily capacity",
    (
        PRODUCTION,
        1 / 8,
    ): "Run rate (UPH) | UPH | Units per hour | kg/h | rate_kg_h | Hourly output | "
    "Production rate [u/hr] | Velocidad (kg/hora) | Producción por hora | Cadencia (piezas/h) | "
    "Std run rate, cases per hour | RunRatePerHour | Capacidad horaria | Rate (pph) | "
    "Fill rate (bottles/h) | Throughput p/h | Tasa de producción (unidades a la hora)",
    (PRODUCTION, 1 / 480): "Speed (bpm) | Production rate (m/min) | Producción por minuto | "
    "run_rate_per_min | Velocidad de línea (botellas/min.)",
    (PRODUCTION, 1 / 28800): "Production (units/s) | Producción (piezas por segundo)",
    (PRODUCTION, 1 / 2): "Output per shift | Producción (uds/turno)",
    (PRODUCTION, 5): "Weekly capacity | Producción semanal",
    (DEMAND, 1): "Avg daily demand | Demanda promedio diaria | Consumo diario | DEMAND_QTY | "
    "Demand per working day | Demanda (unidades por día hábil) | Demanda / Demand",
    (DEMAND, 5): "Weekly demand | Demand/wk | Demanda semanal | demand_week | Ventas por semana | "
    "Forecast (cases a week) | Demanda (uds/sem)",
    (DEMAND, 5 / 7): "Demand per calendar day | Demanda por día natural",
    (DEMAND, 20): "Monthly demand | Demanda mensual | Demand (units/mo) | Demand per 4 weeks | "
    "Demanda al mes | Pronóstico (kg/mes)",
    (DEMAND, 60): "Quarterly sales | Demanda trimestral",
    (DEMAND, 240): "Demand (p.a.) | Demand p.a. | Annual demand | Demanda anual | Demand/yr | "
    "Demand per annum | Annual volume | Demanda (uds/año) | AnnualDemand | Demand (12 months) | "
    "EAU | Demand (t/a) | Units per year | "
    "Yearly usage | Demand (pa) | Demanda al año | Total annual demand",
    (DEMAND, 0.24): "Demand ('000 p.a.) | Annual demand (thousands) | Demand (k units/year) | "
    "Demanda anual (miles de unidades) | Annual demand x1000 | Demand (1,000 units per year)",
    (HOLDING, 1): "Coste de almacenamiento | Costo de mantener | h | Holding cost h | "
    "Holding cost (h) | Inventory carrying cost ($/unit-day) | Coste de posesión (€/ud/día)",
    (HOLDING, 5): "Holding cost per unit per week",
    (HOLDING, 20): "Costo mensual de inventario",
    (HOLDING, 240): "Annual holding cost | Holding cost ($/unit/yr) | Costo de mantener anual",
    (HOLDING, 100): "Holding cost (cents/unit/day) | Holding cost ($/100 units/day)",
}


def restated(column, header, each, sheets=None):
    sheets = sheets or plant()
    sheets["Products"][0][column] = header
    for row in sheets["Products"][1:]:
        row[column] = each(row[column])
    return sheets


def with_settings(sheets, *settings):
    return sheets | {"Start": sheets["Start"] + [list(setting) for setting in settings]}


@pytest.mark.parametrize(
    ("column", "factor", "header"),
    [(*key, header) for key, text in SPELLINGS.items() for header in text.split(" | ")],
)
def test_a_column_in_any_unit(column, factor, header):
    sheets = restated(column, header, lambda figure: figure * factor)
    assert figures_of(problem_of(with_settings(sheets, ("Turnos por día", 2)))) == like_the_plant()


@pytest.mark.parametrize(
    "sheets",
    [
        restated(PRODUCTION, "Run rate (sec/unit)", lambda rate: 28800 / rate),
        restated(PRODUCTION, "Ritmo (min por 1000 piezas)", lambda rate: 480_000 / rate),
        restated(PRODUCTION, "Production rate", lambda rate: f"{rate / 8:g} kg/h"),
        restated(PRODUCTION, "Production rate", lambda rate: Shown(rate / 8, "u/h")),
        restated(
            PRODUCTION,
            "Output (t/h)",
            lambda rate: rate / 8000,
            restated(DEMAND, "Demand (kg/day)", float),
        ),
    ],
)
def test_a_pace_a_cells_own_unit_and_tonnes(sheets):
    assert figures_of(problem_of(sheets)) == like_the_plant()


@pytest.mark.parametrize("header", ["Production rate", "Run rate (UPH)"])
def test_a_row_of_units_converts_and_yields_to_the_header(header):
    sheets = restated(PRODUCTION, header, lambda rate: rate / 8)
    stated = "units/day" if "UPH" in header else "units/h"
    sheets["Products"].insert(0, [None, stated, "units/day", "money/unit/day"])
    problem = problem_of(sheets)
    assert (figures_of(problem), problem.notes) == (like_the_plant(), ())


@pytest.mark.parametrize(
    ("header", "typed"),
    [
        ("Holding cost", Shown(0.24, "%")),
        ("Holding cost (money/unit/day)", Shown(0.24, "%")),
        ("Carrying cost", "24%"),
        ("Carrying cost", "24 % p.a."),
        ("Carrying cost (%)", 24),
        ("Carrying cost % of unit cost per year", 0.24),
        ("Carrying rate", 0.24),
        ("Annual holding rate", 24),
        ("Tasa de mantenimiento anual", "24,0%"),
        ("Costo de mantener (% mensual)", 2),
        ("Holding cost per month", Shown(0.02, "%")),
    ],
)
@pytest.mark.parametrize("cost", ["Unit cost", "Costo unitario", "Std cost ($/unit)"])
def test_a_holding_cost_as_a_share_of_the_unit_cost(header, typed, cost):
    sheets = with_column(restated(HOLDING, header, lambda _: typed), cost, 20, 30, 50)
    assert figures_of(problem_of(sheets)) == like_the_plant()


def test_all_that_conversions_need_is_told_at_once():
    sheets = restated(HOLDING, "Holding cost", lambda _: "24%", plant(Start=None))
    hours, cost, year = refusal_of(restated(PRODUCTION, "UPH", float, sheets)).splitlines()
    assert '"Hours per day"' in hours
    assert '"Unit cost"' in cost
    assert '"Working days per year"' in year


def test_one_holding_rate_for_all_products():
    sheets = restated(HOLDING, "Unit cost", lambda cost: cost * 1000)
    sheets = with_settings(sheets, ("Carrying cost", Shown(0.24, "%")))
    assert figures_of(problem_of(sheets)) == like_the_plant()


@pytest.mark.parametrize(
    "each",
    [
        lambda hours: Shown(hours / 24, CLOCK),
        lambda hours: timedelta(hours=hours),
        lambda hours: time(int(hours), int(hours % 1 * 60)),
        lambda hours: f"{int(hours)}:{hours % 1 * 60:02.0f}",
        lambda hours: f"{int(hours)}h{hours % 1 * 60:02.0f}",
        lambda hours: f"{hours * 60:g} min",
        lambda hours: f"{hours:g} horas".replace(".", ","),
        lambda hours: Shown(hours * 60, "min"),
    ],
)
@pytest.mark.parametrize("unit", ["days", "hours", "minutes"])
def test_a_duration_is_one_whatever_the_setting_says(each, unit):
    sheets = plant(Setup_times=matrix(PLANT_HOURS, each=each))
    sheets["Start"][0][1] = unit
    assert figures_of(problem_of(sheets)) == like_the_plant()


@pytest.mark.parametrize(
    ("header", "typed", "key", "expected"),
    [
        ("Shortest run", 2, "min_lot", 1200),
        ("Min run (min)", 120, "min_lot", 1200),
        ("Corrida mínima", 2, "min_lot", 1200),
        ("Minimum run time", "2:00", "min_lot", 1200),
        ("Min lot (hours)", 2, "min_lot", 1200),
        ("Min run (units)", 700, "min_lot", 700),
        ("Tamaño mínimo de lote", 700, "min_lot", 700),
        ("Safety stock (days)", 3, "safety_stock", 360),
        ("Stock de seguridad (semanas)", 2, "safety_stock", 1200),
        ("Shelf life (weeks)", 6, "shelf_life", 42),
        ("Vida útil (meses)", 12, "shelf_life", 365.25),
        ("Weekly demand std dev", 50, "demand_std_dev", 50 / math.sqrt(5)),
        ("Existencias", -40, "stock", -40),
        ("Units per pallet", 48, "lot_multiple", 48),
        ("Fill rate", 99, "fill_rate", 0.99),
    ],
)
def test_an_optional_column(header, typed, key, expected):
    first = problem_of(with_column(plant(), header, typed, None, None)).products[0]
    assert getattr(first, key) == pytest.approx(expected)


def test_a_fill_rate_that_limited_backlog_in_the_first_release_still_does():
    sheets = with_column(with_column(plant(), "Backlog cost", 1, 1, 1), "Fill rate", 1, 95, None)
    problem = problem_of(sheets)
    assert [product.service_level for product in problem.products] == [1, 0.95, None]
    assert "add an empty Service level column" in problem.notes[0]
    sheets = with_column(with_column(plant(), "Backlog cost", 1, 1, 1), "Fill rate", 99, 95, None)
    second = problem_of(with_column(sheets, "Service level", None, None, None)).products[1]
    assert (second.service_level, second.fill_rate) == (None, 0.95)


def test_the_longer_of_a_shortest_run_and_a_min_lot_holds():
    sheets = with_settings(with_column(plant(), "Min lot", 100, 5000, None), ("Shortest run", 1))
    assert [product.min_lot for product in problem_of(sheets).products] == [600, 5000, 300]


@pytest.mark.parametrize(
    "header",
    [
        "Stock value",
        "Stock turns",
        "Min demand",
        "Demand code",
        "Production cost/h",
        "Capacity (%)",
        "Stock level class",
    ],
)
def test_a_header_that_only_shares_a_word_is_another_thing(header):
    problem = problem_of(with_column(plant(), header, 1, 2, 3))
    assert problem.products == problem_of(plant()).products
    assert problem.notes[0].startswith(f'Products!E1: these columns are not used: "{header}".')


@pytest.mark.parametrize(
    ("row", "key", "expected"),
    [
        (["Cycle time (weeks)", 2], "cycle_time", 10),
        (["Tiempo de ciclo", "horas", 40], "cycle_time", 5),
        (["Time limit", 2, "min"], "time_limit", 120),
        (["MTTR", "0:45"], "mean_repair_time", 0.75),
        (["Disponibilidad (%)", 93], "uptime", 0.93),
        (["En la máquina", "Teak"], "current_product", "Teak"),
        (["Changeover cost per minute", 2], "setup_hourly_rate", None),
        (["Costo de cambio por hora", 60], "setup_hourly_rate", 60),
    ],
)
def test_a_setting(row, key, expected):
    assert getattr(problem_of(with_settings(plant(), row)).settings, key) == expected


@pytest.mark.parametrize(
    "label",
    ["Días hábiles al año", "Working days/year", "days_per_year", "Operating days p.a."],
)
def test_working_days_per_year_is_not_working_days(label):
    sheets = plant(Start=[["Setup time unit", "hours"], ["Horas al día", "8:00"], [label, 250]])
    problem = problem_of(sheets)
    assert (problem.settings.days_per_year, problem.settings.hours_per_day) == (250, 8)
    assert (problem.calendar, problem.notes) == (None, ())


def test_a_year_by_the_calendar_is_noted_and_without_one_refused():
    sheets = restated(DEMAND, "Annual demand", lambda _: 1000)
    sheets |= {"Holidays": [[date(2027, 1, 1)], [date(2027, 1, 2)], [date(2028, 6, 1)]]}
    del sheets["Start"][-1]
    problem = problem_of(sheets)
    assert problem.products[0].demand_rate == pytest.approx(1000 / (365.25 * 5 / 7 - 1))
    assert "the calendar gives it: 259.9" in " ".join(problem.notes)
    del sheets["Start"][-1]
    assert refusal_of(sheets).startswith('Products!C1: to convert "Annual demand", enter "Working')


def test_a_week_has_the_working_weekdays():
    sheets = restated(DEMAND, "Weekly demand", lambda _: 600)
    sheets["Start"][2] = ["Días laborables por semana", 6]
    assert problem_of(sheets).products[0].demand_rate == 100
    del sheets["Start"][2]
    assert problem_of(sheets).products[0].demand_rate == 120
    assert "a week has five" in problem_of(sheets).notes[0]


def test_each_input_shows_its_source_unit_conversion_and_an_example():
    origins = read_workbook(restated(PRODUCTION, "Run rate (UPH)", lambda rate: rate / 8)).origins
    by_input = {origin.input: list(vars(origin).values())[1:] for origin in origins}
    assert by_input["Production rate"] == [
        "Products!B2:B4",
        "Run rate (UPH)",
        "units per hour",
        "× 8 hours per day",
        "Oak: 600 → 4,800 units per day",
    ]
    assert len(by_input) == 10  # four settings, four columns and two matrices


@pytest.mark.parametrize(
    ("unit", "formats"),
    [
        ("", ["General", "0.00", "#,##0;[Red]-#,##0", "0.00E+00", "@", "[$-409]0"]),
        (CURRENCY, ['"$"#,##0', "[$kr-406] 0", "#,##0.00 €"]),
        ("%", ["0%", "0.0%;[Red]-0.0%"]),
        (CLOCK, ["h:mm", "[h]:mm:ss", "mm:ss.0", "h:mm AM/PM", "[$-F400]h:mm:ss\\ AM/PM", "[mm]"]),
        (DATE, ["yyyy-mm-dd", "d/m/yy h:mm", "mmm", "dd/mm/aaaa"]),
        ("min", ['0 "min"', "0\\ \\m\\i\\n", 'General" min"']),
    ],
)
def test_the_unit_of_a_number_format(unit, formats):
    assert [unit_of_format(text) for text in formats] == [unit] * len(formats)


def test_a_cost_per_pallet_is_doubted_where_demand_names_no_measure():
    (note,) = problem_of(restated(HOLDING, "Holding cost per pallet", float)).notes
    assert note.startswith('Products!D1: "Holding cost per pallet" names a measure')


def test_a_product_with_no_holding_rate_or_no_unit_cost_is_named():
    sheets = restated(HOLDING, "Holding rate", lambda cost: 24 if cost < 0.05 else None)
    said = refusal_of(with_column(sheets, "Unit cost", 20, "ask", 50)).splitlines()
    assert [line.split(": ")[0] for line in said] == ["Products!E3", "Products!D4"]


@pytest.mark.parametrize(("holding_cost", "is_noted"), [(0.02, False), (0.24, True), (24, True)])
def test_a_holding_cost_that_may_be_a_yearly_share_of_the_unit_cost_is_noted(
    holding_cost, is_noted
):
    sheets = with_column(plant(), "Unit cost", 20, 30, 50)
    sheets["Products"][1][3] = holding_cost
    assert ("yearly percentage" in "".join(problem_of(sheets).notes)) == is_noted


def test_the_working_days_of_a_year_are_the_settings_or_the_calendars():
    calendar = Calendar(weekdays=(0, 1, 2, 3, 4, 5))
    assert working_days_per_year(Settings(days_per_year=240), calendar) == 240
    assert working_days_per_year(Settings(), calendar) == pytest.approx(365.25 * 6 / 7)
    assert working_days_per_year(Settings(), None) is None


def test_what_a_formula_leaves_of_a_stock_of_zero_is_zero():
    sheets = with_column(article(), "Stock", 0.3 - 0.1 - 0.2, 0.1 + 0.2 - 0.3, -5)
    assert [product.stock for product in problem_of(sheets).products] == [0, 0, -5]
