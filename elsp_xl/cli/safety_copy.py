"""A copy of an input with other safety stocks."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from elsp_xl.model.names import fold, name_of
from elsp_xl.model.plant import Plant
from elsp_xl.reading.edits import product_edits
from elsp_xl.reading.files import is_json, read_file
from elsp_xl.workbook.file.loading import Input
from elsp_xl.workbook.file.new import new_workbook
from elsp_xl.workbook.file.solved_copy import SolvedCopy


def safety_copy(
    path: Path, found: Input, stocks: Mapping[str, float], line: str | None
) -> tuple[bytes, str, list[str]]:
    """The copy, its suffix, and warnings of what it lacks. CSV files become one workbook."""
    if found.source and found.reading:
        copy = SolvedCopy(found.source, found.source.package.has_macros())
        copy.set_cells(product_edits(found.reading, "safety_stock", stocks, line))
        return copy.to_bytes(), path.suffix, copy.warnings
    if is_json(path):
        # Edited as it stands, so that products with no demand stay in it.
        document = json.loads(read_file(path))
        for product in document["products"]:
            name, own = name_of(product.get("name")), name_of(product.get("line") or line)
            if name in stocks and (line is None or fold(own) == fold(line)):
                product["safety_stock"] = stocks[name]
        return json.dumps(document, indent=2).encode(), path.suffix, []
    planned = found.problem
    # A product that is listed for two lines has a safety stock on each.
    fixed: list[str | None] = [None] * len(planned.products)
    if isinstance(planned, Plant):
        fixed = [place.line for place in planned.placements]
    products = [
        replace(product, safety_stock=stocks[product.name])
        if product.name in stocks and own in (None, line)
        else product
        for product, own in zip(planned.products, fixed, strict=True)
    ]
    return new_workbook(replace(planned, products=products), macros=False), ".xlsx", []
