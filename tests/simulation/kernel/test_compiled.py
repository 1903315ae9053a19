import errno

import pytest

from perishgui.simulation.kernel import compiled


def double(number):
    return 2 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "_folder", lambda: str(tmp_path / "kernel"))
    return tmp_path / "kernel"


def is_read_from_the_cache():
    function = compiled.entry_point(double)
    assert function(21) == 42
    return bool(function.stats.cache_hits)


@pytest.mark.parametrize("kind", ["*.nbi", "*.nbc"])
def test_machine_code_is_kept_and_made_again_if_garbled(folder, kind):
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]
    (file,) = folder.rglob(kind)
    file.write_bytes(b"")
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]


def test_a_full_disk_only_costs_the_cache(folder, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr("os.replace", full)
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, False]
