import os
import sys
from pathlib import Path

import pytest
from hypothesis import settings

# Every test and every process that one starts shares the compiled simulator.
os.environ.setdefault("NUMBA_CACHE_DIR", str(Path(__file__).parent.parent / "build" / "numba"))
os.environ["QT_QPA_PLATFORM"] = "offscreen"
if sys.platform == "win32":
    # There the offscreen platform must be told where fonts are. Wine uses those of its host.
    folders = Path(os.environ["WINDIR"], "Fonts"), Path("Z:/usr/share/fonts/truetype/dejavu")
    os.environ["QT_QPA_FONTDIR"] = str(next(each for each in folders if any(each.glob("*.ttf"))))
settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_profile(tmp_path, monkeypatch):
    """No test reads or writes the developer's own settings, on any platform."""
    profile = tmp_path / "profile"
    for kind in ("config", "data", "log"):
        monkeypatch.setattr(f"appdirs.user_{kind}_dir", lambda *_, k=kind, **__: profile / k)
    for kind in ("CONFIG", "DATA", "CACHE"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(profile / kind.lower()))
