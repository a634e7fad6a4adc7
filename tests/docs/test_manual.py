"""Every example in the manual prints what its page says, and every link leads somewhere."""

import re

import pytest

from tests.docs.pages import ROOT, all_pages
from tests.docs.running import run_page

each_page = pytest.mark.parametrize("page", all_pages(), ids=lambda page: page.name)


@each_page
def test_examples_print_what_the_page_says(page, tmp_path):
    results = list(run_page(page.read_text(encoding="utf-8"), tmp_path))
    name = page.relative_to(ROOT)
    failures = [
        f"{name}:{result.example.line + 1}: {result.example.source.rstrip()}\n"
        f"--- expected\n{result.example.expected.rstrip()}\n--- got\n{result.got.rstrip()}\n"
        for result in results
        if result.state == "failed"
    ]
    if failures:
        advice = f"If the new output is right: python -m tests.docs.update {name}"
        pytest.fail("\n".join([*failures, advice]), pytrace=False)
    if skipped := sum(result.state == "skipped" for result in results):
        pytest.skip(f"{skipped} of {len(results)} examples need something absent; the rest passed")


@each_page
def test_links_lead_to_files(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_links_to_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    pages = [page.relative_to(ROOT).as_posix() for page in all_pages()[1:]]
    assert [page for page in pages if f"]({page})" not in readme] == []
