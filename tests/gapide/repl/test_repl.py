"""The REPL, from a pipe and through a real pseudo-terminal."""

import io
import os
import signal
import sys

import pytest

from engines.run import Options
from gapide.cli.main import main
from gapide.commands.dispatch import FUNCTIONS
from gapide.commands.table import REPL, commands_of
from gapide.repl.printer import Printer
from gapide.repl.shell import Shell
from gapide.theming import starting_theme
from gapide.workbench.document import Document
from gapide.workbench.session import Session
from tests.helpers import every_engine

needs_pty = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")


@pytest.fixture
def script(monkeypatch, capsys):
    def run(text, *arguments):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(text.encode()))))
        return main(["repl", *map(str, arguments)]), *capsys.readouterr()

    return run


class Terminal:
    """What is typed goes through a pseudo-terminal, and what comes back through a terminal emulator."""

    def __init__(self, *arguments):
        import pexpect
        import pyte

        environment = os.environ | {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
        self.child = pexpect.spawn(
            sys.executable,
            ["-m", "gapide", "repl", *map(str, arguments)],
            env=environment,
            dimensions=(40, 100),
        )
        self.screen = pyte.Screen(100, 40)
        self.screen.write_process_input = self.child.send  # it answers requests for the cursor's place
        self._stream, self._silence = pyte.ByteStream(self.screen), pexpect.TIMEOUT
        self.sees(":help")

    def sees(self, text):
        for _ in range(600):
            if text in "\n".join(line.rstrip() for line in self.screen.display):
                return
            with pytest.raises(self._silence):
                while True:
                    self._stream.feed(self.child.read_nonblocking(10_000, 0.05))
        pytest.fail(f"{text!r} is not on the screen:\n" + "\n".join(self.screen.display))

    def types(self, keys, then):
        self.child.send(keys)
        self.sees(then)

    def colour_of(self, text):
        row, line = [(at, line) for at, line in enumerate(self.screen.display) if text in line][-1]
        return self.screen.buffer[row][line.index(text)].fg


@pytest.fixture
def terminal():
    opened = []
    yield lambda *arguments: opened.append(Terminal(*arguments)) or opened[-1]
    for each in opened:
        each.child.close(force=True)


def test_every_command_has_a_handler():
    shell = Shell(Session(Document.untitled(), "", Options()), Printer(starting_theme(None)[0]))
    assert set(commands_of(REPL)) == {*FUNCTIONS, *shell.own}


def test_a_script_builds_queries_edits_and_saves_a_grammar(script, tmp_path):
    code, out, err = script(
        f"""% a comment
name(ann).
s(N) --> [N],
    {{name(N)}}, vp.
vp --> [runs].
vp --> [walks].
Ann runs.
?- name(X), phrase(s(X), [X, V]).
?- name(bo).
:remove 5
ann walks
:keep
:list vp
:save {tmp_path / "my grammar.gg"}
"""
    )
    assert (code, err) == (0, "")
    assert (
        "1. s(ann)" in out and "X = ann, V = runs\nX = ann, V = walks\nfalse\n" in out and "rejected" in out
    )
    assert "   4  vp --> [runs].\n" in out
    assert (tmp_path / "my grammar.gg").read_text().endswith('vp --> [runs].\n\n:- reject("ann walks").\n')


@every_engine
def test_the_debugger_has_the_same_names_as_in_the_ide(script, engine):
    commands = "break pp, continue, clear, next-parse, previous-parse, jump 3, back, over, out, search, end"
    lines = "i saw stars with lenses\n:" + commands.replace(", ", "\n:")
    code, out, err = script(lines, "attachment", "--engine", engine)
    assert (code, err) == (0, "")
    assert all(
        text in out
        for text in (
            "● Breakpoint: pp",
            "parse 1.",
            "\nstep 3",
            "\nstep 2",
            "The search ends here. accepted: 2",
        )
    )


def test_an_error_does_not_end_a_script_and_loses_nothing(script, tmp_path):
    (path := tmp_path / "g.gg").write_text("s --> [a].\n")
    (other := tmp_path / "other.gg").write_text("theirs")
    lines = ":stpe\nt --> a b.\n?- oops.\n:load nowhere.gg\n:engine x\n:set laps=0\n:start t\n:jump x\n"
    lines += f":move 1\n:save {other}\n:ide\na\n:list"
    code, out, err = script(lines, path)
    assert code == 2 and err.count("error: ") == 11 and "did you mean step" in err
    assert "accepted" in out and out.endswith("   1  s --> [a].\n") and other.read_text() == "theirs"


def test_a_script_can_be_the_parser_and_compare_engines(script):
    _, out, _ = script(
        "a b c\n:game\n1\n1\n:reach\n2\n:reach\n:undo\n:game\n:beside sax\n:parse",
        "anbncn",
        "--engine",
        "shift-reduce",
    )
    assert (
        out.index("still within reach") < out.index("No parse is within reach") < out.index("(sax, start s")
    )


@needs_pty
def test_typing_completion_history_colours_and_the_status_bar(terminal):
    user = terminal("attachment")
    user.sees("attachment │ ")
    user.types("i saw st\t", "i saw stars")
    user.types("\r", "accepted: 1 parse")
    user.types("np --> [moons],\r", "    ...")
    user.types("pp.\r", "Added as line")
    user.sees("attachment (unsaved)")
    assert user.colour_of("-->") == "ffc857"
    user.types(":eng\t", ":engine")
    user.types(" rew\t", ":engine rewrite")
    user.types("\r", "│ rewrite │")
    user.types(":theme light\r", "light\ngapide>")
    user.types("\x1b[A" * 5 + "\r", "(rewrite, start s)")
    assert user.colour_of("accepted") == "146c2e"
    user.types("\x04", "Drop the unsaved changes")
    user.child.send("y\r")
    user.child.read()
    assert user.child.wait() == 0


@needs_pty
def test_ctrl_c_stops_the_parse_but_not_the_repl(terminal, tmp_path):
    (path := tmp_path / "g.gg").write_text("s --> [a], {write(looping), nl, repeat, fail} ; [b].")
    user = terminal(path, "--timeout", 600)
    user.sees("gapide>")
    user.types("a\r", "looping")
    user.types("\x03", "on line 1.\ngapide>")
    user.types("?- write(asking), nl, repeat, fail.\r", "\nasking")
    user.types("\x03", "stopped early: interrupted\ngapide>")
    user.types("b\r", "accepted")


@needs_pty
def test_the_ide_opens_on_the_repls_state_and_hands_it_back(terminal):
    user = terminal("attachment", "--engine", "top-down")
    user.types("i saw stars\r", "accepted")
    user.types(":step 3\r", "│ step 3")
    user.types(":ide\r", "Engine top-down")
    user.types("n", "step 4")
    user.types("\x1bOR%", "(unsaved)")
    user.types("\x11", "attachment (unsaved) │ top-down")


@needs_pty
def test_added_rules_outlive_a_kill(terminal):
    first = terminal()
    first.types("s --> [kept].\r", "(unsaved)")
    first.child.kill(signal.SIGKILL)
    first.child.wait()
    second = terminal()
    second.sees("Recover the unsaved changes")
    second.types("y\r", "untitled has 1 rule")


def test_every_tool_works_and_a_finding_leads_to_its_step(script, tmp_path):
    lines = [
        "every dog bark", ":why", ":visit 1", ":check", ":compare ann barks", ":profile", ":growth ann^n",
        ":advise", ":generate 2", ":visit 2", ":differ attachment", f":export {tmp_path / 'tree.svg'}",
    ]  # fmt: skip
    _, out, err = script("\n".join(lines), "agreement")
    assert not err and (tmp_path / "tree.svg").read_text().startswith("<svg")
    for expected in (
        "Why: In",
        "fail",
        "0 errors",
        "shift-reduce",
        "successes",
        "█",
        "2. bo barks",
        "They differ",
    ):
        assert expected in out


def test_a_step_follows_a_change_of_the_second_engine(script):
    code, out, err = script("s --> [a].\na\n:beside chart\n:step\n:beside\n:step\n")
    assert (code, err) == (0, "") and out.count("chart, step 1") == 1
