"""A column of a long table. Each distinct cell is parsed once, which makes 500,000 rows quick."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import compress, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from elsp_xl.reading.cells.grid import Priced, Shown

Mask = NDArray[np.bool_]
Places = NDArray[np.intp]

# These equal a plain number, and mean something else.
_LOOKALIKES = {bool, Shown, Priced}


@dataclass(frozen=True)
class Column:
    """Row i holds `distinct[codes[i]]`. Code 0 is the empty cell."""

    distinct: Sequence[Any]
    codes: NDArray[np.int32]

    @classmethod
    def of(cls, values: Sequence[Any]) -> "Column":
        is_plain = _LOOKALIKES.isdisjoint(map(type, values))
        keys = values if is_plain else list(map(_key, values))
        index: dict[Any, int] = dict.fromkeys(keys, 0)
        blanks = [blank for blank in (None, "") if index.pop(blank, None) is not None]
        distinct = [None, *index]
        index.update(zip(distinct[1:], count(1)))
        index.update(dict.fromkeys(blanks, 0))
        codes = np.fromiter(map(index.__getitem__, keys), np.int32, len(keys))
        if not is_plain:
            distinct = [key[0] if isinstance(key, tuple) else key for key in distinct]
        return cls(distinct, codes)

    @classmethod
    def of_unique(cls, values: Sequence[Any]) -> "Column":
        """Spares the search for repeats, among cells such as the numbers of orders."""
        is_filled = np.fromiter((value not in (None, "") for value in values), bool, len(values))
        codes = np.where(is_filled, np.cumsum(is_filled, dtype=np.int32), 0)
        return cls([None, *compress(values, is_filled.tolist())], codes)

    @classmethod
    def empty(cls, rows: int) -> "Column":
        return cls([None], _zeros(rows))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, place: int) -> Any:
        return self.distinct[self.codes[place]]

    def __iter__(self) -> Iterator[Any]:
        return map(self.distinct.__getitem__, self.codes.tolist())

    @property
    def is_empty(self) -> Mask:
        return self.codes == 0

    @property
    def values(self) -> list[Any]:
        """What its rows hold, each once, in the order of the sheet."""
        codes = np.flatnonzero(np.bincount(self.codes)).tolist()
        return [self.distinct[code] for code in codes if code]

    def take(self, places: Mask | Places) -> "Column":
        return Column(self.distinct, self.codes[places])

    def map(self, function: Callable[[Any], Any]) -> "Column":
        """Of the cells that are filled."""
        results = Column.of([None, *map(function, self.distinct[1:])])
        return Column(results.distinct, results.codes[self.codes])

    def where(self, test: Callable[[Any], object]) -> Mask:
        """False for an empty cell."""
        return np.array([False, *(bool(test(value)) for value in self.distinct[1:])])[self.codes]

    def holds(self, value: Any) -> Mask:
        return self.where(lambda own: own == value)

    def numbers(self, function: Callable[[Any], float | None]) -> NDArray[np.float64]:
        """NaN for None, and for an empty cell."""
        return np.array([None, *map(function, self.distinct[1:])], float)[self.codes]

    def or_else(self, other: "Column", rows: Mask) -> "Column":
        """With the cells of the `other` in these rows."""
        codes = np.where(rows, other.codes + len(self.distinct), self.codes)
        return Column([*self.distinct, *other.distinct], codes).map(lambda value: value)

    def paired(self, other: "Column") -> "Column":
        """The cells of both, as pairs."""
        width = len(other.distinct)
        joint, codes = np.unique(
            self.codes.astype(np.int64) * width + other.codes, return_inverse=True
        )
        pairs = [(self.distinct[n // width], other.distinct[n % width]) for n in joint.tolist()]
        return Column([None, *pairs], codes.astype(np.int32) + 1)


def _key(value: Any) -> Any:
    if type(value) in _LOOKALIKES:
        return value, type(value), getattr(value, "unit", "")
    return value


@lru_cache(maxsize=8)
def _zeros(rows: int) -> NDArray[np.int32]:
    """Read-only, so all empty columns of a table can share them."""
    return np.broadcast_to(np.int32(0), rows)
