"""`binwa completion`: a script for a shell, made from the commands' own parsers."""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Iterator
from shlex import quote

from binwa._cli import console
from binwa._cli.commands import COMMANDS, parser_of
from binwa._model.functions import PARENT_FUNCTIONS, SUMS
from binwa.catalog._texts import TEMPLATES

_FILES = ("FILE", "SPEC", "LOG", "ANSWER")
# These options take more than can be listed, so their parsers have no `choices`.
_OFFERS = {"parent": PARENT_FUNCTIONS, "child": (*SUMS, "min", "max"), "name": tuple(TEMPLATES)}

_BASH = """\
# Add to ~/.bashrc: eval "$(binwa completion bash)"
_binwa() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD-1]}} words= flags=
  COMPREPLY=()
  if [ "$COMP_CWORD" -eq 1 ]; then
    words={commands}
  else
    case ${{COMP_WORDS[1]}} in
{cases}
    esac
    case $current in -*) words=$flags ;; esac
  fi
  [ -z "$words" ] || COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _binwa binwa
"""

_ZSH = """\
#compdef binwa
# Add to ~/.zshrc, after compinit: eval "$(binwa completion zsh)"
_binwa() {{
  local -a known=(
{commands}
  )
  if (( CURRENT == 2 )); then
    _describe command known
    return
  fi
  shift words
  (( CURRENT-- ))
  case $words[1] in
{cases}
  esac
}}
if [[ $funcstack[1] == _binwa ]]; then _binwa "$@"; else compdef _binwa binwa; fi
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=["bash", "zsh", "fish"], help="the shell to write for")


def run(args: Namespace) -> int:
    console.write({"bash": _bash, "zsh": _zsh, "fish": _fish}[args.shell]())
    return console.ANSWERED


def _bash() -> str:
    cases = []
    for name in COMMANDS:
        actions = list(parser_of(name).actions())
        flags = [flag for action in actions for flag in action.option_strings]
        first = [
            word for action in actions if not action.option_strings for word in _offers(action)
        ]
        cases += [f"      {name})", f"        flags={_joined(flags)} words={_joined(first)}"]
        cases.append("        case $previous in")
        cases += [
            f"          {'|'.join(action.option_strings)}) words={_joined(_offers(action))} ;;"
            for action in actions
            if action.option_strings and _offers(action)
        ]
        cases.append("        esac ;;")
    commands = _joined([*COMMANDS, "--help", "--version"])
    return _BASH.format(commands=commands, cases="\n".join(cases))


def _zsh() -> str:
    commands = [f"    {quote(f'{name}:{summary}')}" for name, (_, summary, _) in COMMANDS.items()]
    cases = []
    for name in COMMANDS:
        specs = [quote(spec) for action in parser_of(name).actions() for spec in _zsh_specs(action)]
        cases.append(" \\\n      ".join([f"    {name}) _arguments -S", *specs]) + " ;;")
    return _ZSH.format(commands="\n".join(commands), cases="\n".join(cases))


def _zsh_specs(action: Action) -> Iterator[str]:
    source = "_files" if action.metavar in _FILES else " "
    if _offers(action):
        source = f"({' '.join(_offers(action))})"
    value = "" if action.nargs == 0 else f":{action.dest}:{source}"
    if not action.option_strings:
        yield value
    summary = (action.help or "").translate({ord(c): "\\" + c for c in "\\[]:"})
    for flag in action.option_strings:
        yield f"{'*' if isinstance(action.default, list) else ''}{flag}[{summary}]{value}"


def _fish() -> str:
    lines = ["# Save as ~/.config/fish/completions/binwa.fish"]
    for name, (_, summary, _) in COMMANDS.items():
        lines.append(f"complete -c binwa -n __fish_use_subcommand -f -a {name} -d {quote(summary)}")
        start = f"complete -c binwa -n '__fish_seen_subcommand_from {name}'"
        lines += [
            " ".join([start, *_fish_options(action)])
            for action in parser_of(name).actions()
            if action.option_strings or _offers(action)
        ]
    return "\n".join(lines)


def _fish_options(action: Action) -> Iterator[str]:
    for flag in action.option_strings:
        yield f"-l {flag[2:]}" if flag.startswith("--") else f"-s {flag[1:]}"
    if not action.option_strings:
        yield "-f"
    elif action.nargs != 0:
        yield "-r" if action.metavar in _FILES else "-x"
    if _offers(action):
        yield f"-a {_joined(_offers(action))}"
    yield f"-d {quote(action.help or '')}"


def _offers(action: Action) -> list[str]:
    return [str(choice) for choice in action.choices or _OFFERS.get(action.dest, ())]


def _joined(words: list[str]) -> str:
    return quote(" ".join(words))
