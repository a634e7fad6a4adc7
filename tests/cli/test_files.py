"""The commands that write specs, systems and pictures."""

import binwa
from binwa._kernels.loading import is_compiled


def test_a_new_spec_can_be_piped_into_a_question(run):
    assert "average-response-time" in run("new").out
    text = run("new average-response-time").out
    assert run("eval - '(request request grant)' --json", text).json["value"] == "3/2"


def test_convert_takes_specs_and_systems(run):
    assert run("convert art.nwa").out == binwa.dumps(binwa.load("art.nwa"))
    assert run("convert server.nwa --to hoa").out.startswith("HOA: v1")
    assert "parent sup\n" in run("convert art.nwa --parent sup").out


def test_the_name_of_the_output_picks_the_format(run, tmp_path):
    for line, start in [
        ("convert server.nwa -o out.hoa", "HOA"),
        ("draw art.nwa -o out.mmd", "flowchart"),
        ("draw art.nwa -o out.gv", "digraph"),
        ("draw --format mermaid art.nwa -o out.txt", "flowchart"),
        ("explain art.nwa '(r g)' -o out.svg", "<svg"),
        ("explain art.nwa '(r g)' -o out.txt", "The value is 1."),
    ]:
        done = run(line)
        assert (done.status, done.out) == (0, "")
        assert (tmp_path / line.split()[-1]).read_text().startswith(start)


def test_a_flattened_spec_gives_the_same_value(run):
    flat = run("flatten battery.nwa").out
    assert not binwa.parse(flat).children
    values = [
        run(f"eval {spec} '(1 1 -1)' --json", flat).json["value"] for spec in ("-", "battery.nwa")
    ]
    assert values == ["14/3", "14/3"]


def test_info_prints_what_the_api_returns(run):
    assert run("info art.nwa").out == f"{binwa.info(binwa.load('art.nwa'))}\n"
    assert run("info art.nwa --json").json["format_version"] == 1


def test_random_is_seeded(run):
    text = run("random --seed 7 --parent sup --direction backward --with-system").out
    spec = binwa.random_spec(7, parent="sup", directions="backward", system=True)
    assert text == f"# A random spec, from the seed 7.\n{binwa.dumps(spec)}"


def test_random_without_a_seed_names_the_one_it_took(run):
    text = run("random").out
    assert run(f"random --seed {text.splitlines()[0].split()[-1].rstrip('.')}").out == text


def test_the_version_says_which_core_runs(run):
    core = "compiled" if is_compiled() else "uncompiled"
    assert run("--version").out == f"binwa {binwa.__version__} ({core} core)\n"
