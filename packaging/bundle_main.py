"""What the bundle's programs run: perishgui, or on Windows the work of install.cmd."""

import sys
from pathlib import Path

from perishgui.cli import main


def install(program: Path) -> None:
    """A batch file cannot make a shortcut, and Windows' script hosts are often switched off."""
    import winreg

    from PySide6.QtCore import QFile, QStandardPaths

    for key, value in {
        ".perish": "perishgui.project",
        "perishgui.project": "perishgui project",
        r"perishgui.project\DefaultIcon": str(program),
        r"perishgui.project\shell\open\command": f'"{program}" "%1"',
    }.items():
        winreg.SetValue(winreg.HKEY_CURRENT_USER, rf"Software\Classes\{key}", winreg.REG_SZ, value)
    menu = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.ApplicationsLocation)
    if not QFile.link(str(program), entry := str(Path(menu, "perishgui.lnk"))):
        sys.exit(f"Cannot write {entry}. You can still start perishgui.exe itself.")
    print("perishgui is in your Start menu. If you move this folder, run this again.")


if sys.platform == "win32" and sys.argv[1:] == ["--install"]:
    install(Path(sys.executable).with_name("perishgui.exe"))
else:
    sys.exit(main())
