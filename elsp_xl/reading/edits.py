"""Where to write in the inputs, for the features that change them."""

from elsp_xl.model.errors import InputError
from elsp_xl.reading.grid import Grids
from elsp_xl.reading.matrices import MatrixPlace, find_matrix
from elsp_xl.reading.products import ProductReader, ProductTable, find_products
from elsp_xl.reading.region import Log
from elsp_xl.reading.sheets import MATRICES, find_regions
from elsp_xl.reading.workbook import no_header_fault


def matrices_to_update(grids: Grids) -> tuple[ProductTable, dict[str, MatrixPlace]]:
    """The products, and the matrices by product, under "setup_times" and "setup_costs"."""
    regions, log = find_regions(grids), Log()
    header = find_products(regions["products"])
    if header is None:
        raise InputError(no_header_fault(regions["products"]))
    table = ProductReader(header, log).read(None)
    if not table.names:
        raise InputError(log.faults)
    known = [*table.names, *table.left_out, *table.bare_names]
    places = {key: find_matrix(regions[key], known) for key in MATRICES if key in regions}
    return table, {key: place for key, place in places.items() if place}
