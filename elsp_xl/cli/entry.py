"""Runs the command that the arguments name, and turns each way of ending into an exit status."""

import json
from collections.abc import Sequence

from elsp_xl.cli.arguments import parse_arguments
from elsp_xl.cli.commands import COMMANDS
from elsp_xl.cli.failures import FAILED, INTERRUPTED, error_document, exit_status
from elsp_xl.cli.opening import following_inputs
from elsp_xl.cli.streams import prepare_streams
from elsp_xl.cli.terminal import tell
from elsp_xl.language.messages import tr
from elsp_xl.model.errors import ElspError
from elsp_xl.workbook.collecting import collect_seldom


def main(arguments: Sequence[str] | None = None) -> int:
    collect_seldom()
    prepare_streams()
    options = parse_arguments(arguments)
    with following_inputs(options.language) as open_file:
        try:
            return COMMANDS[options.command].run(options, open_file)
        except ElspError as error:
            tell(str(error))
            if options.json:
                print(json.dumps(error_document(error), indent=2))
            return exit_status(error)
        except KeyboardInterrupt:
            tell(tr("Interrupted."))
            return INTERRUPTED
        except BrokenPipeError:
            return FAILED
