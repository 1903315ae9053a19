"""What the window remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from perishgui.locations import settings_file

_RECENT_COUNT = 10


def _settings() -> QSettings:
    # Opened afresh each time, so that two running copies see each other's changes.
    return QSettings(str(settings_file()), QSettings.Format.IniFormat)


def remember(key: str, value: str | QByteArray | list[str]) -> None:
    _settings().setValue(key, value)


def text(key: str) -> str:
    value = _settings().value(key)
    return value if isinstance(value, str) else ""


def texts(key: str) -> list[str] | None:
    """None if nothing was ever stored."""
    settings = _settings()
    value = settings.value(key) or []
    if not settings.contains(key):
        return None
    return [str(item) for item in value] if isinstance(value, list) else [str(value)]


def layout(key: str) -> QByteArray:
    value = _settings().value(key)
    return value if isinstance(value, QByteArray) else QByteArray()


def recent_files() -> list[Path]:
    return [Path(name) for name in texts("recent") or ()]


def add_recent_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    remember("recent", [str(each) for each in paths][:_RECENT_COUNT])
