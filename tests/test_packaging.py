import json
import os
import runpy
import shutil
import signal
import subprocess
import sys
import tomllib
import zipfile
from importlib import import_module, metadata
from pathlib import Path

import pytest

from tests.samples import ROOT


def test_the_wheel_works_away_from_the_clone(tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target",
        "wheel",
        "--directory",
        tmp_path,
    ]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    script = (
        "import perishgui; from perishgui.locations import shipped;"
        "print(shipped('').resolve());"
        "print(len(perishgui.load_project(shipped('resources/examples/grocery.perish')).scenarios))"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path / "site", text=True
    )
    package = (tmp_path / "site" / "perishgui").resolve()
    assert output.splitlines() == [str(package), "7"]
    for name in ("py.typed", "resources/icons/perishgui.png", "docs/tutorial.md"):
        assert (package / name).is_file()


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("perishgui", "PySide6"),
        ("perishgui.cli.solve", "PySide6"),
        ("perishgui.ui.app", "scipy"),
        ("perishgui.ui.app", "perishgui.files.sheets.reader"),
        ("perishgui.ui.app", "numpy.random"),
    ],
)
def test_imports_stay_light(module, unwanted):
    script = f"import sys, {module}; print({unwanted!r} in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "False\n"


def test_the_benchmarks_still_fit_the_code_that_they_import():
    found = (ROOT / "tests" / "benchmarks").glob("[a-z]*.py")
    modules = [import_module(f"tests.benchmarks.{path.stem}") for path in found]
    assert any(hasattr(module, "main") for module in modules)


def test_without_the_rights_to_install_the_launcher_prints_the_exact_line(monkeypatch):
    launcher = runpy.run_path(ROOT / "packaging" / "launch.py")
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr("shutil.which", lambda _: None)
    missing = launcher["missing_packages"]({"libabsent1": "libabsent.so.1"})
    with pytest.raises(
        SystemExit, match="sudo apt-get install --yes --no-install-recommends libabsent1"
    ):
        launcher["install_system_packages"](missing)


def test_every_dependency_has_a_lower_bound_that_the_lowest_task_installs():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    pins = runpy.run_path(ROOT / "packaging" / "launch.py")["lowest_versions"]()
    assert {need.split(",")[0].replace(">=", "==") for need in needs} <= set(pins)


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
def test_ctrl_c_through_the_launcher_lets_the_command_end_in_its_own_way():
    command = (
        "import signal, time; signal.signal(2, lambda *_: (time.sleep(0.5), exit(7)));"
        "print(flush=True); time.sleep(60)"
    )
    script = "import runpy, sys; runpy.run_path('packaging/launch.py')['run'](*sys.argv[1:])"
    with subprocess.Popen(
        [sys.executable, "-c", script, sys.executable, "-c", command],
        cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True,
    ) as launcher:  # fmt: skip
        launcher.stdout.readline()
        os.killpg(launcher.pid, signal.SIGINT)
        assert (launcher.communicate()[1], launcher.returncode) == (b"", 7)


def test_a_bundle_gets_the_licences_of_its_packages_and_their_crates_or_is_stopped(tmp_path):
    notices = runpy.run_path(ROOT / "packaging" / "notices.py")
    names = "python_calamine", "holidays", "filelock", "dateutil"
    notices["write_notices"](tmp_path, {Path(import_module(name).__file__) for name in names})
    folder = tmp_path / "notices"
    licensed = {file.parent.name.replace("_", "-") for file in folder.glob("*/*LICENSE*")}
    assert licensed == {"python-calamine", "holidays", "filelock", "python-dateutil"}
    assert "Unicode" in (folder / "ICU.txt").read_text("utf-8")

    (sboms := tmp_path / "new-1.dist-info" / "sboms").mkdir(parents=True)
    (sboms.parent / "RECORD").write_text("new-1.dist-info/sboms/bill.json,,")
    terms = {"zip": "MIT", "log": "MIT OR Apache-2.0", "odd": "Apache-2.0 AND ISC"}
    parts = [
        {"name": name, "version": "1", "purl": "pkg:cargo/", "licenses": [{"expression": each}]}
        for name, each in terms.items()
    ]
    (sboms / "bill.json").write_text(json.dumps({"components": parts}))
    crates = notices["crates_in"](metadata.PathDistribution(sboms.parent))
    assert [next(crates), next(crates)] == ["zip 1 (MIT)", "log 1 (MIT OR Apache-2.0)"]
    with pytest.raises(SystemExit, match="crate odd"):
        next(crates)


def test_the_launcher_links_to_a_clone_in_a_korean_folder_in_plain_ascii(tmp_path):
    clone = shutil.copytree(ROOT / "packaging", tmp_path / "이 가게" / "packaging").parent.resolve()
    (site := clone / ".venv" / "Lib" / "site-packages").mkdir(parents=True)
    (link := site / "_editable_impl_perishgui.pth").write_text(str(clone), "utf-8")
    runpy.run_path(clone / "packaging" / "launch.py")["make_link_relative"](clone / ".venv")
    assert (site / link.read_text("ascii")).resolve() == clone
