"""Values as NumPy and pandas hand them over, in the plain forms that the model keeps."""

from contextlib import suppress
from datetime import date, datetime, time
from numbers import Real
from typing import Any

import numpy as np

from elsp_xl.model.names import name_of


def is_missing(value: Any) -> bool:
    """None, NaN, NaT or pandas' NA, which refuses to be true or false."""
    try:
        return value is None or (np.ndim(value) == 0 and bool(value != value))
    except TypeError:
        return True
    except ValueError:  # a ragged list
        return False


def as_code(value: Any) -> Any:
    """A whole number as a name."""
    is_whole = isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0
    return name_of(value) if is_whole else value


def as_datetime(value: Any) -> Any:
    """What is no date is left as it is, to be refused."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[s]").item()
    if isinstance(value, str):
        with suppress(ValueError):
            return datetime.fromisoformat(value)
    return datetime.combine(value, time()) if type(value) is date else value


def as_date(value: Any) -> Any:
    moment = as_datetime(value)
    return moment.date() if isinstance(moment, datetime) and not is_missing(moment) else value


def in_order_of(names: tuple[str, ...], matrix: Any) -> Any:
    """The rows of a matrix. A DataFrame's labels count, unless they are 0, 1, 2 and so on."""
    if not hasattr(matrix, "columns"):
        return matrix
    places = []
    for axis in matrix.index, matrix.columns:
        labels = [as_code(label) for label in axis]
        if set(names) <= set(labels):
            places.append([labels.index(name) for name in names])
        else:
            places.append(list(range(len(labels))) if list(axis) == [*range(len(axis))] else [])
    return matrix.to_numpy()[np.ix_(*(np.array(one, int) for one in places))]
