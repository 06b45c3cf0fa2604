# PyInstaller's recipe for dist/railsched. `./run bundle` runs it.
import tomllib
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

root = Path(SPECPATH).parent
project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))
shipped = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]

analysis = Analysis(
    [str(root / "packaging" / "launcher.py")],
    pathex=[str(root)],
    datas=[
        *((str(root / source), target) for source, target in shipped.items()),
        *collect_data_files("railsched_gui"),
    ],
    # Commands and worker tasks are imported by name.
    hiddenimports=collect_submodules("railsched_gui"),
    excludes=["tkinter", "scipy", "matplotlib", "pandas", "pytest", "hypothesis", "mypy"],
    # Compiled kernels are cached by their source files.
    module_collection_mode={"railsched_gui": "pyz+py"},
)
modules = PYZ(analysis.pure)
programs = [
    EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console)
    for name, console in (("railsched", True), ("railsched-window", False))
]
COLLECT(*programs, analysis.binaries, analysis.datas, name="railsched")
