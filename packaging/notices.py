"""Gathers the licences of all that a bundle contains, and stops where one is missing."""

import json
import platform
import shutil
import subprocess
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

LICENCES = Path(__file__).resolve().parent / "licenses"
# Their wheels bring no licence, so it is in NOTICE.txt and beside it.
QT = {"pyside6_essentials", "shiboken6"}


def write_notices(bundle: Path, sources: set[Path]) -> None:
    shutil.copytree(LICENCES, folder := bundle / "notices", dirs_exist_ok=True)
    lines = [f"Python {platform.python_version()}"]
    (folder / "Python.txt").write_text(python_licence(), "utf-8")
    for package in sorted(bundled_packages(sources), key=lambda package: package.name.lower()):
        lines.append(f"{package.name} {package.version}")
        copy_licences(package, folder / package.name)
        lines += (f"  {crate}" for crate in crates_in(package))
    lines += copy_system_licences(bundle, folder / "system")
    with (folder / "NOTICE.txt").open("a", encoding="utf-8") as notice:
        notice.write("".join(f"  {line}\n" for line in lines))


def bundled_packages(sources: set[Path]) -> list[metadata.Distribution]:
    """By the files that went in, since a library may bring along more than it requires."""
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


def crates_in(package: metadata.Distribution) -> Iterator[str]:
    """A wheel that is written in Rust names its crates, but brings none of their licences."""
    bills = (f for f in package.files or () if f.match("*.dist-info/sboms/*.json"))
    for part in (part for b in bills for part in json.loads(b.read_binary()).get("components", ())):
        if part.get("purl", "").startswith("pkg:cargo/") and part.get("scope") != "excluded":
            name, terms = part["name"], part.get("licenses", [{}])[0].get("expression", "")
            # Unlike the others, its text names no owner, so one copy serves all.
            offers_apache = "Apache-2.0" in terms.split() and "AND" not in terms.split()
            if not (offers_apache or (LICENCES / "crates" / f"{name}.txt").exists()):
                sys.exit(f"Put the licence of the crate {name} in packaging/licenses/crates.")
            yield f"{name} {part['version']} ({terms})"


def python_licence() -> str:
    places = Path(platform.__file__).parent, Path(sys.base_prefix)
    return next(file for place in places for file in place.glob("LICENSE*.txt")).read_text("utf-8")


def copy_system_licences(bundle: Path, folder: Path) -> list[str]:
    """On Debian and Ubuntu, for the system libraries that PyInstaller copied in."""
    if not shutil.which("dpkg-query"):
        return []
    patterns = [f"*/{library.name}" for library in (bundle / "_internal").glob("lib*.so*")]
    found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True)
    packages = sorted({line.split(":")[0] for line in found.stdout.splitlines()})
    folder.mkdir(exist_ok=True)
    for package in packages:
        if (licence := Path("/usr/share/doc", package, "copyright")).exists():
            shutil.copy(licence, folder / f"{package}.txt")
    return packages
