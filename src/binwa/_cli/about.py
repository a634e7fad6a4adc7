"""`binwa --help` and `binwa --version`."""

from binwa import __version__
from binwa._cli.commands import GROUPS

_OVERVIEW = """\
usage: binwa COMMAND [ARGUMENTS]

Exact best and worst values of bidirectional nested weighted automata, with witnesses.

{groups}

'binwa COMMAND --help' gives a command's options, and 'binwa --version' the version.
A file named - is standard input.
Exit status: 0 answered or holds, 1 fails, 2 bad input, 3 not decided, 4 a fault in binwa.
"""


def overview() -> str:
    groups = []
    for heading, commands in GROUPS.items():
        lines = [f"{heading}:"]
        for name, _, summary, example in commands:
            lines += [f"  {name:<12}{summary}", f"  {'':<12}  binwa {name} {example}"]
        groups.append("\n".join(lines))
    return _OVERVIEW.format(groups="\n\n".join(groups))


def version() -> str:
    from binwa._kernels.loading import is_compiled

    return f"binwa {__version__} ({'compiled' if is_compiled() else 'uncompiled'} core)"
