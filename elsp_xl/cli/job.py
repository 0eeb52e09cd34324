"""One input file, from reading it to saving its solved copy."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from elsp_xl.model.errors import InputError
from elsp_xl.model.names import name_of
from elsp_xl.reading.files import is_json, read_file
from elsp_xl.reading.json_problem import parse_json
from elsp_xl.report.last_wheel import last_sequence
from elsp_xl.report.outcome import Outcome
from elsp_xl.report.status import status_cell
from elsp_xl.workbook.file.saving import is_among, save, save_run_list


class Job:
    """Whatever is wrong with the input or the output's name is raised here, before any search."""

    def __init__(self, path: Path, out: Path | None, inputs: Sequence[Path], writes: bool) -> None:
        self._path, self._inputs, self._data = path, inputs, read_file(path)
        self._source = self._reading = None
        if is_json(path):
            self.problem = parse_json(self._data)
        else:
            from elsp_xl.workbook.file.source import SourceWorkbook

            self._source = SourceWorkbook(self._data)
            self._reading = self._source.read()
            self.problem = self._reading.problem
        self.target = self._target(path, out) if writes else None

    def last_sequence(self) -> list[str] | None:
        source = self._source
        if source is None or self._reading is None:
            return None
        return last_sequence(self._reading.grids, lambda name: source.saved_values([name])[name])

    def write(self, outcome: Outcome) -> list[str]:
        """Save the result, and return what the user should be told of it."""
        if self.target is None:
            return []
        if is_json(self.target):
            return self._save(json.dumps(outcome.document(), indent=2).encode(), self.target)
        data, warnings = self._solved_copy(outcome, self.target)
        messages = warnings + self._save(data, self.target)
        if outcome.run_list:
            messages.append(f"Wrote {save_run_list(outcome.run_list, self.target, self._inputs)}")
        return messages

    def write_safety_stocks(self, stocks: Mapping[str, float]) -> list[str]:
        """Save a copy of the input with these safety stocks, beside the result or the input."""
        if not stocks:
            return ["There is no safety stock to change, so no copy of the input was written."]
        path = self._path
        target = (self.target or path).with_name(f"{path.stem}-safety{path.suffix}")
        if self._source is None or self._reading is None:
            return self._save(_json_with_safety_stocks(self._data, stocks), target)
        from elsp_xl.reading.edits import product_edits  # type: ignore[attr-defined, unused-ignore]
        from elsp_xl.workbook.file.solved_copy import SolvedCopy

        copy = SolvedCopy(self._source, self._source.package.has_macros())
        copy.set_cells(product_edits(self._reading, "safety_stock", stocks))
        return [*_warnings(copy.warnings), *self._save(copy.to_bytes(), target)]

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

    def _solved_copy(self, outcome: Outcome, target: Path) -> tuple[bytes, list[str]]:
        from elsp_xl.workbook.file.new import new_workbook, wants_macros
        from elsp_xl.workbook.file.solved_copy import SolvedCopy
        from elsp_xl.workbook.file.source import SourceWorkbook

        macros = wants_macros(target)
        source = self._source or SourceWorkbook(new_workbook(self.problem, macros))
        reading, copy = self._reading or source.read(), SolvedCopy(source, macros)
        copy.write(outcome.pages(reading))
        if outcome.status:
            copy.set_status(status_cell(reading.grids), outcome.status)
        return copy.to_bytes(), _warnings(copy.warnings)

    def _save(self, data: bytes, path: Path) -> list[str]:
        existed = path.exists()
        saved = save(data, path, self._inputs)
        if saved == path:
            return [f"Replaced {saved}" if existed else f"Wrote {saved}"]
        why = f"{path} is open in another program, so the result was saved under another name."
        if is_among(path, self._inputs):
            why = f"{path} belongs to another file of this run, so the result has another name."
        return [why, f"Wrote {saved}"]


def _warnings(texts: Sequence[str]) -> list[str]:
    return [f"Warning: {text}" for text in texts]


def _json_with_safety_stocks(data: bytes, stocks: Mapping[str, float]) -> bytes:
    """The document is edited as it stands, so that products with no demand stay in it."""
    document = json.loads(data)
    for product in document["products"]:
        if (name := name_of(product.get("name"))) in stocks:
            product["safety_stock"] = stocks[name]
    return json.dumps(document, indent=2).encode()
