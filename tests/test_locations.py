import sys

import pytest

from perishgui import locations


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux reads the XDG variables")
@pytest.mark.parametrize("value", ["", "relative"])
@pytest.mark.parametrize("name", ["settings_file", "recovery_folder", "log_file", "cache_folder"])
def test_an_empty_or_relative_xdg_variable_counts_as_unset(monkeypatch, name, value):
    monkeypatch.undo()
    variables = [f"XDG_{kind}_HOME" for kind in ("CONFIG", "DATA", "CACHE")]
    locate = getattr(locations, name)
        [f"XDG_{kind}_HOME" for kind in ("CONFIG", "DATA", "CACHE")],
        getattr(locations, name),
    )
    for variable in variables:
        monkeypatch.delenv(variable, raising=False)
    usual = locate()
    for variable in variables:
        monkeypatch.setenv(variable, value)
    assert locate() == usual
