"""An argument parser with this command's habits."""

import argparse
import re
import sys
from collections.abc import Iterator
from typing import Any, NoReturn

from binwa._cli import console
from binwa._model.errors import InputError, suggestion


class Parser(argparse.ArgumentParser):
    """The parser of one command. It raises `InputError`, and takes no abbreviated options."""

    def __init__(self, name: str, summary: str, example: str) -> None:
        super().__init__(
            prog=f"binwa {name}",
            description=f"binwa {name}: {summary}",
            epilog=f"example:\n  binwa {name} {example}",
            formatter_class=_Formatter,
            allow_abbrev=False,
        )
        # A word such as -1^3(0) is no option. This is what argparse itself does from Python 3.14.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def actions(self) -> Iterator[argparse.Action]:
        return iter(self._actions)

    def parse_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, extra = self.parse_known_args(args, namespace)
        if extra:
            self._refuse(extra[0])
        return parsed

    def _refuse(self, argument: str) -> NoReturn:
        if argument.startswith("--") and argument != "--":
            option = argument.partition("=")[0]
            flags = [flag for action in self.actions() for flag in action.option_strings]
            self.error(f"there is no option {option}", suggestion(option, flags))
        self.error(
            f"unexpected argument '{argument}'",
            "put quotes around a word, a threshold or a file name that holds spaces",
        )

    def error(self, message: str, hint: str | None = None) -> NoReturn:
        raise InputError(message, hint=hint or f"'{self.prog} --help' lists the arguments")


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        # Left to find the width itself, argparse imports shutil on every run.
        width = min(console.columns(sys.stdout), 100) - 2
        super().__init__(prog, max_help_position=26, width=width)
