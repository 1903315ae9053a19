"""Where things live. appdirs is no longer maintained, so only this module knows of it."""

from pathlib import Path

import appdirs

_APP = "perishgui"
_PACKAGE = Path(__file__).resolve().parent


def settings_file() -> Path:
    return Path(appdirs.user_config_dir(_APP, appauthor=False)) / "settings.ini"


def recovery_folder() -> Path:
    return Path(appdirs.user_data_dir(_APP, appauthor=False)) / "recovery"


def log_file() -> Path:
    return Path(appdirs.user_log_dir(_APP, appauthor=False)) / "perishgui.log"


def cache_folder() -> Path:
    return Path(appdirs.user_cache_dir(_APP, appauthor=False))


def shipped(relative: str) -> Path:
    """A file under resources/ or docs/: inside the package when installed, beside it in a clone."""
    root = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
    return root / relative
