"""Builds dist/perishgui: the application, its desktop files and its licence notices."""

import shutil
import sys
from pathlib import Path

import PyInstaller.__main__
from notices import write_notices
from smoke_check import check

HERE = Path(__file__).resolve().parent
BUNDLE = HERE.parent / "dist" / "perishgui"
WORK = HERE.parent / "build"
DESKTOP_FILES = {"linux": "linux", "win32": "windows"}


def main() -> None:
    places = ["--distpath", BUNDLE.parent, "--workpath", WORK]
    PyInstaller.__main__.run(
        [*map(str, [HERE / "perishgui.spec", *places]), "--noconfirm", "--clean"]
    )
    if folder := DESKTOP_FILES.get(sys.platform):
        shutil.copytree(HERE / folder, BUNDLE, dirs_exist_ok=True)
    sources = (WORK / "perishgui" / "sources.txt").read_text("utf-8").splitlines()
    write_notices(BUNDLE, set(map(Path, sources)))
    check(BUNDLE / ("perishgui-cli.exe" if sys.platform == "win32" else "perishgui"))
    print(f"Built and checked {BUNDLE}")


if __name__ == "__main__":
    main()
