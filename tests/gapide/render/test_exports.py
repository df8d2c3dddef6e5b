"""Each export is given to the program that it is for, if that is installed."""

import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

ODD = r"""s(f('a b', "q", '\\')) --> 'x_#$%&{}~^', ['(', ')', '<&>', '"', 'é猫', '\\', '[,=]'].
'x_#$%&{}~^' --> []."""
ODD_SENTENCE = r"""['(', ')', '<&>', '"', 'é猫', '\\', '[,=]']"""
MOVED = ("relatives", "the fox that the owl saw ran")
every_sample = pytest.mark.parametrize(
    "sample",
    [("g.gg", ODD_SENTENCE), MOVED, ("dislocation", "b a c"), ("slash", "the man who she loved died")],
)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def export(run, sample, style):
    code, out, _ = run("parse", *sample, "--format", style, grammar=ODD)
    assert code == 0
    return out


def output_of(*command, given=None):
    done = subprocess.run(command, input=given, capture_output=True, timeout=300)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")[-2000:]
    return done.stdout.decode(errors="replace")


def labels(svg):
    return [each.text for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_svg_is_well_formed_and_shows_movement(run):
    assert {"'<&>'", "<&>"} & set(labels(export(run, ("g.gg", ODD_SENTENCE), "svg")))
    assert "stroke-dasharray" in export(run, MOVED, "svg")


@needs("dot")
@every_sample
def test_dot_renders_the_labels_of_the_svg(run, sample):
    drawn = output_of("dot", "-Tsvg", given=export(run, sample, "dot").encode())
    assert set(labels(drawn)) >= set(labels(export(run, sample, "svg")))


@needs("pdflatex")
@every_sample
def test_latex_compiles(run, sample):
    if subprocess.run(["kpsewhich", "forest.sty", "standalone.cls"], capture_output=True).returncode:
        pytest.skip("forest or standalone is not installed")
    Path("tree.tex").write_text(export(run, sample, "latex"), "utf-8")
    assert "Output written" in output_of("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tree.tex")


@every_sample
def test_nltk_reads_the_brackets(run, sample):
    nltk = pytest.importorskip("nltk")
    tree = nltk.Tree.fromstring(export(run, sample, "brackets").splitlines()[0])
    words = [each for each in tree.leaves() if each != "*"]
    assert len(words) == 7 if sample[0] == "g.gg" else sorted(set(words)) == sorted(set(sample[1].split()))


def test_an_export_never_overwrites_the_grammar(run):
    code, _, err = run("parse", "g.gg", "a", "--format", "svg", "-o", "g.gg", grammar="s --> [a].")
    assert code == 2 and "the grammar itself" in err and Path("g.gg").read_text() == "s --> [a]."


def page(run):
    text = "s --> ['</script>'], ['<b>']."
    return run(
        "trace", "g.gg", "['</script>', '<b>']", "--format", "html", "--engine", "top-down", grammar=text
    )[1]


def test_the_page_stands_alone_and_escapes_the_grammar(run):
    assert page(run).count("</script>") == 1 and not re.search(r"<b>|src=|href=|url\(", page(run))


@needs("chromium")
def test_the_page_steps_in_a_browser(run, tmp_path):
    clicks = "".join(f'element("{button}").click();' for button in ("next", "next", "previous"))
    Path("page.html").write_text(page(run).replace("</body>", f"<script>{clicks}</script></body>"), "utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync" + " --no-sandbox" * (
        os.name == "posix" and os.geteuid() == 0
    )
    shown = output_of(
        "chromium",
        *flags.split(),
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        (tmp_path / "page.html").as_uri(),
    )
    assert re.search(r'id="counter"[^>]*>step 2 of \d', shown)
    assert "Match" in shown.partition('<pre id="step">')[2].partition("</pre>")[0]
