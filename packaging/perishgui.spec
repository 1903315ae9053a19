# PyInstaller recipe. Run it through `python3 packaging/launch.py bundle`.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from perishgui import __version__

ROOT = Path(SPECPATH).parent
ICON = str(ROOT / "resources" / "icons" / "perishgui.png")


def windows_version():
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    texts = {"ProductName": "perishgui", "FileDescription": "perishgui"}
    texts |= {"ProductVersion": __version__, "FileVersion": __version__}
    table = info.StringTable("040904B0", [info.StringStruct(*item) for item in texts.items()])
    language = info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[info.StringFileInfo([table]), language],
    )


analysis = Analysis(
    [str(ROOT / "packaging" / "bundle_main.py")],
    pathex=[str(ROOT)],
    datas=[
        *((str(ROOT / name), f"perishgui/{name}") for name in ("resources", "docs")),
        *collect_data_files("holidays"),
        *copy_metadata("holidays"),
    ],
    # Commands, countries and locks are imported by name, and pyqtgraph finds OpenGL at run time.
    hiddenimports=[
        *collect_submodules("perishgui"),
        *collect_submodules("holidays"),
        *collect_submodules("filelock"),
        *("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"),
    ],
    # Optional imports of the libraries, which a development environment may hold.
    excludes=[
        *("tkinter", "PIL", "matplotlib", "pytest", "hypothesis", "mypy", "setuptools", "readline"),
        *("numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
    ],
)
# Qt's GTK theme plugin brings the build machine's GTK along, which clashes with the user's.
GTK = re.compile(r"lib(qgtk|gtk|gdk|atk|atspi|cairo|pango|epoxy|pixman)")
analysis.binaries = [item for item in analysis.binaries if not GTK.search(item[0])]
modules = PYZ(analysis.pure)
# For the licence notices.
contents = [*analysis.pure, *analysis.binaries, *analysis.datas]
Path(workpath, "sources.txt").write_text("\n".join(str(item[1]) for item in contents), "utf-8")


def program(name, console):
    return EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=None if sys.platform == "linux" else ICON,
        version=windows_version() if sys.platform == "win32" else None,
        # macOS hands over a double-clicked file as an event, not as an argument.
        argv_emulation=sys.platform == "darwin",
        # A notarised program may otherwise not run the machine code that Numba makes.
        entitlements_file=str(ROOT / "packaging" / "macos" / "entitlements.plist"),
    )


programs = [program("perishgui", console=False)]
if sys.platform == "win32":
    # A windowed program has no standard output there.
    programs.append(program("perishgui-cli", console=True))
# A folder and not one file, so that a user can replace the Qt libraries as their licence requires.
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="perishgui")

if sys.platform == "darwin":
    project_files = {
        "CFBundleTypeName": "perishgui project",
        "CFBundleTypeExtensions": ["perish"],
        "CFBundleTypeRole": "Editor",
    }
    BUNDLE(
        folder,
        name="perishgui.app",
        icon=ICON,
        version=__version__,
        info_plist={"CFBundleDocumentTypes": [project_files], "NSHighResolutionCapable": True},
    )
