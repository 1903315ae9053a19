import errno
import os
import struct
import subprocess
import sys
import tempfile
import threading
import tracemalloc
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest

from perishgui import FileError
from perishgui.files import file_attributes
from perishgui.files.disk import (
    MEGABYTE,
    check_writable,
    first_bytes,
    is_file,
    read_bytes,
    write_atomically,
)
from tests.samples import ROOT

posix = pytest.mark.skipif(os.name != "posix", reason="uses pipes, links or signals")
as_root = pytest.mark.skipif(
    sys.platform != "linux" or os.geteuid() != 0, reason="only root can act as several users"
)
AUTHOR, COLLEAGUE, TEAM = 5001, 5002, 6000
KILLED = -1


@pytest.fixture
def path(tmp_path):
    (tmp_path / "plan.perish").write_bytes(b"old")
    return tmp_path / "plan.perish"


@pytest.fixture
def shared():
    """A file of the author's, in a folder that everyone can write to."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        (path := Path(folder, "plan.perish")).write_bytes(b"old")
        os.chown(path, AUTHOR, TEAM)
        path.chmod(0o660)
        yield path


@contextmanager
def acting_as(user, *groups):
    before = os.getgroups(), os.getgid()
    os.setgroups(groups)
    os.setresgid(user, user, 0)
    os.setresuid(user, user, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)
        os.setgroups(before[0])
        os.setgid(before[1])


def make_old(*paths):
    for path in paths:
        os.utime(path, (0, 0))


def test_a_read_reserves_what_the_file_needs_and_not_the_limit(path):
    tracemalloc.start()
    try:
        assert read_bytes(path, 1000 * MEGABYTE) == b"old"
        assert tracemalloc.get_traced_memory()[1] < 5 * MEGABYTE
    finally:
        tracemalloc.stop()


@posix
def test_a_pipe_is_read_whole_up_to_the_limit(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")

    def read(size):
        writer = threading.Thread(target=pipe.write_bytes, args=[b"x" * size])
        writer.start()
        try:
            return read_bytes(pipe, 2 * MEGABYTE)
        finally:
            writer.join()

    assert len(read(2 * MEGABYTE)) == 2 * MEGABYTE
    with pytest.raises(FileError, match="larger than the limit of 2 MB"):
        read(2 * MEGABYTE + 1)


@as_root
def test_a_save_keeps_the_owner_the_mode_and_the_attributes(shared):
    os.setxattr(shared, "user.tag", b"dairy")
    write_atomically(shared, [b"new"])
    status = shared.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (AUTHOR, TEAM, 0o660)
    assert os.getxattr(shared, "user.tag") == b"dairy"


@as_root
def test_colleagues_in_one_group_save_in_turn(shared):
    for user in (COLLEAGUE, AUTHOR, COLLEAGUE):
        with acting_as(user, TEAM):
            write_atomically(shared, [shared.read_bytes(), b"+"])
    assert shared.read_bytes() == b"old+++"


@as_root
def test_sharing_by_an_access_list_locks_nobody_out_and_lets_nobody_in(shared):
    entries = (1, 6, -1), (2, 6, COLLEAGUE), (4, 4, -1), (16, 6, -1), (32, 0, -1)
    access = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    os.setxattr(shared, "system.posix_acl_access", access)
    with acting_as(COLLEAGUE):
        write_atomically(shared, [b"new"])
    with acting_as(AUTHOR):
        assert os.access(shared, os.R_OK | os.W_OK)
    with acting_as(5003, TEAM):
        assert shared.read_bytes() == b"new"
    with acting_as(5003, COLLEAGUE):
        assert not os.access(shared, os.R_OK)


@as_root
@pytest.mark.parametrize("mode", [0o700, 0o755])
def test_a_folder_that_cannot_be_entered_or_written_to_is_refused_beforehand(shared, mode):
    shared.parent.chmod(mode)
    with acting_as(AUTHOR), pytest.raises(FileError, match="read-only"):
        check_writable(shared.with_name("new.csv"))


@posix
def test_the_next_save_removes_a_killed_saves_draft_and_nothing_else(path):
    script = (
        "import os, sys, pathlib; from perishgui.files.disk import write_atomically;"
        "write_atomically(pathlib.Path(sys.argv[1]), (os.kill(os.getpid(), 9) for _ in 'x'))"
    )
    subprocess.run([sys.executable, "-c", script, path.with_name("orders.csv")], cwd=ROOT)
    (draft,) = path.parent.glob(".*")
    released, foreign = (path.with_name(f".{n}.0123abcd.tmp") for n in (path.name, "letter.odt"))
    released.touch()
    foreign.touch()
    make_old(draft, released, foreign)
    write_atomically(path, [b"new"])
    assert set(path.parent.iterdir()) == {path, foreign}


def test_a_slow_save_keeps_its_draft_while_another_passes(path):
    def slowly():
        make_old(*path.parent.glob(".*"))
        write_atomically(path.with_name("other.csv"), [b"other"])
        yield b"slow"

    write_atomically(path, slowly())
    assert path.read_bytes() == b"slow"


@pytest.fixture
def windows(monkeypatch):
    """ReplaceFileW as Microsoft describes it. It first fails with each code put in `errors`."""
    state = SimpleNamespace(errors=[], last=0, replaced=0)

    def replace_file(replaced, replacement, backup, *_):
        state.last = state.errors.pop(0) if state.errors else 0
        if state.last in (0, 1177, KILLED):
            Path(replaced).replace(backup)
        if state.last == KILLED:
            raise SystemExit
        if not state.last:
            Path(replacement).rename(replaced)
            state.replaced += 1
        return not state.last

    for name, value in {
        "WinDLL": lambda *_, **__: SimpleNamespace(ReplaceFileW=replace_file),
        "get_last_error": lambda: state.last,
        "WinError": lambda code: OSError(errno.EACCES if code == 32 else errno.EINVAL, ""),
    }.items():
        monkeypatch.setattr(f"ctypes.{name}", value, raising=False)
    monkeypatch.setattr(file_attributes, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr("perishgui.files.disk._RETRY_PAUSES", (0, 0, 0))
    return state


@pytest.mark.parametrize(("errors", "replaced"), [([], 1), ([32, 1175, 1177], 1), ([50], 0)])
def test_windows_replaces_the_file_and_renames_only_where_it_cannot(
    path, windows, errors, replaced
):
    windows.errors += errors
    write_atomically(path, [b"new"])
    assert (path.read_bytes(), windows.replaced) == (b"new", replaced)
    assert list(path.parent.iterdir()) == [path]


def test_a_replacement_that_windows_gives_up_halfway_leaves_the_old_file(path, windows):
    windows.errors += [1177] * 4
    with pytest.raises(FileError, match="another program has the file open"):
        write_atomically(path, [b"new"])
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])


@pytest.mark.parametrize(
    "use",
    [
        lambda path: read_bytes(path, MEGABYTE),
        lambda path: first_bytes(path, 3),
        is_file,
        check_writable,
    ],
)
def test_a_file_that_a_killed_save_had_moved_aside_comes_back_at_its_next_use(path, windows, use):
    windows.errors.append(KILLED)
    with pytest.raises(SystemExit):
        write_atomically(path, [b"new"])
    assert [file.name for file in path.parent.iterdir()] == ["plan.perish.perishgui-backup"]
    use(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])


def test_the_backup_of_a_finished_swap_never_comes_back_and_goes_with_the_next_save(path, windows):
    path.with_name("plan.perish.perishgui-backup").write_bytes(b"older")
    assert read_bytes(path, MEGABYTE) == b"old"
    write_atomically(path, [b"new"])
    assert list(path.parent.iterdir()) == [path]


def test_all_of_a_save_is_on_the_disk_before_it_replaces_the_old_file(path, monkeypatch):
    synced = []
    monkeypatch.setattr(
        os, "fsync", lambda file: synced.append((os.fstat(file).st_size, path.read_bytes()))
    )
    write_atomically(path, [b"new ", b"plan"])
    assert synced == [(8, b"old")]


@posix
def test_a_save_through_a_link_changes_the_file_behind_it(path):
    (link := path.with_name("link.perish")).symlink_to(path)
    write_atomically(link, [b"new"])
    assert (link.is_symlink(), path.read_bytes()) == (True, b"new")
