"""COM's VARIANTs as VBA makes and reads them, which pywin32 would tidy up."""

import ctypes as c
from datetime import datetime
from decimal import Decimal

ole = c.WinDLL("oleaut32")
ole.SysAllocString.restype = ole.SafeArrayCreate.restype = c.c_void_p

LONG, DOUBLE, CURRENCY, DATE, STRING, OBJECT, ERROR, BOOLEAN, VARIANT = 3, 5, 6, 7, 8, 9, 10, 11, 12
ARRAY, BY_REFERENCE = 0x2000 | VARIANT, 0x4000 | VARIANT


class Variant(c.Structure):
    _fields_ = [("vt", c.c_ushort), ("_", c.c_ushort * 3), ("data", c.c_int64), ("__", c.c_int64)]

    def real(self):
        return c.c_double.from_buffer(self, 8)


def variant(value):
    """As VBA would send it: a list is Array(...), a tuple of rows is a 1-based Range.Value."""
    v = Variant()
    if isinstance(value, list | tuple):
        flat = isinstance(value, list)
        bounds = [len(value), 0] if flat else [len(value), 1, len(value[0]), 1]
        array = ole.SafeArrayCreate(VARIANT, len(bounds) // 2, (c.c_long * len(bounds))(*bounds))
        cells = (
            [((i,), x) for i, x in enumerate(value)]
            if flat
            else [((i, j), x) for i, row in enumerate(value, 1) for j, x in enumerate(row, 1)]
        )
        for at, x in cells:
            x = variant(x)
            assert not ole.SafeArrayPutElement(c.c_void_p(array), (c.c_long * 2)(*at), c.byref(x))
            ole.VariantClear(c.byref(x))
        v.vt, v.data = ARRAY, array
    elif isinstance(value, str):
        v.vt, v.data = STRING, ole.SysAllocString(value)
    elif isinstance(value, bool):
        v.vt, v.data = BOOLEAN, -value
    elif isinstance(value, int):
        v.vt, v.data = ERROR, value
    elif isinstance(value, Decimal):
        v.vt, v.data = CURRENCY, int(value * 10000)
    elif isinstance(value, datetime):
        days = (value.replace(tzinfo=None) - datetime(1899, 12, 30)).total_seconds() / 86400
        v.vt, v.real().value = DATE, days
    elif value is not None:
        v.vt, v.real().value = DOUBLE, value
    return v


def plain(v):
    if v.vt == ARRAY:
        array, ranges = c.c_void_p(v.data), []
        for dimension in range(1, ole.SafeArrayGetDim(array) + 1):
            low, high = c.c_long(), c.c_long()
            ole.SafeArrayGetLBound(array, dimension, c.byref(low))
            ole.SafeArrayGetUBound(array, dimension, c.byref(high))
            ranges.append(range(low.value, high.value + 1))

        def part(*at):
            if len(at) < len(ranges):
                return [part(*at, i) for i in ranges[len(at)]]
            ole.SafeArrayGetElement(array, (c.c_long * len(at))(*at), c.byref(x := Variant()))
            return plain(x)

        return part()
    if v.vt == STRING:
        return c.wstring_at(v.data) if v.data else ""
    return {0: None, 1: None, LONG: c.c_long(v.data).value, DOUBLE: v.real().value}[v.vt]


def invoke(dispatch, name, *arguments):
    """IDispatch's GetIDsOfNames and Invoke, which are fifth and sixth in its table."""
    table = c.cast(c.c_void_p.from_address(dispatch).value, c.POINTER(c.c_void_p))
    p, number, null = c.c_void_p, c.c_long(), (c.c_byte * 16)()
    c.WINFUNCTYPE(c.HRESULT, p, p, p, c.c_uint, c.c_uint, p)(table[5])(
        dispatch, null, c.byref(c.c_wchar_p(name)), 1, 0, c.byref(number)
    )
    values = (Variant * len(arguments))(*reversed(arguments))
    parameters = (c.c_int64 * 3)(c.addressof(values), 0, len(arguments))
    result, error = Variant(), (c.c_int64 * 8)()
    status = c.WINFUNCTYPE(c.c_long, p, c.c_long, p, c.c_uint, c.c_ushort, p, p, p, p)(table[6])(
        dispatch, number, null, 0, 3, parameters, c.byref(result), error, None
    )
    if status:
        raise OSError(f"{status & 0xFFFFFFFF:#x} {c.wstring_at(error[2]) if error[2] else ''}")
    return plain(result)
