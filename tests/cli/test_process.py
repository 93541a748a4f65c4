"""What only a real process shows: imports, signals and pipes."""

import os
import shlex
import signal
import subprocess
import sys
import time

import pytest

from noncentral._cli import main

COMMAND = [sys.executable, "-m", "noncentral"]
HEADER, ROW = b"f,dfn,dfd\n", b"2.5,4,30\n"
RESULT = b"x,a,b,cdf\n1,2,3,1.0\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and pipes")


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes)


def test_cdf_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "cdf", "0.5", "--a=2", "--b=1"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert float(done.stdout) == pytest.approx(0.25)
    assert "numpy" in loaded
    assert not loaded & {"scipy", "matplotlib", "flint"}


@posix_only
def test_a_closed_pipe_ends_quietly(tmp_path):
    (tmp_path / "in.csv").write_bytes(HEADER + ROW * 100_000)
    with start("batch", tmp_path / "in.csv") as process:
        assert process.stdout.readline() == b"f,dfn,dfd,cdf\n"
        process.stdout.close()
        assert process.stderr.read().count(b"\n") == 1  # the columns used
        assert process.wait() == 141


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_ends_quietly_and_keeps_the_target(tmp_path, number):
    target = tmp_path / "out.csv"
    target.write_text("earlier")
    # A test run in the background inherits an ignored SIGINT, and would pass that on.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with start("batch", "-o", target) as process:
        signal.signal(signal.SIGINT, previous)
        process.stdin.write(HEADER + ROW * 200_000)
        process.stdin.flush()
        assert b"columns used" in process.stderr.readline()
        while not any(path.stat().st_size > 1000 for path in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
        assert process.communicate() == (b"", b"")
        assert process.returncode == 128 + number
    assert list(tmp_path.iterdir()) == [target]
    assert target.read_text() == "earlier"


def test_appending_to_the_input_is_refused(tmp_path):
    path = tmp_path / "in.csv"
    path.write_bytes(HEADER + ROW)
    with path.open("ab") as same:
        done = subprocess.run([*COMMAND, "batch", path], stdout=same, stderr=subprocess.PIPE)
    assert (done.returncode, path.read_bytes()) == (2, HEADER + ROW)
    assert b"use -o" in done.stderr


def test_the_commands_start_on_a_python_without_compression(tmp_path):
    (tmp_path / "in.csv").write_bytes(HEADER + ROW)
    code = (
        "import sys; sys.modules.update(_lzma=None, _bz2=None); from noncentral._cli import main; "
        "sys.exit(main(['--help']) or main(['batch', 'in.csv', '-o', 'out.csv']))"
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True)
    assert (tmp_path / "out.csv").read_bytes().startswith(b"f,dfn,dfd,cdf\n2.5,4,30,0.9365")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_gets_one_line():
    with open("/dev/full", "wb") as full:
        command = [*COMMAND, "cdf", "0.5", "--a=2", "--b=1"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


def in_shell(arguments, redirections, folder):
    line = f"{shlex.join(COMMAND)} {arguments} {redirections}"
    return subprocess.run(["sh", "-c", line], cwd=folder, capture_output=True, check=False)


@pytest.mark.parametrize(
    "arguments",
    [
        "--help",
        "--version",
        "plot pdf --help",
        "cdf 0.5 --a 2 --b 1",
        "power --dfn 3 --dfd 9 --nc1 2 --json",
        "plan t --d 0.5 --power 0.8",
        "interval nc1 4.3 --dfn 2 --dfd 57",
        "table cdf 0.5 --a 1:2 --b 1",
        "batch in.csv",
    ],
)
def test_a_result_with_nowhere_to_go_is_an_error(scratch, monkeypatch, capsys, arguments):
    (scratch / "in.csv").write_bytes(HEADER + ROW)
    monkeypatch.setattr(sys, "stdout", None)
    assert main(arguments.split()) == 2
    assert capsys.readouterr().err.endswith("noncentral: error: standard output is closed\n")


@posix_only
@pytest.mark.parametrize(
    ("arguments", "redirections", "status", "output", "errors"),
    [
        ("cdf 0.5 --a 2 --b 1", ">&-", 2, b"", b"noncentral: error: standard output is closed\n"),
        ("batch", "<&-", 2, b"", b"noncentral: error: standard input is closed\n"),
        ("cdf 0.5 --a 2", "2>&-", 2, b"", b""),
        ("batch in.csv", "2>&-", 0, RESULT, b""),
        ("batch in.csv", "2</dev/null", 0, RESULT, b""),
        ("batch in.csv -o /dev/stdout", "2>&- >>log && cat log", 0, b"earlier\n" + RESULT, b""),
        ("batch in.csv -o /dev/fd/3", "2>&- 3>>log && cat log", 0, b"earlier\n" + RESULT, b""),
        ("batch in.csv -o o.csv", "<&- >&- 2>&- && cat o.csv", 0, RESULT, b""),
    ],
)
def test_redirections(tmp_path, arguments, redirections, status, output, errors):
    (tmp_path / "log").write_text("earlier\n")
    (tmp_path / "in.csv").write_text("x,a,b\n1,2,3\n")
    done = in_shell(arguments, redirections, tmp_path)
    assert (done.returncode, done.stdout, done.stderr) == (status, output, errors)
