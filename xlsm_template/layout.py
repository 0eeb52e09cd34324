"""What the input sheets say: each label, its unit or hint, and what may be typed there."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Entry:
    """One column or setting. `key` is its name in a JSON problem; `rule` is its validation."""

    key: str
    label: str
    hint: str
    rule: dict[str, Any]
    unit: str = ""
    number_format: str = "General"


def _at_least(least: float, kind: str = "decimal") -> dict[str, Any]:
    return {"validate": kind, "criteria": ">=", "value": least}


def _between(low: float, high: float) -> dict[str, Any]:
    return {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}


def _one_of(*choices: str) -> dict[str, Any]:
    return {"validate": "list", "source": list(choices)}


TEXT = "@"
ANYTHING = {"validate": "any"}
DATE = {"validate": "date", "criteria": ">=", "value": 36526}
DATE_FORMAT = "yyyy-mm-dd"
_AMOUNT, _COUNT = _at_least(0), _at_least(1, "integer")
_SHARE = _between(0, 100)
_RATE, _COST = "units/day", "money/unit/day"

# fmt: off
PRODUCT_COLUMNS = (
    Entry("name", "Product", "A name or a code.", ANYTHING, number_format=TEXT),
    Entry("production_rate", "Production rate", "Units made in a working day. For another unit, "
          "such as units/h, change the text above the header.", _AMOUNT, _RATE),
    Entry("demand_rate", "Demand rate", "Units sold per working day. 0 leaves the product out.",
          _AMOUNT, _RATE),
    Entry("holding_cost", "Holding cost", "Of one unit in stock for a day. Or type 25% for a "
          "yearly share of its Unit cost.", _AMOUNT, _COST),
    Entry("backlog_cost", "Backlog cost", "Of one unit a day late. Empty: no backlog is allowed.",
          _AMOUNT, _COST),
    Entry("service_level", "Service level", "The least share of time in stock. Empty: none.",
          _SHARE, "share of time", "0.0%"),
)

PLANT_COLUMNS = (
    Entry("family", "Family", "Changeover rules may name it.", ANYTHING, "optional", TEXT),
    Entry("unit_cost", "Unit cost", "Needed only for a holding cost in %.", _AMOUNT, "money/unit"),
    Entry("shortest_run", "Shortest run", "Optional: a min lot, in hours of running.", _AMOUNT,
          "hours"),
    Entry("min_lot", "Min lot", "Optional: the smallest lot.", _AMOUNT, "units"),
    Entry("max_lot", "Max lot", "Optional: the largest lot.", _AMOUNT, "units"),
    Entry("max_stock", "Max stock", "Optional. Needs the balanced model.", _AMOUNT, "units"),
    Entry("shelf_life", "Shelf life", "Optional: stock never exceeds this many days of demand. "
          "Needs the balanced model.", _AMOUNT, "calendar days"),
    Entry("safety_stock", "Safety stock", "Optional: a floor under a product with no backlog.",
          _AMOUNT, "units"),
    Entry("demand_std_dev", "Demand std dev", "Optional: of one day's demand. The plan then "
          "suggests a safety stock.", _AMOUNT, _RATE),
    Entry("stock", "Stock", "Optional: today's stock; negative is backlog. The run list starts "
          "from it.", _at_least(-1e15), "units"),
    Entry("lot_multiple", "Lot multiple", "Optional: a batch or a pallet. The run list makes "
          "whole ones.", _AMOUNT, "units"),
    Entry("fill_rate", "Fill rate", "Optional: overrides the Fill rate on Start.", _SHARE,
          "share", "0.0%"),
)

SETTINGS = (
    Entry("cycle_time", "Cycle time", "Working days in one turn of the wheel. Empty: the best.",
          _AMOUNT),
    Entry("max_lots", "Max lots", "The most lots in a cycle. Empty: worked out from the "
          "products.", _COUNT),
    Entry("model", "Model", "balanced follows the real stock; paper is the article's model.",
          _one_of("balanced", "paper")),
    Entry("method", "Method", "auto is the best search; the other two are the article's.",
          _one_of("auto", "wagner-davis", "exhaustive")),
    Entry("time_limit", "Time limit", "Seconds of search. Empty: it stops by itself, once it has "
          "settled.", _AMOUNT),
    Entry("seed", "Seed", "Another whole number gives another search.", _at_least(0, "integer")),
    Entry("iterations", "Iterations", "Optional: copy it from a plan to repeat that plan.", _COUNT),
    Entry("sequence", "Sequence", "Optional, such as A-C-A-C-B. Evaluate prices it; Solve "
          "improves on it.", ANYTHING, number_format=TEXT),
)

PLANT_SETTINGS = (
    Entry("setup_time_unit", "Setup time unit", "Of every setup time that states no other.",
          _one_of("days", "hours", "minutes")),
    Entry("hours_per_day", "Hours per day", "Working hours in a working day.", _between(0, 24)),
    Entry("days_per_year", "Working days per year", "Needed for figures per month or year, and "
          "for a holding cost in %.", _between(0, 366)),
    Entry("setup_hourly_rate", "Setup hourly rate", "Money per hour of changeover, on top of any "
          "typed cost.", _AMOUNT),
    Entry("default_setup_time", "Default setup time", "For each changeover that is left empty. "
          "X forbids them.", ANYTHING),
    Entry("default_setup_cost", "Default setup cost", "For each changeover that is left empty.",
          _AMOUNT),
    Entry("start_date", "Start date", "Give it to get a dated run list.", DATE,
          number_format=DATE_FORMAT),
    Entry("start_time", "Start time", "When each working day opens, such as 06:00.",
          _between(0, 1), number_format="hh:mm"),
    Entry("weekdays", "Working days", "Such as Mon-Sat. Empty: Mon-Fri, if there is a start date.",
          ANYTHING, number_format=TEXT),
    Entry("cycles", "Cycles", "How many cycles the run list covers. Empty: one.", _COUNT),
)

WEEK_SETTINGS = (
    Entry("current_product", "On the machine", "The product that the machine is set up for at "
          "the start date.", ANYTHING, number_format=TEXT),
    Entry("uptime", "Uptime", "Share of running time without breakdown. Plans use the rate × "
          "this. Empty: 100%.", _SHARE, number_format="0.0%"),
    Entry("mean_repair_time", "Mean repair time", "Hours that a breakdown lasts on average, for "
          "the stress test.", _AMOUNT),
    Entry("fill_rate", "Fill rate", "Share of demand to serve from stock, in the stress test. "
          "Empty: 98%.", _SHARE, number_format="0.0%"),
    Entry("clean_time", "Clean time", "Hours that the regular clean takes.", _AMOUNT),
    Entry("clean_interval", "Clean every", "The most working hours from one clean to the next.",
          _AMOUNT),
    Entry("hours_since_clean", "Hours since clean", "Working hours since the last clean, at the "
          "start date. Empty: 0.", _AMOUNT),
)

_NAME_IN_RULE = "A product, a family, or * for any."
RULE_COLUMNS = (
    Entry("from", "From", _NAME_IN_RULE, ANYTHING, number_format=TEXT),
    Entry("to", "To", _NAME_IN_RULE, ANYTHING, number_format=TEXT),
    Entry("time", "Time", "In the Setup time unit on Start. X forbids the change.", ANYTHING),
    Entry("cost", "Cost", "Money for one changeover, on top of the hourly rate.", ANYTHING),
)

RULE_LINE = Entry("line", "Line", "Empty: every line. A line's own rule comes first.", ANYTHING,
                  number_format=TEXT)

PLACE_COLUMNS = (
    Entry("line", "Line", "Optional: fixes the product to this line.", ANYTHING, "optional", TEXT),
    Entry("current_line", "Current line", "Optional: today's line, to compare with.", ANYTHING,
          "optional", TEXT),
)
OWN_SETUP_COLUMNS = (
    Entry("setup_time", "Setup time", "Of every change to this product.", _AMOUNT),
    Entry("setup_cost", "Setup cost", "Of every change to this product.", _AMOUNT),
)
LINES_SETTINGS = (
    Entry("line", "Line", "The line to evaluate, list runs for or test.", ANYTHING,
          number_format=TEXT),
)
_BY_KEY = {entry.key: entry for entry in (*SETTINGS, *PLANT_SETTINGS, *WEEK_SETTINGS)}
LINE_COLUMNS = (
    Entry("name", "Line", "As in Line rates.", ANYTHING, number_format=TEXT),
    *(_BY_KEY[key] for key in ("cycle_time", "max_lots", "hours_per_day", "uptime", "sequence",
                               "current_product")),
)
MORE_LINE_COLUMNS = tuple(
    _BY_KEY[key] for key in ("setup_hourly_rate", "mean_repair_time", "clean_time",
                             "clean_interval", "hours_since_clean")
)


def rate_column(place: int, line: str) -> Entry:
    return Entry(str(place), line, "Empty: the line cannot make it.", _AMOUNT, _RATE)


HOLIDAY_COLUMNS = (
    Entry("date", "Date", "A day on which the machine stands.", DATE, number_format=DATE_FORMAT),
)

_MOMENT = "yyyy-mm-dd hh:mm"
STOP_COLUMNS = (
    Entry("from", "From", "A date, with or without a time.", DATE, number_format=_MOMENT),
    Entry("to", "To", "Empty: to the end of the From day.", DATE, number_format=_MOMENT),
    Entry("reason", "Reason", "Optional: the run list shows it.", ANYTHING, number_format=TEXT),
)

HISTORY_COLUMNS = (
    Entry("date", "Date", "The day of the order.", DATE, number_format=DATE_FORMAT),
    Entry("product", "Product", "As on the Products sheet.", ANYTHING, number_format=TEXT),
    Entry("quantity", "Quantity", "Units ordered; negative for a return.", ANYTHING),
)
# fmt: on

BUTTONS = {
    "Solve": "ElspSolve",
    "Evaluate": "ElspEvaluate",
    "Update tables": "ElspUpdateTables",
    "Trade-offs": "ElspTradeoffs",
}
PLANT_BUTTONS = {"Run list": "ElspRunList", "Stress test": "ElspStressTest"}

HOW_TO = (
    "1. Enter your products on the Products sheet.",
    "2. Enter the time and cost of each changeover on the sheets after it.",
)
LAST_STEP = {
    True: "3. Click Solve, and read the Plan sheet. To price your own sequence, type it below "
    "and click Evaluate.",
    False: "3. Save, run  elsp-xl solve FILE  in a terminal, and read the Plan sheet of the copy "
    "that it writes.",
}

MACRO_HELP = {
    "If the buttons do nothing": (
        "Click Enable Content in the yellow bar. On a Mac, choose Enable Macros on opening.",
        "If the bar is red: close the file, right-click it in Explorer, choose Properties, tick "
        "Unblock, and open it again.",
        "Each computer needs elsp-xl installed once. To find a fault, open  elsp-xl doctor  from "
        "the Start menu, or run it in a terminal.",
    ),
    "Cell functions": (
        'On Windows, type =ELSP_COST("A-C-A-C-B") in any free cell. ELSP_LOTS gives the lots, and '
        "ELSP_CHECK explains an error.",
        "Excel for Mac cannot run them, and shows #N/A: use Evaluate there.",
    ),
}
