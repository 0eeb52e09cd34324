import json

import pytest

from elsp_xl import InputError, load
from elsp_xl.examples.catalogue import EXAMPLES, example
from elsp_xl.reading.json_problem import to_document
from tests.support.problems import paper, renamed


def saved(tmp_path, document, encoding="utf-8"):
    path = tmp_path / "problem.json"
    text = document if isinstance(document, str) else json.dumps(document, ensure_ascii=False)
    path.write_text(text, encoding=encoding)
    return path


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_problem_survives_json(tmp_path, name):
    assert load(saved(tmp_path, to_document(example(name)))) == example(name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le"])
def test_encodings(tmp_path, encoding):
    problem = renamed(paper(), ["Añil", "B", "C"])
    assert load(saved(tmp_path, to_document(problem), encoding)) == problem


def test_a_product_with_no_demand_is_left_out_with_a_note(tmp_path):
    document = to_document(paper())
    document["products"][1]["demand_rate"] = 0
    problem = load(saved(tmp_path, document))
    assert (problem.names, problem.setup_costs) == (("A", "C"), ((None, 21), (26, None)))
    assert problem.notes == ('"B" has no demand, so the plan leaves it out.',)


def test_every_fault_is_told_at_once(tmp_path):
    document = to_document(paper()) | {"setup_time": []}
    document["settings"] |= {"cycle": 30, "model": "other"}
    document["products"][0] |= {"backlog_costs": 1, "holding_cost": "3"}
    document["products"][1] |= {"demand_rate": True}
    document["products"][2] |= {"production_rate": float("nan")}
    with pytest.raises(InputError) as caught:
        load(saved(tmp_path, document))
    assert len(caught.value.faults) == 7
    assert 'unknown key "backlog_costs"; did you mean "backlog_cost"?' in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not valid JSON"),
        ("[]", "must be an object"),
        ("{}", "there are no products"),
        ('{"products": [], "products": []}', "appears twice"),
        ('{"format_version": 2, "later": 1}', "install a newer"),
        ('{"products": [7], "setup_times": [[1, 2]]}', "needs 1 rows of 1"),
        ('{"calendar": {"start": "soon", "weekdays": ["Funday"]}}', "Mon, Tue"),
    ],
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(saved(tmp_path, text))


def test_no_value_in_any_place_gives_a_traceback(tmp_path):
    def places(node):
        for key in node if isinstance(node, dict) else range(min(len(node), 2)):
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    refused = 0
    for document in to_document(paper()), to_document(example("paint-line")):
        for node, key in list(places(document)):
            original = node[key]
            for node[key] in None, -1, 10**400, "x", True, [[]], {"a": 1}:
                try:
                    load(saved(tmp_path, document))
                except InputError:
                    refused += 1
            node[key] = original
    assert refused > 500
