"""Puts today's modules into a workbook's VBA project, beside the user's own."""

import hashlib
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from pyopenvba import ExcelFile, VBAModuleKind

from elsp_xl.model.errors import InputError
from xlsm_template.vba_project import shared_modules, workbook_module

# Of the modules of earlier releases. When a module changes, add the one that was released.
_RELEASED = {"36d38fdb4c22", "fc5b89144f2a", "d250b9738916"}
_OPEN = re.compile(r"^(?:Private |Public )?Sub Workbook_Open\(\).*\n", re.MULTILINE | re.IGNORECASE)
_PUBLIC = re.compile(r"^(?:Public )?(?:Sub|Function) (\w+)", re.MULTILINE)
_DESCRIBE = "ElspDescribeFunctions"


def upgrade_vba(data: bytes, workbook_name: str) -> tuple[bytes, list[str]]:
    """`workbook_name` is its name in VBA, which follows Excel's language. Returns warnings too."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "draft.xlsm")
        path.write_bytes(data)
        with ExcelFile(path) as book:
            warnings = _what_stands_in_the_way(book)
            warnings += _replace_modules(book)
            _describe_on_opening(book, workbook_name)
            book.save(allow_invalidate_signature=True)
        return path.read_bytes(), warnings


def fingerprint(source: str) -> str:
    """Excel's editor changes the case of names, the spacing and the header."""
    return hashlib.sha256("".join("".join(_code(source)).lower().split()).encode()).hexdigest()[:12]


def _code(source: str) -> list[str]:
    return [line for line in source.splitlines() if not line.startswith("Attribute ")]


def _what_stands_in_the_way(book: ExcelFile) -> list[str]:
    if not book.has_vba_project():
        book.add_vba_project()
        return []
    protection = book.vba_project().protection
    if protection and protection.has_password:
        raise InputError(
            "the workbook's macros have a password; remove it in the Visual Basic editor, under "
            "Tools > VBAProject Properties > Protection, and upgrade again."
        )
    signed = "The macros' digital signature cannot be kept; sign the copy again."
    return [signed] * book.vba_signature().present


def _replace_modules(book: ExcelFile) -> list[str]:
    project, warnings, ours = book.vba_project(), [], shared_modules()
    existing = {name.lower(): (name, source) for name, source in book.vba_modules().items()}
    for name, (source, kind) in ours.items():
        if name.lower() not in existing:
            project.add_module(name, source, kind=kind)
            continue
        spelt, old = existing.pop(name.lower())
        if kind is not VBAModuleKind.standard:  # a common class, which others may rely on
            continue
        if (mark := fingerprint(old)) not in _RELEASED | {fingerprint(source)}:
            backup = f"{name}_old_{mark[:4]}"
            project.add_module(backup, "".join(f"' {line}\r\n" for line in _code(old)))
            warnings.append(
                f"The VBA module {spelt} differed from ours and is replaced. Its old text is in "
                f"{backup}, as comments; move any code of yours to a module of your own."
            )
        book.set_module(spelt, source)
    taken = {n.lower() for source, kind in ours.values() for n in _public_names(source, kind)}
    for spelt, source in existing.values():
        warnings += [
            f"Your VBA module {spelt} has a procedure {name}, and so have ours; rename yours, or "
            "Excel will call the name ambiguous."
            for name in _public_names(source, project.get_module(spelt).kind)
            if name.lower() in taken
        ]
    return warnings


def _public_names(source: str, kind: VBAModuleKind) -> list[str]:
    return _PUBLIC.findall(source) if kind is VBAModuleKind.standard else []


def _describe_on_opening(book: ExcelFile, workbook_name: str) -> None:
    if workbook_name not in book.module_names():
        return  # the functions work without their descriptions
    source = book.get_module(workbook_name)
    if _DESCRIBE.lower() in source.lower():
        return
    source, opens = _OPEN.subn(rf"\g<0>    {_DESCRIBE}\r\n", source)
    own = workbook_module()
    book.set_module(workbook_name, source if opens else source + own[own.index("\r\nPrivate") :])
