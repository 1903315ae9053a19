"""Builds dist/perishgui: the application, its desktop files and its licence notices."""

import platform
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import PyInstaller.__main__
from packaging.requirements import Requirement

HERE = Path(__file__).resolve().parent
BUNDLE = HERE.parent / "dist" / "perishgui"
DESKTOP_FILES = {"linux": "linux", "win32": "windows"}


def main() -> None:
    places = ["--distpath", BUNDLE.parent, "--workpath", HERE.parent / "build"]
    PyInstaller.__main__.run([*map(str, [HERE / "perishgui.spec", *places]), "--noconfirm"])
    if folder := DESKTOP_FILES.get(sys.platform):
        shutil.copytree(HERE / folder, BUNDLE, dirs_exist_ok=True)
    write_notices(BUNDLE / "notices")
    print(f"Built {BUNDLE}")


def write_notices(folder: Path) -> None:
    shutil.copytree(HERE / "licenses", folder, dirs_exist_ok=True)
    lines = [f"Python {platform.python_version()}"]
    (folder / "Python.txt").write_text(python_licence(), "utf-8")
    for name in sorted(dependencies("perishgui"), key=str.lower):
        package = metadata.distribution(name)
        lines.append(f"{name} {package.version}")
        for file in package.files or ():
            if file.name.upper().startswith(("LICEN", "COPYING")) and file.suffix != ".py":
                target = folder / name / "-".join(file.parts[1:])
                target.parent.mkdir(exist_ok=True)
                shutil.copy(file.locate(), target)
    lines += copy_system_licences(folder / "system")
    with (folder / "NOTICE.txt").open("a", encoding="utf-8") as notice:
        notice.write("".join(f"  {line}\n" for line in lines))


def dependencies(name: str) -> set[str]:
    needs = map(Requirement, metadata.requires(name) or ())
    direct = {need.name for need in needs if not need.marker or need.marker.evaluate({"extra": ""})}
    return direct.union(*map(dependencies, direct))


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
