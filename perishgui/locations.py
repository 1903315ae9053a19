"""Where things live. appdirs is no longer maintained, so only this module knows of it."""

from collections.abc import Callable
from pathlib import Path

import appdirs

_APP = "perishgui"
_PACKAGE = Path(__file__).resolve().parent


def settings_file() -> Path:
    return _folder(appdirs.user_config_dir, f".config/{_APP}") / "settings.ini"


def recovery_folder() -> Path:
    return _folder(appdirs.user_data_dir, f".local/share/{_APP}") / "recovery"


def log_file() -> Path:
    return _folder(appdirs.user_log_dir, f".cache/{_APP}/log") / "perishgui.log"


def cache_folder() -> Path:
    return _folder(appdirs.user_cache_dir, f".cache/{_APP}")


def _folder(find: Callable[..., str], usual: str) -> Path:
    """The XDG standard says to ignore an empty or relative variable, which appdirs does not."""
    found = Path(find(_APP, appauthor=False))
    return found if found.is_absolute() else Path.home() / usual


def shipped(relative: str) -> Path:
    """A file under resources/ or docs/: inside the package when installed, beside it in a clone."""
    root = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
    return root / relative
