"""No run replaces an input, empties an old output or drops its best layout; and a failure says that it is one."""

import json
import os
import pty
import signal
import stat
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from samples import COMMAND, layout_puzzle, stored

import polypack as pp

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and files")
needs_a_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")

DOMINOES = {"board": {"width": 3, "height": 2}, "pieces": [{"name": "d", "size": [2, 1], "count": 3}]}
CIRCUIT = {
    "c.blocks": "UCSC blocks 1.0\na hardrectilinear 4 (0, 0) (0, 2) (2, 2) (2, 0)\np terminal\n",
    "c.nets": "UCLA nets 1.0\nNetDegree : 2\na B\np B\n",
    "c.pl": "UCLA pl 1.0\np 0 0\n",
}


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))


def run(*words, **keys):
    keys = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | keys
    return subprocess.run([*COMMAND, *words], text=True, timeout=120, **keys)


def run_after(preparation, *words, **keys):
    """The command, in a process that some lines of Python have prepared."""
    program = f"{preparation}\nfrom polypack.cli.main import run\nrun()"
    return subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True, timeout=120, **keys)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


@pytest.mark.parametrize(
    "command",
    [
        "solve c.blocks -o c.pl",
        "solve c.nets -o out.svg -o link.pl",
        "solve p.json -o hard.json",
        "count p.json -o p.json",
        "convert p.json p.json",
        "solve p.json --all -o p.json",
        "solve - -o p.json",
        "draw p.json r.json -o r.json",
        "solve p.json --start all.jsonl -o all.jsonl",
        "solve p.json --all --start r.json -o r.json",
        "count p.json --checkpoint p.json",
        "solve c.blocks --checkpoint c.nets",
        "solve p.json --start r.json --checkpoint r.json",
    ],
)
def test_no_input_is_overwritten(command):
    for name, text in CIRCUIT.items():
        Path(name).write_text(text)
    pp.save(pp.load(DOMINOES), "p.json")
    pp.save(pp.solve(DOMINOES), "r.json")
    pp.save(list(pp.solutions(DOMINOES)), "all.jsonl")
    os.symlink("c.pl", "link.pl")
    os.link("p.json", "hard.json")
    before = contents()
    with open("p.json") as puzzle:
        done = run(*command.split(), stdin=puzzle)
    assert (done.returncode, "overwrite an input" in done.stderr, contents()) == (2, True, before)


def test_a_listing_in_python_does_not_overwrite_its_puzzle():
    pp.save(pp.load(DOMINOES), "p.json")
    with pytest.raises(pp.InputError, match="overwrite an input"):
        pp.solutions("p.json", output="p.json")


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("solve mutilated-chessboard --all -o old.jsonl", 1),
        ("solve mutilated-chessboard --all -o old.jsonl --checkpoint c", 1),
        ("solve mutilated-chessboard --all -o old.svg", 1),
        ("solve mutilated-chessboard -o old.svg", 1),
        ("solve y-cube --all --node-limit 1 -o old.jsonl", 3),
        ("solve y-cube --node-limit 1 -o old.json", 3),
        ("count y-cube --time-limit 0 -o old.json", 3),
    ],
)
def test_finding_nothing_leaves_an_old_file_alone(command, status):
    old = Path(next(word for word in command.split() if word.startswith("old")))
    old.write_text("precious")
    assert (run(*command.split()).returncode, old.read_text()) == (status, "precious")


def test_several_outputs():
    pp.save(pp.load(DOMINOES), "p.json")
    assert run("solve", "p.json", "-o", "a.json", "-o", "a.svg").returncode == 0
    assert run("solve", "p.json", "--all", "-o", "b.html", "-o", "b.jsonl", "-o", "b.json").returncode == 0
    assert run("draw", "p.json", "a.json", "-o", "c.svg", "-o", "c.txt").returncode == 0
    assert all(contents().values()) and len(contents()) == 8
    assert Path("b.json").read_text() == Path("b.jsonl").read_text() and pp.check("p.json", "b.json") == []


@pytest.mark.parametrize("every", [[], ["--all", "--limit", "2"]])
def test_standard_output_as_a_path_adds_to_a_log(every):
    Path("log").write_text("earlier\n")
    with open("log", "a") as log:
        assert run("solve", "soma", *every, "-o", "/dev/stdout", stdout=log).returncode == 0
    lines = Path("log").read_text().splitlines()
    assert lines[0] == "earlier" and json.loads(lines[1])["status"] == "optimal"


def test_links_and_pipes_stay_what_they_are():
    os.symlink("real.json", "link.json")
    os.mkfifo("pipe.json")
    reader = os.open("pipe.json", os.O_RDONLY | os.O_NONBLOCK)
    run("solve", "soma", "-o", "link.json", "-o", "pipe.json")
    assert os.path.islink("link.json") and os.read(reader, 1 << 16) == Path("real.json").read_bytes()


def test_a_replaced_file_keeps_its_owner_and_permissions():
    Path("out.json").touch(0o640)
    with suppress(PermissionError):
        os.chown("out.json", 4321, 4321)
    before = os.stat("out.json")
    pp.save(pp.solve("soma"), "out.json")
    after = os.stat("out.json")
    assert (after.st_uid, after.st_gid, after.st_mode) == (before.st_uid, before.st_gid, before.st_mode)


def test_a_new_name_is_made_to_last(monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(stat.S_ISDIR(os.fstat(descriptor).st_mode)))
    pp.save(pp.load("soma"), "out.json")
    assert synced == [False, True]


def test_a_path_is_tried_before_the_search():
    os.symlink("missing/out.json", "dangling.json")
    for path in ("dangling.json", "x" * 300 + ".json"):
        done = run("count", "soma", "-o", path)
        assert (done.returncode, done.stdout) == (2, "")
    assert run("count", "soma", "-o", long_name := "x" * 250 + ".json").returncode == 0 and os.path.exists(long_name)


def test_a_private_listing_stays_private_and_survives_sigterm():
    Path("all.jsonl").touch(0o600)
    process = subprocess.Popen([*COMMAND, "solve", "tetris-cube", "--all", "-o", "all.jsonl"], umask=0o22)

    def modes_of_growing_files():
        with suppress(FileNotFoundError):
            return [stat.S_IMODE(s.st_mode) for s in map(os.stat, Path().glob("*.tmp")) if s.st_size]

    wait_until(modes_of_growing_files)
    assert modes_of_growing_files() == [0o600]
    process.terminate()
    assert process.wait() == -signal.SIGTERM
    assert list(contents()) == ["all.jsonl"] and pp.check("tetris-cube", "all.jsonl") == []


@needs_a_full_device
@pytest.mark.parametrize("command", ["solve soma -o kept.json", "count soma", "solve soma --all", "list", "--help"])
def test_a_full_standard_output_is_a_failure(command):
    with open("/dev/full", "w") as full:
        done = run(*command.split(), stdout=full)
    assert (done.returncode, done.stderr.count("\n"), "No space left" in done.stderr) == (4, 1, True)
    assert "kept" not in command or pp.check("soma", "kept.json") == []


@needs_a_full_device
def test_a_result_that_cannot_be_written_is_kept_elsewhere():
    os.symlink("/dev/full", "out.svg")
    done = run("solve", "soma", "-o", "out.svg", "-o", "other.json")
    [rescued] = Path().glob("polypack-*.json")
    assert done.returncode == 4 and rescued.name in done.stderr
    assert pp.check("soma", rescued) == pp.check("soma", "other.json") == []


@pytest.mark.parametrize(("command", "status"), [("solve mutilated-chessboard", 1), ("solve soma", 0), ("-h", 0)])
def test_a_closed_pipe_changes_no_exit_status(command, status):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(*command.split(), stdout=writer)
    assert (done.returncode, done.stderr) == (status, "")


FAILING_MIDWAY = """
from polypack.runtime.budget import Budget
spend = Budget.spend
def spend_or_fail(self, *amounts):
    if self.nodes > 100_000:
        raise {}("two\\nlines")
    spend(self, *amounts)
Budget.spend = spend_or_fail
"""


@pytest.mark.parametrize("kind", ["ZeroDivisionError", "MemoryError", "OSError"])
@pytest.mark.parametrize("problem", [layout_puzzle(), pp.load("chip").to_dict()], ids=["grid", "blocks"])
def test_a_failure_keeps_the_best_layout(kind, problem):
    Path("p.json").write_text(json.dumps(problem))
    done = run_after(FAILING_MIDWAY.format(kind), "solve", "p.json", "-o", "best.json", "--checkpoint", "c")
    assert (done.returncode, done.stderr.count("\n"), done.stderr[:6]) == (4, 1, "Error:")
    assert pp.check(problem, "best.json") == pp.check(problem, stored(Path("c"))["best"]) == []


def test_a_failed_count_goes_on_from_its_checkpoint():
    command = "count", "pentominoes-3x4x5", "--checkpoint", "c"
    done = run_after(FAILING_MIDWAY.format("KeyError"), *command, env=os.environ | {"POLYPACK_TRACEBACK": "1"})
    assert done.returncode == 4 and "Traceback" in done.stderr and "at least" in done.stderr
    assert int(stored(Path("c"))["found"], 16) > 0 and run(*command).stdout == "31520\n"


def test_in_python_the_failure_carries_the_best_layout():
    def fail(progress):
        if progress.best is not None:
            raise LookupError

    with pytest.raises(LookupError) as caught:
        pp.solve(layout_puzzle(), on_progress=fail, time_limit=600)
    assert pp.check(layout_puzzle(), caught.value.result) == []


def on_a_terminal(command):
    """The process, and a function that waits until standard error has shown some words and returns all so far."""
    master, slave = pty.openpty()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=slave, env=os.environ | {"TERM": "xterm"})
    os.close(slave)
    shown = bytearray()

    def read_until(words):
        with suppress(OSError):  # the process has ended
            while words not in shown and (more := os.read(master, 4096)):
                shown.extend(more)
        return bytes(shown)

    return process, read_until


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT])
def test_a_signal_keeps_the_best_layout_and_a_tidy_terminal(number):
    signal.signal(signal.SIGHUP, signal.SIG_DFL)  # nohup would have the command ignore it
    Path("p.json").write_text(json.dumps(layout_puzzle()))
    process, read_until = on_a_terminal([*COMMAND, "solve", "p.json", "--time-limit", "600", "-o", "best.json"])
    read_until(b"penalty")
    process.send_signal(number)
    shown = read_until(b"the end")
    assert process.wait() == (130 if number == signal.SIGINT else -number)
    assert b"\x1b" not in shown and pp.check("p.json", "best.json") == []


SLOWED = """
import time, {module}
original = {module}.{function}
{module}.{function} = lambda *arguments, **keys: [time.sleep({seconds}), original(*arguments, **keys)][1]
from polypack.cli.main import run
run()
"""


def slowed(module, function, seconds, *words):
    return [sys.executable, "-c", SLOWED.format(module=module, function=function, seconds=seconds), *words]


def test_the_progress_line_shows_during_set_up():
    process, read_until = on_a_terminal(slowed("polypack", "solve", 600, "solve", "soma"))
    assert b"setting up" in read_until(b"setting up")
    process.kill()
    process.wait()


@pytest.mark.parametrize("command", ["solve", "count"])
def test_the_time_limit_ends_slow_reading(command):
    words = command, "soma", "--time-limit", "0.1", "--json"
    done = subprocess.run(slowed("polypack", "load", 600, *words), capture_output=True, timeout=120)
    assert done.returncode == 3 and json.loads(done.stdout)["stats"]["stopped_by"] == "time limit"


def test_a_slow_finish_after_ctrl_c_is_explained():
    process, read_until = on_a_terminal(slowed("polypack", "save", 3, "solve", "soma", "-o", "out.json"))
    read_until(b"writing")
    process.send_signal(signal.SIGINT)
    assert b"still being verified and written" in read_until(b"the end")
    assert process.wait() == 130 and pp.check("soma", "out.json") == []


PAUSED = "import os, signal, time, polypack as pp\nall = pp.solutions('soma', checkpoint='c', output='o'); next(all)\n"


def test_a_paused_listing_leaves_signals_to_its_caller():
    program = PAUSED + "os.kill(os.getpid(), signal.SIGTERM); time.sleep(60)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == -signal.SIGTERM


def test_a_forked_child_does_not_keep_the_checkpoint_locked():
    program = (
        PAUSED + "if os.fork(): os._exit(0)\nprint(os.getpid(), flush=True); os.close(1); time.sleep(60); os._exit(0)"
    )
    child = int(subprocess.run([sys.executable, "-c", program], stdout=subprocess.PIPE).stdout)
    try:
        assert len(list(pp.solutions("soma", limit=3, checkpoint="c", output="o"))) == 3
    finally:
        os.kill(child, signal.SIGKILL)
