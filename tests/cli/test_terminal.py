import errno
import io
import os
import shutil
import subprocess
import sys

import pytest

from perishgui.cli import main
from tests.samples import GROCERY, HEADER, ROOT, ROW, csv_records

linux = pytest.mark.skipif(sys.platform != "linux", reason="uses /dev/full, pipes and links")


@pytest.fixture
def solve(tmp_path):
    """Arguments that give both a result and a message."""
    (tmp_path / "range.csv").write_text(f"{HEADER},우유\n{ROW},1\n", "utf-8")
    return ["solve", str(tmp_path / "range.csv"), "--method", "scan"]


def process(arguments, **streams):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [sys.executable, "-m", "perishgui", *arguments]
    return subprocess.run(command, cwd=ROOT, env=buffered, text=True, **streams)


@linux
@pytest.mark.parametrize("flags", [[], ["--help"]])
def test_standard_output_on_a_full_disk_gives_its_cause_and_status_2(solve, flags):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = process(solve + flags, stdout=full)
    assert done.returncode == 2
    assert done.stderr.endswith("perishgui: Cannot write to standard output: the disk is full.\n")


@linux
def test_a_closed_pipe_on_one_stream_does_not_disturb_the_other(solve):
    reader, writer = os.pipe()
    os.close(reader)
    unread, unheard = process(solve, stdout=writer), process(solve, stderr=writer)
    os.close(writer)
    assert (unread.returncode, unread.stderr) == (0, "perishgui: Columns not used: 우유.\n")
    assert (unheard.returncode, csv_records(unheard.stdout)[0]["name"]) == (0, "paper")


def test_the_pipes_of_windows_carry_any_name_and_may_be_closed(solve, monkeypatch):
    class Closed(io.BytesIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    messages = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Closed(), "cp1252"))
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(messages, "cp1252", "backslashreplace"))
    assert main(solve) == 0
    assert "우유" in messages.getvalue().decode()


@linux
@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("x" * 300 + "/out.csv", "the name is too long"),
        ("range.csv/out.csv", "a part of its path is no folder"),
        ("circle", "its links lead in a circle"),
        (".", "it is a folder"),
    ],
    ids=range(4),
)
def test_an_output_that_cannot_be_written_is_refused_before_any_work(
    solve, tmp_path, capsys, output, cause
):
    (tmp_path / "circle").symlink_to("circle")
    assert main([*solve, "-o", str(tmp_path / output)]) == 2
    assert capsys.readouterr().err == f"perishgui: Cannot save {tmp_path / output}: {cause}.\n"


def test_a_project_without_its_suffix_is_read_as_a_project(tmp_path, capsys):
    renamed = shutil.copy(GROCERY, tmp_path / "Plan 21.12.2026")
    assert main(["solve", str(renamed), "--method", "scan"]) == 0
    assert csv_records(capsys.readouterr().out)[0]["name"].startswith("Berries")
