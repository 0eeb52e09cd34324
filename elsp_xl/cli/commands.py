"""Runs the command that the arguments name."""

import json
from argparse import Namespace
from collections.abc import Sequence

from elsp_xl.cli.arguments import parse_arguments
from elsp_xl.cli.inspecting import run_inspect
from elsp_xl.cli.planning import FAILED, error_document, exit_status, run_planning
from elsp_xl.cli.streams import prepare_streams
from elsp_xl.cli.terminal import tell
from elsp_xl.examples.catalogue import example
from elsp_xl.language.choice import computers_language, speaking, spoken
from elsp_xl.language.messages import tr
from elsp_xl.model.errors import ElspError
from elsp_xl.workbook.file.loading import load
from elsp_xl.workbook.file.saving import numbered, save_new

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    options = parse_arguments(arguments)
    with speaking(options.language or computers_language()):
        return _run(options)


def _run(options: Namespace) -> int:
    commands = {
        "demo": _demo,
        "new": _new,
        "inspect": run_inspect,
        "upgrade": _upgrade,
        "setup": _setup,
        "doctor": _doctor,
    }
    try:
        return commands.get(options.command, run_planning)(options)
    except ElspError as error:
        tell(str(error))
        if getattr(options, "json", False):
            print(json.dumps(error_document(error), indent=2))
        return exit_status(error)
    except KeyboardInterrupt:
        tell(tr("Interrupted."))
        return _INTERRUPTED
    except BrokenPipeError:
        return FAILED


def _new(options: Namespace) -> int:
    from elsp_xl.workbook.file.new import new_workbook, wants_macros

    macros = wants_macros(options.file)
    problem = (
        load(options.origin) if options.origin else options.example and example(options.example)
    )
    for note in problem.notes if problem else ():
        tell(tr("Note: {note}", note=note))
    save_new(new_workbook(problem, macros), options.file)
    tell(tr("Wrote {file}. Its Start sheet says what to do next.", file=options.file))
    return 0


def _demo(options: Namespace) -> int:
    from elsp_xl.workbook.file.new import new_workbook

    path = next(
        path
        for path in numbered(options.folder / "paper.xlsm")
        if not path.exists() and not path.with_stem(f"{path.stem}-solved").exists()
    )
    save_new(new_workbook(example("paper"), macros=True), path)
    tell(tr("Wrote {file}", file=path))
    return run_planning(parse_arguments(["solve", "--language", spoken(), "--", str(path)]))


def _upgrade(options: Namespace) -> int:
    from elsp_xl.workbook.upgrade.command import upgrade_file

    for message in upgrade_file(options.file, options.out):
        tell(message)
    return 0


def _setup(_: Namespace) -> int:
    from elsp_xl.excel.setup import set_up

    set_up(print)
    return 0


def _doctor(_: Namespace) -> int:
    from elsp_xl.excel.doctor import Verdict, examine

    healthy = True
    for finding in examine():
        print(finding, flush=True)
        healthy &= finding.verdict is not Verdict.FAILED
    return 0 if healthy else FAILED
