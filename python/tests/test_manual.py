"""Runs the manual's Python."""

import doctest
import re
import runpy
import shutil
from pathlib import Path

import pytest
from support import ROOT

import wcdp


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert found
    return found


def test_the_readmes_five_lines(capsys):
    (code,) = blocks("README.md", "python")
    assert len(code.splitlines()) == 5
    exec(code, {})
    assert "95% interval" in capsys.readouterr().out


@pytest.mark.parametrize("page", ["docs/python.md", "docs/entrants.md", "docs/suite.md"])
def test_the_python_pages(page):
    shutil.copytree(ROOT / "examples", "examples", ignore=shutil.ignore_patterns("embedding"))
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    outcome = doctest.DocTestRunner(
        optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    ).run(test)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_worked_example(capsys):
    runpy.run_path(str(ROOT / "examples/patients.py"), run_name="__main__")
    assert capsys.readouterr().out in blocks("docs/python.md", "text")
    assert "rule of thumb" in Path("patients.svg").read_text()


def test_the_manual_has_our_ranking():
    wcdp.benchmark("full").save("ranking.md")
    table = [line for line in Path("ranking.md").read_text().splitlines() if line.startswith("|")]
    assert len(table) > 10
    assert "\n".join(table) in (ROOT / "docs/suite.md").read_text()
