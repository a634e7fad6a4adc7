"""The completion scripts, as the shells themselves run them."""

import shutil
import subprocess

import pytest

from binwa._cli.commands import COMMANDS

OFFERS = [
    ("binwa ", set(COMMANDS)),
    ("binwa ex", {"explain"}),
    ("binwa check spec.nwa --ex", {"--exists", "--explain"}),
    ("binwa min --parent lims", {"limsup", "limsupavg"}),
    ("binwa convert spec.nwa --to ", {"nwa", "quak", "hoa"}),
    ("binwa new data", {"data-consistency"}),
]


def in_shell(shell, script, folder):
    if shutil.which(shell) is None:
        pytest.skip(f"needs {shell}")
    (folder / "script").write_text(script)
    environment = {"HOME": str(folder), "PATH": "/usr/bin:/bin"}
    command = [shutil.which(shell), "script"]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.stderr == ""
    return done.stdout.splitlines()


@pytest.mark.parametrize(("line", "offers"), OFFERS)
def test_bash(run, tmp_path, line, offers):
    words = " ".join(f"'{word}'" for word in line.split(" "))
    ask = f"COMP_WORDS=({words}); COMP_CWORD={line.count(' ')}; _binwa; "
    ask += 'printf "%s\\n" ${COMPREPLY[@]}'
    got = in_shell("bash", run("completion bash").out + ask, tmp_path)
    assert set(got) - {"--help", "--version"} == offers


@pytest.mark.parametrize(("line", "offers"), OFFERS[1:])
def test_fish(run, tmp_path, line, offers):
    (tmp_path / ".local/share/fish/generated_completions").mkdir(parents=True)
    got = in_shell("fish", run("completion fish").out + f"complete -C '{line}'", tmp_path)
    assert {offer.partition("\t")[0] for offer in got} == offers


def test_zsh_hands_each_option_to_its_completion_system(run, tmp_path):
    stand_ins = "compdef() { }\n_arguments() { print -rl -- $@ }\n"
    ask = "words=(binwa min --s); CURRENT=3; _binwa"
    got = in_shell("zsh", stand_ins + run("completion zsh").out + ask, tmp_path)
    assert ":spec:_files" in got
    assert any(spec.startswith("*--system[") and spec.endswith(":_files") for spec in got)
