"""The messages in the source, and those in the Spanish catalogue."""

import ast
import re
from functools import cache
from pathlib import Path
from string import Formatter

from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

ROOT = Path(__file__).parents[2]
KEYWORDS = {"tr": None, "marked": None, "tr_count": (1, 2), "tr_as": ((1, "c"), 2)}
# Neither the tools that build the zip, which are for developers, nor the kernels say anything.
SOURCES = sorted(
    [
        ROOT / "run.py",
        *(ROOT / "elsp_xl").rglob("*.py"),
        *(ROOT / "xlsm_template").rglob("*.py"),
        *(p for p in (ROOT / "packaging").glob("*.py") if p.stem in ("installer", "scripts")),
    ]
)
_TWO_WORDS = re.compile(r"(?<![\w\\{.-])[A-Za-z]{2,}[,;:]? (?:[\"{]\S* )?[a-z]{2,}\b")
_PLACE_IN_A_CHART = re.compile(r"(outside )?(upper|lower|center) (left|right|center)")
_NOT_A_MESSAGE = "# not a message"


def place(path):
    return path.relative_to(ROOT).as_posix()


@cache
def messages():
    """Each message as (context, text), with the files that use it. A plural's text is a pair."""
    found = {}
    for path in SOURCES:
        for _, text, _, context in extract_from_file("python", path, KEYWORDS):
            found.setdefault((context, text), []).append(place(path))
    return found


@cache
def spanish():
    with (ROOT / "elsp_xl" / "language" / "es.po").open("rb") as file:
        return {(m.context, m.id): m.string for m in read_po(file) if m.id and not m.fuzzy}


def blanks(text):
    """The names and number forms of its blanks. A date's form is the translator's to choose."""
    fields = [(name, form) for _, name, form, _ in Formatter().parse(text) if name is not None]
    return {(name, "date" if re.search("%[a-zA-Z]", form) else form) for name, form in fields}


def _calls(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", getattr(node.func, "attr", None))
            if name in KEYWORDS:
                yield name, node


def unfilled(source):
    """The lines of calls whose message is spliced, or whose arguments are not its blanks."""
    for name, call in _calls(ast.parse(source)):
        texts = {"tr_count": call.args[:2], "tr_as": call.args[1:2]}.get(name, call.args[:1])
        given = {keyword.arg for keyword in call.keywords}
        if any(isinstance(text, ast.JoinedStr | ast.BinOp) for text in texts):
            yield call.lineno
        elif name != "marked" and None not in given and all(map(_is_text, texts)):
            wanted = {re.split(r"[.\[]", b)[0] for text in texts for b, _ in blanks(text.value)}
            if wanted - ({"count"} if name == "tr_count" else set()) != given:
                yield call.lineno


def _is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def unmarked(source):
    """The lines and texts of words that no catalogue will see.

    The comment "# not a message" excuses a line, or on a line of its own the next statement.
    """
    tree, lines = ast.parse(source), ["", *source.splitlines()]
    excused = {id(text) for _, call in _calls(tree) for text in call.args}
    for node in ast.walk(tree):
        is_excused = isinstance(node, ast.stmt) and (
            isinstance(node, ast.Assert)
            or (isinstance(node, ast.Expr) and _is_text(node.value))
            or lines[node.lineno - 1].strip().startswith(_NOT_A_MESSAGE)
        )
        if is_excused:
            excused |= set(map(id, ast.walk(node)))
        elif isinstance(node, ast.JoinedStr):
            excused |= set(map(id, node.values))
    for node in ast.walk(tree):
        if id(node) in excused or not (_is_text(node) or isinstance(node, ast.JoinedStr)):
            continue
        parts = getattr(node, "values", [node])
        text = "".join(part.value if _is_text(part) else "{}" for part in parts)
        is_prose = _TWO_WORDS.search(text) and not _PLACE_IN_A_CHART.fullmatch(text)
        if is_prose and _NOT_A_MESSAGE not in lines[node.end_lineno]:
            yield node.lineno, text
