"""One input file, from reading it to saving its solved copy."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from elsp_xl.model.errors import InputError
from elsp_xl.model.plan import Plan
from elsp_xl.operation.run_list import has_dates, run_list
from elsp_xl.reading.files import is_json, read_file
from elsp_xl.reading.json_problem import parse_json
from elsp_xl.search.tradeoff import Tradeoff
from elsp_xl.workbook.file.saving import is_among, save, save_run_list

Result = Plan | Tradeoff


def as_document(result: Result) -> dict[str, Any]:
    if isinstance(result, Plan) and has_dates(result):
        return result.to_dict() | {"run_list": run_list(result).to_dict()}
    return result.to_dict()


class Job:
    """Whatever is wrong with the input or the output's name is raised here, before any search."""

    def __init__(self, path: Path, out: Path | None, inputs: Sequence[Path], writes: bool) -> None:
        self._inputs, data = inputs, read_file(path)
        self._source = self._reading = None
        if is_json(path):
            self.problem = parse_json(data)
        else:
            from elsp_xl.workbook.file.source import SourceWorkbook

            self._source = SourceWorkbook(data)
            self._reading = self._source.read()
            self.problem = self._reading.problem
        self.target = self._target(path, out) if writes else None

    def write(self, result: Result) -> list[str]:
        """Save the result, and return what the user should be told of it."""
        if self.target is None:
            return []
        if is_json(self.target):
            return self._save(json.dumps(as_document(result), indent=2).encode(), self.target)
        data, warnings = self._solved_copy(result, self.target)
        messages = warnings + self._save(data, self.target)
        if isinstance(result, Plan) and has_dates(result):
            messages.append(f"Wrote {save_run_list(run_list(result), self.target, self._inputs)}")
        return messages

    def _target(self, path: Path, out: Path | None) -> Path:
        has_macros = self._source is not None and self._source.package.has_macros()
        suffix = path.suffix if path.suffix.lower() in (".xlsx", ".xlsm") else ".xlsx"
        name = f"{path.stem}-solved{suffix}"
        if out is None:
            return path.with_name(name)
        if is_among(out, self._inputs):
            raise InputError(
                f"--out {out} is an input, which is never changed; choose another name."
            )
        if out.is_dir() or not out.suffix:
            return out / name
        if out.suffix.lower() not in (".xlsx", ".xlsm", ".json"):
            raise InputError(f"--out {out} must be a folder, or end in .xlsx, .xlsm or .json.")
        if out.suffix.lower() == ".xlsm" and self._source and not has_macros:
            raise InputError(f"the input has no macros, so --out {out} must end in .xlsx.")
        return out

    def _solved_copy(self, result: Result, target: Path) -> tuple[bytes, list[str]]:
        from elsp_xl.report.pages import plan_pages, tradeoff_pages
        from elsp_xl.report.status import plan_status, status_cell
        from elsp_xl.workbook.file.new import new_workbook, wants_macros
        from elsp_xl.workbook.file.solved_copy import SolvedCopy
        from elsp_xl.workbook.file.source import SourceWorkbook

        macros = wants_macros(target)
        source = self._source or SourceWorkbook(new_workbook(self.problem, macros))
        reading, copy = self._reading or source.read(), SolvedCopy(source, macros)
        if isinstance(result, Plan):
            copy.write(plan_pages(result, reading))
            copy.set_status(status_cell(reading.grids), plan_status(result))
        else:
            copy.write(tradeoff_pages(result, reading))
        return copy.to_bytes(), [f"Warning: {warning}" for warning in copy.warnings]

    def _save(self, data: bytes, path: Path) -> list[str]:
        verb = "Replaced" if path.exists() else "Wrote"
        saved = save(data, path, self._inputs)
        if saved == path:
            return [f"{verb} {saved}"]
        why = (
            "belongs to another file of this run"
            if is_among(path, self._inputs)
            else "is open in another program"
        )
        return [f"{path} {why}, so the result was saved under another name.", f"Wrote {saved}"]
