"""Sets up a clone and runs it. Needs only Python 3.11 or newer.

    python3 packaging/launch.py [ARGUMENTS]   open the window, or run a perishgui command
    python3 packaging/launch.py test          run the tests
    python3 packaging/launch.py lowest        run them on the lowest versions in pyproject.toml
    python3 packaging/launch.py check         run ruff, mypy and import-linter
    python3 packaging/launch.py bundle        build the stand-alone application

Python packages go into .venv, or build/lowest. On Debian and Ubuntu, missing system packages are
installed too.
"""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
LOWEST_VENV = ROOT / "build" / "lowest"
BIN = "Scripts" if os.name == "nt" else "bin"
PROGRAMS = VENV / BIN
PYTHON = PROGRAMS / "python"

# What Qt's xcb plugin links against and a minimal system lacks, each with a file that it provides.
QT_PACKAGES = {
    "libdbus-1-3": "libdbus-1.so.3",
    "libegl1": "libEGL.so.1",
    "libfontconfig1": "libfontconfig.so.1",
    "libgl1": "libGL.so.1",
    "libglib2.0-0": "libglib-2.0.so.0",
    "libx11-xcb1": "libX11-xcb.so.1",
    "libxcb-cursor0": "libxcb-cursor.so.0",
    "libxcb-icccm4": "libxcb-icccm.so.4",
    "libxcb-keysyms1": "libxcb-keysyms.so.1",
    "libxcb-randr0": "libxcb-randr.so.0",
    "libxcb-shape0": "libxcb-shape.so.0",
    "libxcb-sync1": "libxcb-sync.so.1",
    "libxcb-xfixes0": "libxcb-xfixes.so.0",
    "libxkbcommon-x11-0": "libxkbcommon-x11.so.0",
    "fonts-dejavu-core": "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
}
TEST_PACKAGES = {"xvfb": "/usr/bin/Xvfb"}
BUNDLE_PACKAGES = {"binutils": "/usr/bin/objdump"}


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("perishgui needs Python 3.11 or newer.")
    task, rest = (arguments or [""])[0], arguments[1:]
    if task == "test":
        set_up("test", TEST_PACKAGES)
        run(PYTHON, "-m", "pytest", "-n", "2", *rest, cwd=ROOT)
    elif task == "lowest":
        set_up("test", TEST_PACKAGES, LOWEST_VENV, lowest_versions())
        run(LOWEST_VENV / BIN / "python", "-m", "pytest", "-n", "2", *rest, cwd=ROOT)
    elif task == "check":
        set_up("lint", {})
        for checker in ("ruff check .", "ruff format --check .", "mypy --strict", "lint-imports"):
            program, *options = checker.split()
            run(PROGRAMS / program, *options, cwd=ROOT)
    elif task == "bundle":
        set_up("bundle", BUNDLE_PACKAGES)
        run(PYTHON, ROOT / "packaging" / "build_bundle.py", cwd=ROOT)
    else:
        set_up("", {})
        run(PROGRAMS / "perishgui", *arguments)


def lowest_versions() -> list[str]:
    """Every lower bound of the application and its tests, as a pin."""
    import tomllib  # Not at the top, so that an older Python gets as far as its message.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["test"]
    bounds = (re.match(r"([\w.-]+)>=([\w.]+)", need) for need in needs)
    return [f"{bound[1]}=={bound[2]}" for bound in bounds if bound]


def set_up(
    extra: str, packages: dict[str, str], venv: Path = VENV, pins: Sequence[str] = ()
) -> None:
    if shutil.which("apt-get"):
        install_system_packages(missing_packages(QT_PACKAGES | packages))
    stamp = venv / f"installed-{extra or 'app'}"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    place = venv.relative_to(ROOT)
    print(f"Installing Python packages into {place}. This happens once.", file=sys.stderr)
    if not shutil.which("pip", path=venv / BIN):
        run(sys.executable, "-m", "venv", venv)
    target = f".[{extra}]" if extra else "."
    install = ["-m", "pip", "install", "--quiet", "--editable", target, *pins]
    run(venv / BIN / "python", *install, cwd=ROOT)
    make_link_relative(venv)
    stamp.write_text(wanted)


def make_link_relative(venv: Path) -> None:
    """On Windows, Python before 3.13 misreads the link to a clone whose path is not ASCII."""
    for link in venv.glob("Lib/site-packages/*perishgui*.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent))


def missing_packages(packages: dict[str, str]) -> list[str]:
    def present(file: str) -> bool:
        folders = [*Path("/usr/lib").glob("*-linux-gnu*"), *Path("/lib").glob("*-linux-gnu*")]
        return any((folder / file).exists() for folder in folders)

    missing = [package for package, file in packages.items() if not present(file)]
    try:
        import ensurepip  # noqa: F401
    except ImportError:
        missing.append("python{}.{}-venv".format(*sys.version_info))
    return missing


def install_system_packages(packages: list[str]) -> None:
    if not packages:
        return
    install = ["apt-get", "install", "--yes", "--no-install-recommends", *packages]
    if os.geteuid() == 0 or shutil.which("sudo"):
        sudo = ["sudo"] if sys.stdin.isatty() else ["sudo", "--non-interactive"]
        prefix = [*(sudo if os.geteuid() else []), "env", "DEBIAN_FRONTEND=noninteractive"]
        print("Installing system packages:", *packages, file=sys.stderr)
        subprocess.run([*prefix, "apt-get", "update", "-qq"], stdout=sys.stderr)
        if subprocess.run([*prefix, *install, "-qq"], stdout=sys.stderr).returncode == 0:
            return
    sys.exit(
        "Some system packages are missing. Have an administrator run this, then try again:\n\n"
        f"    sudo apt-get update && sudo {' '.join(install)}\n"
    )


def run(*command: str | Path, cwd: Path | None = None) -> None:
    """Ctrl+C reaches the command too, which ends in its own time: the window first asks to save."""
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    status = subprocess.run(command, cwd=cwd).returncode
    signal.signal(signal.SIGINT, usual)
    if status:
        sys.exit(status if status > 0 else 128 - status)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
