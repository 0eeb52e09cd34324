"""The `elsp-xl` command: arguments in, printing out."""

from elsp_xl.cli.commands import main

__all__ = ["main"]
