"""What the bundle's programs run. They also stand in for Python when Railsched starts a helper."""

import multiprocessing
import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    multiprocessing.freeze_support()
    match sys.argv[1:]:
        case ["-P", "-m", module, *rest] if module.startswith("railsched_gui."):
            sys.argv[1:] = rest
            runpy.run_module(module, run_name="__main__", alter_sys=True)
        case _:
            from railsched_gui.cli.main import main, window_main

            sys.exit(window_main() if Path(sys.executable).stem.endswith("-window") else main())
