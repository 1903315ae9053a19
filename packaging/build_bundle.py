"""Builds dist/perishgui: the application, its desktop files and its licence notices."""

import platform
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import PyInstaller.__main__
from smoke_check import check

HERE = Path(__file__).resolve().parent
BUNDLE = HERE.parent / "dist" / "perishgui"
WORK = HERE.parent / "build"
# Their wheels bring no licence, so it is in NOTICE.txt and beside it.
QT = {"pyside6_essentials", "shiboken6"}
DESKTOP_FILES = {"linux": "linux", "win32": "windows"}


def main() -> None:
    places = ["--distpath", BUNDLE.parent, "--workpath", WORK]
    PyInstaller.__main__.run(
        [*map(str, [HERE / "perishgui.spec", *places]), "--noconfirm", "--clean"]
    )
    if folder := DESKTOP_FILES.get(sys.platform):
        shutil.copytree(HERE / folder, BUNDLE, dirs_exist_ok=True)
    write_notices(BUNDLE / "notices")
    check(BUNDLE / ("perishgui-cli.exe" if sys.platform == "win32" else "perishgui"))
    print(f"Built and checked {BUNDLE}")


def write_notices(folder: Path) -> None:
    shutil.copytree(HERE / "licenses", folder, dirs_exist_ok=True)
    lines = [f"Python {platform.python_version()}"]
    (folder / "Python.txt").write_text(python_licence(), "utf-8")
    for package in sorted(bundled_packages(), key=lambda package: package.name.lower()):
        lines.append(f"{package.name} {package.version}")
        copy_licences(package, folder / package.name)
    lines += copy_system_licences(folder / "system")
    with (folder / "NOTICE.txt").open("a", encoding="utf-8") as notice:
        notice.write("".join(f"  {line}\n" for line in lines))


def bundled_packages() -> list[metadata.Distribution]:
    """By the files that went in, since a library may bring along more than it requires."""
    listed = (WORK / "perishgui" / "sources.txt").read_text("utf-8").splitlines()
    sources = set(map(Path, listed))
    return [
        package
        for package in metadata.distributions()
        if package.name != "perishgui"
        and any(Path(file.locate()) in sources for file in package.files or ())
    ]


def copy_licences(package: metadata.Distribution, folder: Path) -> None:
    for file in package.files or ():
        named = file.name.upper().startswith(("LICEN", "COPYING", "NOTICE"))
        listed = file.parts[0].endswith(".dist-info") and "licenses" in file.parts
        if (named or listed) and file.suffix not in (".py", ".pyc"):
            folder.mkdir(exist_ok=True)
            shutil.copy(file.locate(), folder / "-".join(file.parts[1:] or file.parts))
    if not folder.exists() and package.name.lower() not in QT:
        sys.exit(f"{package.name} brings no licence. Put it in packaging/licenses/{package.name}.")


def python_licence() -> str:
    places = Path(platform.__file__).with_name("LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")
    return next(place for place in places if place.exists()).read_text("utf-8")


def copy_system_licences(folder: Path) -> list[str]:
    """On Debian and Ubuntu, for the system libraries that PyInstaller copied in."""
    if not shutil.which("dpkg-query"):
        return []
    patterns = [f"*/{library.name}" for library in (BUNDLE / "_internal").glob("lib*.so*")]
    found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True)
    packages = sorted({line.split(":")[0] for line in found.stdout.splitlines()})
    folder.mkdir(exist_ok=True)
    for package in packages:
        if (licence := Path("/usr/share/doc", package, "copyright")).exists():
            shutil.copy(licence, folder / f"{package}.txt")
    return packages


if __name__ == "__main__":
    main()
