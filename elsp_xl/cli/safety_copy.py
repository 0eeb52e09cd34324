"""A copy of an input with other safety stocks."""

import json
from collections.abc import Mapping
from pathlib import Path

from elsp_xl.model.names import fold, name_of
from elsp_xl.reading.edits import product_edits
from elsp_xl.reading.files import is_json, read_file
from elsp_xl.workbook.file.from_input import workbook_of
from elsp_xl.workbook.file.loading import Input
from elsp_xl.workbook.file.solved_copy import SolvedCopy


def safety_copy(
    path: Path, found: Input, stocks: Mapping[str, float], line: str | None
) -> tuple[bytes, str, list[str]]:
    """The copy, its suffix, and warnings of what it lacks. CSV files become one workbook."""
    if is_json(path):
        # Edited as it stands, so that products with no demand stay in it.
        document = json.loads(read_file(path))
        for product in document["products"]:
            name, own = name_of(product.get("name")), name_of(product.get("line") or line)
            if name in stocks and (line is None or fold(own) == fold(line)):
                product["safety_stock"] = stocks[name]
        return json.dumps(document, indent=2).encode(), path.suffix, []
    source, reading, suffix, warnings = found.source, found.reading, path.suffix, []
    if source is None or reading is None:
        made = workbook_of(found, macros=False)
        source, reading, suffix, warnings = made.source, made.reading, ".xlsx", made.warnings
    copy = SolvedCopy(source, source.package.has_macros())
    copy.set_cells(product_edits(reading, "safety_stock", stocks, line))
    return copy.to_bytes(), suffix, [*warnings, *copy.warnings]
