"""The words that name a sheet, a column or a setting, in English and Spanish."""

import re
from functools import lru_cache

from elsp_xl.model.names import fold

_BRACKETS = re.compile(r"[(\[{][^)\]}]*[)\]}]")
_FILLERS = {"de", "del", "of", "the", "el", "la", "matrix", "matriz"}
_SAME_WORD = {
    **dict.fromkeys(["changeover", "preparacion", "cambio", "alistamiento"], "setup"),
    **dict.fromkeys(["minimum", "minimo"], "min"),
    **dict.fromkeys(["maximum", "maximo"], "max"),
    "coste": "costo",
}
# Where units begin, when they follow a header with no brackets.
_UNITS = re.compile(
    r"[,;:]|\s(?:in|en|per|por)\s|\s\S*[/%$€]"
    r"|\s(?:days?|dias?|hours?|horas?|minutes?|minutos?|h|hrs?|min|units?|unidades|kg)$"
)


def key_of(text: str) -> str:
    """A header without its brackets, punctuation, plurals and small words."""
    words = re.findall(r"[^\W_]+", re.sub(r"set[ -]up", "setup", _BRACKETS.sub(" ", fold(text))))
    singulars = (word.removesuffix("s") if len(word) > 3 else word for word in words)
    return "".join(_SAME_WORD.get(word, word) for word in singulars if word not in _FILLERS)


class Vocabulary:
    """Maps headers to meanings. Each meaning lists its spellings, the most specific first."""

    def __init__(self, **spellings: str) -> None:
        self._words = {
            word: meaning for meaning, text in spellings.items() for word in text.split(", ")
        }
        self._meanings = {key_of(word): meaning for word, meaning in self._words.items()}
        self.match = lru_cache(maxsize=4096)(self._match)

    def meaning(self, value: object) -> str | None:
        key = self.match(value) if isinstance(value, str) and len(value) < 120 else None
        return self._meanings[key] if key else None

    def rank(self, text: str) -> int:
        """Lower for a spelling that is listed earlier."""
        return list(self._meanings).index(self.match(text) or "")

    def spellings(self) -> list[str]:
        return list(self._words)

    def _match(self, text: str) -> str | None:
        plain = _BRACKETS.sub(" ", fold(text)).strip()
        head = _UNITS.split(plain)[0]
        for candidate in plain, head:
            if key_of(candidate) in self._meanings:
                return key_of(candidate)
        # A name beside its symbol, as in "Demand rate d".
        words = head.split()
        for name, symbol in (words[:-1], words[-1:]), (words[1:], words[:1]):
            meaning = self._meanings.get(key_of(" ".join(name)))
            if meaning and meaning == self._meanings.get(key_of("".join(symbol))):
                return key_of(" ".join(name))
        return None


_SETUP_TIME = "Setup time, Tiempo de setup, Tiempo setup, s, sij"
_SETUP_COST = "Setup cost, Costo de setup, Setup costo, Cs, Csij"

SHEETS = Vocabulary(
    start="Start, Inicio, Settings, Ajustes, Configuración, Opciones, Options, Config, "
    "Configuration, Parameters, Parámetros",
    products="Products, Productos, Items, Artículos, SKUs, Product data, Product list",
    setup_times=_SETUP_TIME,
    setup_costs=_SETUP_COST,
    changeovers="Changeovers, Changeover rules, Changeover list, Reglas de cambio",
)

PRODUCT_COLUMNS = Vocabulary(
    name="Product, Producto, Product name, Nombre del producto, Product code, Código de producto, "
    "Product ID, SKU, Item, Item code, Artículo, Code, Código, Name, Nombre, Part, Material, "
    "Referencia",
    production_rate="Production rate, Production, Prod rate, Run rate, Output rate, "
    "Tasa de producción, Producción, Velocidad de producción, p",
    demand_rate="Demand rate, Demand, Daily demand, Sales rate, Usage rate, Tasa de demanda, "
    "Demanda, Demanda diaria, d, d_i",
    holding_cost="Holding cost, Holding, Inventory cost, Inventory holding cost, Carrying cost, "
    "Storage cost, Costo inventario, Costo de mantención, Costo de mantenimiento, "
    "Costo de almacenamiento, Costo de mantención de inventario, h, h_i",
    backlog_cost="Backlog cost, Backlog, Backlogging cost, Backorder cost, Shortage cost, "
    "Stockout cost, Penalty cost, Costo faltante, Costo por faltante, Costo de escasez, "
    "Costo de atraso, Costo por falta de existencias, π, π_i, pi",
    service_level="Service level, Service, Target service level, Min service level, Fill rate, "
    "Nivel de servicio, Servicio, R, r_i",
    family="Family, Product family, Familia, Familia de producto",
    min_lot="Min lot, Min lot size, Min batch, Min batch size, Lote mínimo",
    max_lot="Max lot, Max lot size, Max batch, Max batch size, Lote máximo",
    max_stock="Max stock, Max inventory, Stock máximo, Inventario máximo",
    shelf_life="Shelf life, Vida útil",
    safety_stock="Safety stock, Stock de seguridad, Inventario de seguridad",
    demand_std_dev="Demand std dev, Demand standard deviation, Demand SD, Demand deviation, "
    "Standard deviation of demand, Std dev, Desviación estándar, "
    "Desviación estándar de la demanda, σ",
    setup_time=_SETUP_TIME,
    setup_cost=_SETUP_COST,
)

RULE_COLUMNS = Vocabulary(
    source="From, From product, Desde, Origen",
    target="To, To product, Hacia, Hasta, A, Destino",
    time=f"Time, Duration, Tiempo, Duración, {_SETUP_TIME}",
    cost=f"Cost, Costo, {_SETUP_COST}",
)

SETTINGS = Vocabulary(
    cycle_time="Cycle time, Cycle length, Tiempo de ciclo, Horizonte de planificación, T",
    max_lots="Max lots, Max number of lots, Máximo de lotes, Número máximo de lotes, Lotes máximos",
    model="Model, Modelo",
    method="Method, Método",
    time_limit="Time limit, Tiempo límite, Límite de tiempo",
    seed="Seed, Semilla",
    iterations="Iterations, Iteraciones",
    sequence="Sequence, Your sequence, Sequence to evaluate, Secuencia",
    setup_time_unit="Setup time unit, Unidad de tiempo de setup",
    hours_per_day="Hours per day, Working hours per day, Horas por día",
    setup_hourly_rate="Setup hourly rate, Hourly rate, Setup cost per hour, "
    "Costo de setup por hora",
    start="Start date, Start date and time, Fecha de inicio",
    start_time="Start time, Hora de inicio",
    weekdays="Working days, Working weekdays, Días laborables, Días hábiles",
    cycles="Cycles, Cycles to list, Ciclos",
    status="Status, Estado",
    format_version="Format version",
)
