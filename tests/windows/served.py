"""Serves the stand-in for Excel's objects over real COM.

Let it refuse no write: with no type library, xlwings takes that for a busy Excel, for ever.
"""

import inspect

import pythoncom
import winerror
from win32com.server import exception, util

from tests.support import com_excel

# Real Excel has a type library, from which pywin32 learns the names of arguments. We have none, so
# this (the only change to the called Python) sends named arguments as "name:=", value.
NAMED_ARGUMENTS = """
import win32com.client.dynamic as d
def _make_method_(self, name):
    def call(self, *args, **named):
        args += tuple(x for k, v in named.items() for x in (k + ":=", v))
        number = self._oleobj_.GetIDsOfNames(0, name)
        return self._get_good_object_(self._oleobj_.Invoke(number, 0, 1, 1, *args))
    return call.__get__(self)
d.CDispatch._make_method_ = _make_method_
"""


_NAMES = [None]
_EXCELS_ERROR = -2146827284


class Served:
    """IDispatch for any object of the stand-in."""

    def __init__(self, target):
        self.target = target

    def _QueryInterface_(self, iid):
        return 0

    def _GetTypeInfoCount_(self):
        return 0

    def _GetTypeInfo_(self, *_):
        raise exception.COMException(scode=winerror.E_NOTIMPL)

    def _GetIDsOfNames_(self, names, lcid):
        if names[0] not in _NAMES:
            _NAMES.append(names[0])
        return (_NAMES.index(names[0]),)

    def _Invoke_(self, number, lcid, flags, args):
        return winerror.S_OK, -1, self.answer(number, flags, [taken(a) for a in args])

    def answer(self, number, flags, args):
        try:
            if number == pythoncom.DISPID_NEWENUM:
                return util.NewEnum(
                    [served(x) for x in self.target], iid=pythoncom.IID_IEnumVARIANT
                )
            if flags & pythoncom.DISPATCH_PROPERTYPUT:
                return setattr(self.target, _NAMES[number], args[0])
            member = getattr(self.target, _NAMES[number]) if number else self.target
            if number and not inspect.isroutine(member):
                return served(member)
            if flags & pythoncom.DISPATCH_METHOD:
                cut = next((i for i, a in enumerate(args) if str(a).endswith(":=")), len(args))
                named = {k[:-2]: v for k, v in zip(args[cut::2], args[cut + 1 :: 2], strict=True)}
                return served(member(*args[:cut], **named))
        except Exception as error:
            raise exception.COMException(desc=repr(error), scode=_EXCELS_ERROR) from None
        raise exception.COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)


class Collection(com_excel.Strict):
    def __iter__(self):
        return iter(self.items)


def served(value):
    if isinstance(value, list):
        return served(Collection(items=value))
    if isinstance(value, tuple):
        return list(value)  # a tuple would mean "result and out-arguments"
    if isinstance(value, com_excel.Strict | com_excel.Looks) or inspect.isroutine(value):
        return pythoncom.WrapObject(Served(value), pythoncom.IID_IDispatch, pythoncom.IID_IDispatch)
    return value


def taken(value):
    is_object = isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch])
    return pythoncom.UnwrapObject(value).target if is_object else value


def address(interface):
    return int(repr(interface).rpartition("0x")[2].rstrip(">"), 16)
