import sys

import pytest

from perishgui import locations

VARIABLES = ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux reads the XDG variables")
@pytest.mark.parametrize("value", ["", "relative"])
@pytest.mark.parametrize("name", ["settings_file", "recovery_folder", "log_file", "cache_folder"])
def test_an_empty_or_relative_xdg_variable_counts_as_unset(monkeypatch, name, value):
    monkeypatch.undo()
    for variable in VARIABLES:
        monkeypatch.delenv(variable, raising=False)
    usual = getattr(locations, name)()
    for variable in VARIABLES:
        monkeypatch.setenv(variable, value)
    assert getattr(locations, name)() == usual
