"""A list that takes a part of another is still one that the line can run."""

import numpy as np
import pytest

from benchmarks.dated import packing_line, whole_plant
from elsp_xl import run_list
from elsp_xl.operation.listing.splicing import Splicer
from tests.support.lists.cases import read


def splices_of(document, monkeypatch):
    """Each with its two parents, and the part that was to be taken."""
    seen, spliced = [], Splicer.spliced

    def noting(self, host, donor, part):
        seen.append((table := spliced(self, host, donor, part), host, donor, part))
        return table

    monkeypatch.setattr(Splicer, "spliced", noting)
    run_list(read(document), iterations=4000)
    assert len(seen) > 20
    return seen


def test_a_splice_keeps_whole_pallets_firm_runs_and_about_the_same_units(monkeypatch):
    document = packing_line(6, 6, 20, 0, wheel=False)
    for product in document["products"]:
        product |= {"lot_multiple": 70, "min_lot": 210, "max_lot": 70_000}
    firm = {"product": document["products"][2]["name"], "quantity": 333}
    document["firm_runs"] = [firm | {"start": document["forecast"][2]["from"]}]
    mixed = 0
    for table, host, _, _ in splices_of(document, monkeypatch):
        free = table["quantity"][~table["pinned"]]
        assert table["quantity"][table["pinned"]].tolist() == [333]
        assert free.min() >= 210 - 1e-6 and free / 70 == pytest.approx((free / 70).round())
        made, before = (np.bincount(own["product"], own["quantity"], 6) for own in (table, host))
        assert made[made > 0] == pytest.approx(before[made > 0], rel=0.1, abs=210)
        mixed += table["product"].tolist() != host["product"].tolist()
    assert mixed > 5


def test_a_splice_of_a_plant_leaves_no_overlap_and_the_other_lines_alone(monkeypatch):
    document = whole_plant(4, 12, 8, 1, counted="weekly")
    rates = [line["rates"] for line in document["lines"]]
    names = [product["name"] for product in document["products"]]
    for table, host, _, part in splices_of(document, monkeypatch):
        for line, is_taken in enumerate(part.lines):
            own, before = (runs[runs["line"] == line] for runs in (table, host))
            days = own["quantity"] / [rates[line][names[product]] for product in own["product"]]
            assert (own["start"][1:] >= (own["start"] + days)[:-1] - 1e-6).all()
            assert is_taken or own["quantity"].tolist() == before["quantity"].tolist()
