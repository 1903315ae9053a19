import os
import subprocess
import sys
from collections import namedtuple

import pytest

from perishgui.simulation import rule
from perishgui.simulation.kernel import compiled
from tests.samples import ROOT

FACTOR = 2
Pair = namedtuple("Pair", "first second")


@compiled.step
def scaled(number):
    return FACTOR * number


def double(number):
    return scaled(number)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def is_read_from_the_cache():
    function = compiled.entry_point(double)
    assert function(21) == 42
    return bool(function.stats.cache_hits)


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-1],
        lambda data: data[:600] + bytes(4096) + data[4696:],
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
    ],
    ids=["emptied", "cut short", "a zeroed block", "one bit"],
)
def test_machine_code_is_kept_and_made_again_if_damaged(folder, damage):
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]
    (file,) = folder.rglob("*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, True]


def test_a_folder_that_cannot_be_written_only_costs_the_cache(folder):
    folder.touch()
    assert [is_read_from_the_cache(), is_read_from_the_cache()] == [False, False]


def test_a_change_in_a_step_or_its_constant_is_noticed(monkeypatch):
    assert not is_read_from_the_cache()
    monkeypatch.setitem(globals(), "FACTOR", 3)
    monkeypatch.setitem(globals(), "scaled", compiled.step(scaled.py_func))
    assert compiled.entry_point(double)(21) == 63
    for changed, expected in ((lambda n: n + 1, 22), (lambda n: n - 1, 20), (lambda n: n - 2, 19)):
        monkeypatch.setitem(globals(), "scaled", compiled.step(changed))
        assert compiled.entry_point(double)(21) == expected


def test_a_change_in_another_modules_constant_is_noticed(monkeypatch):
    def limit():
        return rule.UNLIMITED

    assert compiled.entry_point(limit)() == rule.UNLIMITED
    monkeypatch.setattr(rule, "UNLIMITED", 5.0)
    assert compiled.entry_point(limit)() == 5


def test_a_change_in_the_layout_of_an_argument_is_noticed(monkeypatch):
    def first(pairs):
        return pairs[0].first

    assert compiled.entry_point(first)((Pair(1, 2),)) == 1
    monkeypatch.setitem(globals(), "Pair", namedtuple("Pair", "second first"))
    assert compiled.entry_point(first)((Pair(1, 2),)) == 2


def test_another_process_finds_every_entry_point_under_the_same_name():
    script = """if True:
        from perishgui.ledger import particle_filter, reduced
        from perishgui.simulation.kernel import decision, period
        in_ledger = particle_filter.run_filter, reduced._split
        for each in (*in_ledger, decision.decide, period.run_periods):
            print(each._cache._file(()).name)"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed}
        ).split()
        for seed in "12"
    )
    assert (len(first), first) == (4, second)
