"""Runs the command that the arguments name."""

import json
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from elsp_xl.cli.arguments import parse_arguments
from elsp_xl.cli.inspecting import run_inspect
from elsp_xl.cli.keeping import run_keep
from elsp_xl.cli.opening import Opener, following_inputs
from elsp_xl.cli.planning import FAILED, error_document, exit_status, run_planning
from elsp_xl.cli.streams import prepare_streams
from elsp_xl.cli.terminal import tell
from elsp_xl.examples.catalogue import example
from elsp_xl.language.choice import computers_language, speaking, spoken
from elsp_xl.language.messages import tr
from elsp_xl.model.errors import ElspError, InputError
from elsp_xl.workbook.file.saving import numbered, save_new

_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    prepare_streams()
    options = parse_arguments(arguments)
    with (
        speaking(options.language or computers_language()),
        following_inputs(options.language) as open_file,
    ):
        return _run(options, open_file)


def _run(options: Namespace, open_file: Opener) -> int:
    commands: dict[str, Callable[[Namespace], int]] = {
        "demo": _demo,
        "new": partial(_new, open_file),
        "inspect": partial(run_inspect, open_file),
        "keep": partial(run_keep, open_file),
        "upgrade": partial(_upgrade, open_file),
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


def _new(open_file: Opener, options: Namespace) -> int:
    from elsp_xl.workbook.file.from_input import workbook_of
    from elsp_xl.workbook.file.new import new_workbook, wants_macros

    macros = wants_macros(options.file)
    if options.origin:
        found = open_file(options.origin).read()
        made = workbook_of(found, macros)
        data, notes = made.data, [*found.problem.notes, *made.warnings]
    else:
        problem = example(options.example) if options.example else None
        data, notes = new_workbook(problem, macros), list(problem.notes if problem else ())
    for note in notes:
        tell(tr("Note: {note}", note=note))
    save_new(data, options.file)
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


def _upgrade(open_file: Opener, options: Namespace) -> int:
    from elsp_xl.workbook.upgrade.command import upgrade_file

    with suppress(InputError):  # the upgrade says better what is wrong with the file
        open_file(options.file)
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
