"""A unit in words, for showing how a figure was read."""

from elsp_xl.reading.kinds import COST_RATES, DURATIONS, PER_DAY, Kind
from elsp_xl.reading.units import ANY_MEASURE, Unit

_SPELT = {
    "workday": "working day",
    "calendarday": "calendar day",
    "quincena": "half-month",
    "cubicmetre": "m³",
    "squaremetre": "m²",
}
_COUNTED = (ANY_MEASURE, "metre", "case", "pallet", "bottle", "bag")


def unit_name(unit: Unit, kind: Kind, unstated: str) -> str:
    """`unstated` is the unit of a figure that states none."""
    time, measure = (_SPELT.get(word or "", word) for word in (unit.time, unit.measure))
    measure = measure or ANY_MEASURE
    measures = f"{measure}s" if measure in _COUNTED else measure
    if time and unit.periods != 1:
        time = f"{unit.periods:g} {time}s"
    if kind in COST_RATES and unit.percent:
        name = f"% of unit cost per {time or 'year'}"
    elif kind in COST_RATES:
        name = f"money per {measure} per {time or 'day'}"
    elif kind in PER_DAY:
        name = f"{time}s per {measure}" if unit.is_pace else f"{measures} per {time or 'day'}"
    elif time and kind is Kind.HOURLY_COST:
        name = f"money per {time}"
    elif time and kind in (*DURATIONS, Kind.LOT, Kind.STOCK):
        name = {Kind.LOT: "{}s of running", Kind.STOCK: "{}s of demand"}.get(kind, "{}s")
        name = name.format(time)
    elif unit.measure:
        name = f"money per {measure}" if kind is Kind.UNIT_COST else measures
    else:
        name = unstated
    return name if unit.scale == 1 else f"{name} (× {unit.scale:,g})"
