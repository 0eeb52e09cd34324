import pytest

from elsp_xl import InputError
from elsp_xl.model.sequence import first_rotation, format_sequence, parse_sequence
from tests.support.problems import paper, renamed


@pytest.mark.parametrize(
    "typed",
    [
        *("A-C-A-C-B", "A – C – A – C – B", "a, c, a, c, b", "A > C > A > C > B", "ACACB"),
        *(" A C A C B ", "A->C->A→C;B", "A-C-A-C-B-A", "A-C-\u00a0A-C-B-", list("ACACB")),
    ],
)
def test_the_ways_to_type_a_sequence(typed):
    assert parse_sequence(paper(), typed) == (0, 2, 0, 2, 1)


@pytest.mark.parametrize(
    ("names", "typed"),
    [
        (["Blue 5 L", "Off-white", "Añil"], "blue  5 l-OFF-WHITE-anil"),
        (["1", "12", "007"], "1-12-7"),
        (["101", "102", "2.5"], [101.0, 102, 2.5]),
        (["A", "B", "A-B"], "A, B, A-B"),
        (["a, b", "c>d", "-e"], "a, b > c>d > -e"),
    ],
)
def test_names_with_spaces_hyphens_and_digits(names, typed):
    problem = renamed(paper(), names)
    assert parse_sequence(problem, typed) == (0, 1, 2)
    assert parse_sequence(problem, format_sequence(names)) == (0, 1, 2)


@pytest.mark.parametrize(
    ("names", "typed", "message"),
    [
        (["A", "B", "A-B"], "A-B-A-B", "can be read as"),
        (["Red", "Green", "Blue"], "Red-Gren-Blue", '"Gren".*did you mean "Green"'),
        (list("ABC"), "A-C", 'leaves out "B"'),
        (list("ABC"), " ", "is empty"),
        (list("ABC"), "ABC" * 401, "the limit is 1,200"),
    ],
)
def test_a_sequence_that_cannot_be_read_says_why(names, typed, message):
    with pytest.raises(InputError, match=message):
        parse_sequence(renamed(paper(), names), typed)


def test_rotations_share_one_name():
    assert first_rotation((2, 0, 2, 0, 1)) == first_rotation((0, 2, 0, 1, 2)) == (0, 1, 2, 0, 2)
