"""Which sheet, or part of a sheet, holds which table."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise

from elsp_xl.model.errors import InputError
from elsp_xl.model.names import fold, listed
from elsp_xl.reading.grid import Grids
from elsp_xl.reading.products import REQUIRED, find_products
from elsp_xl.reading.region import Region
from elsp_xl.reading.vocabulary import PRODUCT_COLUMNS, SHEETS

MATRICES = ("setup_times", "setup_costs")


def role_of(sheet: str) -> str | None:
    is_holidays = re.search("holiday|feriado|festivo", fold(sheet))
    return "holidays" if is_holidays else SHEETS.meaning(sheet)


def wanted_sheets(names: Iterable[str]) -> list[str]:
    """The sheets whose cells the reader needs: all, if none is named for the products."""
    roles = {name: role_of(name) for name in names}
    return [name for name, role in roles.items() if role or "products" not in roles.values()]


def find_regions(grids: Grids) -> dict[str, Region]:
    """The region for each meaning of SHEETS that the workbook has."""
    regions = {}
    for role in dict.fromkeys(filter(None, map(role_of, grids))):
        names = [name for name in grids if role_of(name) == role]
        # Excel calls the copy of a sheet "Products (2)"; the original is the one that counts.
        names = [name for name in names if "(" not in name] or names
        found = [region for name in names if (region := Region.of(name, grids[name])).rows]
        # "Parameters" beside "Start" is the user's own sheet.
        found = [region for region in found if fold(region.sheet) in ("start", "inicio")] or found
        if len(found) > 1:
            raise InputError(
                f"the sheets {listed(names)} have the same purpose; rename all but one."
            )
        regions[role] = found[0] if found else Region(names[0], {})
    products = regions.get("products") or _unnamed_products(grids)
    if "start" in regions and regions["start"].sheet == products.sheet:
        del regions["start"]
    return regions | _sections(products, set(regions))


def _unnamed_products(grids: Grids) -> Region:
    regions = (Region.of(name, grid) for name, grid in grids.items())
    found = [r for r in regions if (h := find_products(r)) and h.meanings.issuperset(REQUIRED)]
    if len(found) != 1:
        raise InputError(
            f'no sheet is called "Products" (there are {listed(grids)}); give that name to the '
            "sheet of products, or start from a workbook made by: elsp-xl new plan.xlsx"
        )
    return found[0]


def _sections(region: Region, taken: set[str]) -> dict[str, Region]:
    """Matrices may stand below the products, each under its title, as in the article's Table 1."""
    starts = {1: "products"}
    for (row, cells), (_, next_cells) in pairwise(region.rows.items()):
        role = SHEETS.meaning(next(iter(cells.values()))) if len(cells) == 1 else None
        among_headers = PRODUCT_COLUMNS.meaning(next_cells.get(min(cells))) not in (None, "name")
        if role in MATRICES and role not in taken and not among_headers:
            starts[row] = role
    bounds = pairwise([*starts, math.inf])
    return {starts[int(first)]: region.between(int(first), end) for first, end in bounds}
