"""The runner of examples notices what is wrong, and the updater mends only that."""

import pytest

from tests.docs import running
from tests.docs.pages import matches
from tests.docs.running import run_page
from tests.docs.update import updated

PAGE = """\
```text title="note.txt"
one
```

- In a list:
  ```console
  $ cat note.txt; \\
      false
  {}
  $ echo $?
  1

  $ seq 5
  1
  ...
  ```

```pycon
>>> x = 6
>>> x * 7
{}
>>> int("x")
Traceback (most recent call last):
  ...
ValueError: invalid ...
```

```sh
make never-run
```
"""


def states(text, folder):
    return [result.state for result in run_page(text, folder)]


def test_a_true_page_passes(tmp_path):
    assert states(PAGE.format("one", "42"), tmp_path) == ["passed"] * 7


def test_wrong_outputs_fail(tmp_path):
    assert states(PAGE.format("two", "41"), tmp_path).count("failed") == 2


def test_updating_mends_wrong_outputs_and_keeps_the_rest(tmp_path):
    assert updated(PAGE.format("two\n  three", "41"), tmp_path) == (PAGE.format("one", "42"), [])


@pytest.mark.parametrize("block", ["nwa\nparent nonsense", "python\n1 / 0", "sh\nbinwa nonsense"])
def test_blocks_without_output_can_fail_too(block, tmp_path):
    assert states(f"```{block}\n```\n", tmp_path) == ["failed"]


def test_an_absent_program_skips_just_what_depends_on_it(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_absent", lambda: {"no_such_tool"})
    page = "```console\n$ no_such_tool > a.hoa\n$ cat a.hoa\nHOA\n$ echo 1\n2\n```\n"
    assert states(page, tmp_path) == ["skipped", "skipped", "failed"]


@pytest.mark.parametrize(
    ("expected", "got", "agree"),
    [
        ("a\n...\nb", "a\nb", True),
        ("a\n  ...\nb", "a\nx\ny\nb\n", True),
        ("took ... s", "took 3 s", True),
        ("a", "a\nb", False),
        ("", "noise", False),
        ("a.c", "abc", False),
    ],
)
def test_matching(expected, got, agree):
    assert matches(expected, got) is agree
