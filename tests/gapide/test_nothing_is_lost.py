"""Outputs spare inputs, saving changes only what was edited, and a failure is one line."""

import errno
import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from engines.core.source import GapideError
from gapide import safe_writing
from gapide.workbench.document import Document
from tests.paths import ROOT

GRAMMAR = 's --> [a].\n:- accept("a").\n'
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs links and owners")
SPELLINGS = ["می\u200cروم", "a\u00a0b", "花\u3000猫", "👩\u200d🔬"]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    "arguments",
    [
        "test --junit other.gg g.gg",
        "test g.gg --junit g.gg",
        "test g.gg --file counts.dat --junit counts.dat",
        "test g.gg --junit counts.dat",
        "parse g.gg a --format svg --output words.pl",
        "parse g.gg --file list.dat --format brackets --output list.dat",
        "parse g.gg a --format brackets --output list.txt",
        "parse g.gg a --format dot --output odd.grammar",
        "trace g.gg a --format html --output linked.html",
        "translate g.gg --output words.pl",
    ],
)
def test_no_output_replaces_a_grammar_or_sentences(run, tmp_path, arguments):
    files = {"g.gg": GRAMMAR + ":- consult(words).", "other.gg": GRAMMAR, "odd.grammar": GRAMMAR}
    files |= {"words.pl": "w(a).", "counts.dat": "1 : a\n", "list.dat": "a\n", "list.txt": "a\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    os.link(tmp_path / "words.pl", tmp_path / "linked.html")
    before = contents(tmp_path)
    code, _, err = run(*arguments.split())
    assert code == 2 and "choose another name" in err and contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("counts.out", "1:mary sleeps\n"),
        ("kanji.grm", "文 --> [a].\n"),
        ("lists.P", "s([a|S], S).\n"),
        ("mine.pl", "% A SAX parser for English, my coursework\np.\n"),
        ("plain.sent", "mary sleeps\n"),
    ],
)
def test_no_output_replaces_a_file_of_an_unknown_kind(run, tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    assert run("test", "g.gg", "--junit", name, grammar=GRAMMAR)[0] == 2
    assert (tmp_path / name).read_text(encoding="utf-8") == text


def test_an_export_from_the_repl_spares_a_sentence_file(run, tmp_path):
    (tmp_path / "list.txt").write_text("a\n")
    assert run("repl", "g.gg", grammar=GRAMMAR, stdin=b"a\n:export list.txt\n")[0] == 2
    assert (tmp_path / "list.txt").read_text() == "a\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "test g.gg --junit out",
        "translate g.gg -o out.pl",
        "translate g.gg --to ghc -o out.pl",
        "trace g.gg a --format html -o out",
        *(f"parse g.gg a --format {style} -o out.txt" for style in ("svg", "dot", "latex", "brackets")),
    ],
)
def test_an_earlier_output_is_replaced(run, arguments):
    assert [run(*arguments.split(), grammar=GRAMMAR)[0] for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    "data",
    [
        "s --> [a].\n% one\x0c two\u2028 three\x85\x1c\x0b\n".encode(),
        b"s --> [a].\r\n% unix\n% mac\r% dos\r\n",
        b"s --> [a].\r\n% end\r\n\x1a",
        "s --> [a].\n% é é é\n".encode() + b"% stray \xe9\n",
        "\ufeffs --> [a].\r\n% mixed\n% ends\r\n".encode("utf-16-le"),
        "s --> [a].\n% かな".encode("cp932") + b"\x87\x90\n",
    ],
)
def test_saving_keeps_every_byte_that_was_not_edited(tmp_path, data):
    (path := tmp_path / "g.gg").write_bytes(data)
    document = Document.open(str(path))
    document.save(path)
    assert path.read_bytes() == data
    document.text = document.text.replace("[a]", "[b]")
    document.save(path)
    assert path.read_bytes() == data.replace(b"[a", b"[b").replace(b"[\0a", b"[\0b")


@on_posix
def test_saving_keeps_links_owner_and_mode(tmp_path):
    (path := tmp_path / "g.gg").write_text(GRAMMAR)
    path.chmod(0o640)
    if os.geteuid() == 0:
        os.chown(path, 1234, 4321)
    before = path.stat()
    safe_writing.write_safely(path, b"first, and longer than the text that it replaces")
    os.link(path, tmp_path / "second.gg")
    safe_writing.write_safely(path, b"second")
    assert contents(tmp_path) == {"g.gg": b"second", "second.gg": b"second"}
    assert [path.stat()[at] for at in (0, 4, 5)] == [before[at] for at in (0, 4, 5)]


def failing_with(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_writable_file_in_a_read_only_folder_is_saved(tmp_path, monkeypatch):
    (path := tmp_path / "g.gg").write_text(GRAMMAR)
    monkeypatch.setattr(safe_writing, "_replace", failing_with(errno.EACCES))  # root may write in any folder
    safe_writing.write_safely(path, b"new")
    assert contents(tmp_path) == {"g.gg": b"new"}


@pytest.mark.parametrize("name", ["new.gg", "g.gg", "linked.gg"])
def test_a_failed_save_leaves_the_folder_as_it_was(tmp_path, monkeypatch, name):
    for each in ("g.gg", "linked.gg"):
        (tmp_path / each).write_text(GRAMMAR)
    os.link(tmp_path / "linked.gg", tmp_path / "second.gg")
    before, document = contents(tmp_path), Document.open(str(tmp_path / name))
    document.text = "s --> [b].\n" * 20
    monkeypatch.setattr(os, "fsync", failing_with(errno.ENOSPC))
    with pytest.raises(GapideError, match="No space left"):
        document.save(tmp_path / name)
    assert contents(tmp_path) == before and document.is_modified


@pytest.mark.parametrize("word", SPELLINGS)
def test_words_reach_outputs_as_they_are_spelt(run, word):
    grammar, sentence = f"s --> ['{word}'].\n:- accept(\"['{word}']\").", f"['{word}']"
    for style in ("svg", "dot", "latex", "text"):
        assert word in run("parse", "g.gg", sentence, "--format", style, grammar=grammar)[1]
    assert word in run("trace", "g.gg", sentence, "--format", "html")[1]
    assert ElementTree.fromstring(run("test", "g.gg", "--format", "junit")[1])[0][0].get("name") == sentence
    assert run("parse", "g.gg", "--file", "-", stdin=run("generate", "g.gg")[1].encode())[0] == 0


def test_an_export_spells_out_a_control_character(run):
    svg = run("parse", "g.gg", "['a\\e']", "--format", "svg", grammar="s --> ['a\\e'].")[1]
    assert "a\\x1B\\" in "".join(ElementTree.fromstring(svg).itertext())


LATIN = "łódź člověk cœur şu șț ǎ ṣ ǘ ŋ"


def test_latex_has_the_latin_letters(run, tmp_path):
    grammar = f"s --> [{LATIN.replace(' ', ', ')}, ж]."
    document = run("parse", "g.gg", LATIN + " ж", "--format", "latex", grammar=grammar)[1]
    assert document.count("U+") == 1 and "{\\d{s}}" in document
    if shutil.which("pdflatex") and subprocess.run(["kpsewhich", "forest.sty"], capture_output=True).stdout:
        (tmp_path / "tree.tex").write_text(document, "utf-8")
        subprocess.run(["pdflatex", "-halt-on-error", "tree.tex"], check=True, capture_output=True)


@pytest.fixture
def broken_why(monkeypatch):
    monkeypatch.setattr("gapide.tools.why.why.Rejection", lambda case: 1 / 0)


def take_log(home):
    text = (home / "errors.log").read_text()
    (home / "errors.log").unlink()
    return text


def test_a_bug_is_one_line_and_a_log(run, home, broken_why):
    code, _, err = run("why", "g.gg", "a a", grammar=GRAMMAR)
    assert code == 2 and err.count("\n") == 1 and "ZeroDivisionError" in err and "errors.log" in err
    assert "Traceback" in take_log(home)


def test_the_repl_outlives_a_bug(run, home, broken_why):
    code, out, err = run("repl", "g.gg", grammar=GRAMMAR, stdin=b"s --> [b].\n:why a a\nb\n")
    assert code == 2 and err.count("\n") == 1 and "accepted" in out and "Traceback" in take_log(home)


def test_a_bug_in_one_test_costs_no_report(run, home, monkeypatch):
    monkeypatch.setattr("engines.run.Run._report", lambda *_: 1 / 0)
    code, out, _ = run("test", "g.gg", "--format", "junit", grammar=GRAMMAR)
    assert code == 2 and ElementTree.fromstring(out).get("errors") == "1" and take_log(home)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux")
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("parse anbncn a b c > /dev/full", "No space left"),
        ("repl anbncn < sentences > /dev/full", "No space left"),
        ("parse anbncn a b c >&-", "standard output is closed"),
        ("parse anbncn --file - <&-", "standard input is closed"),
        ("repl <&-", "standard input is closed"),
        ("check loop.gg", "Too many levels"),
        ("repl loop.gg", "Too many levels"),
        ("translate agreement -o loop.gg", "Too many levels"),
        (f"test anbncn --junit {'n' * 300}.xml", "too long"),
        (f"repl {'n' * 300}.gg", "too long"),
    ],
    ids=lambda each: each[:40],
)
def test_a_failing_system_is_one_line(tmp_path, arguments, message):
    (tmp_path / "loop.gg").symlink_to("loop.gg")
    (tmp_path / "sentences").write_text("a b c\n")
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": ""}
    command = f"'{sys.executable}' -m gapide {arguments}"
    done = subprocess.run(
        command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True, input=""
    )
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and message in done.stderr
