"""argparse's own words in the spoken language. Python ships no catalogue for them."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from elsp_xl.language.messages import marked, tr

# Those that our arguments can bring out. Python 3.11 to 3.14 spell them alike.
WORDS = (
    marked("usage: "),
    marked("positional arguments"),
    marked("options"),
    marked("show this help message and exit"),
    marked("argument %(argument_name)s: %(message)s"),
    marked("the following arguments are required: %s"),
    marked("invalid choice: %(value)r (choose from %(choices)s)"),
    marked("expected one argument"),
    marked("not allowed with argument %s"),
    marked("ignored explicit argument %r"),
    marked("ambiguous option: %(option)s could match %(matches)s"),
)


@contextmanager
def translated_argparse() -> Iterator[None]:
    names = vars(argparse)
    own, names["_"] = names["_"], tr
    try:
        yield
    finally:
        names["_"] = own
