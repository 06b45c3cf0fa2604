"""Running one of this package's modules in a process of its own."""

import os
import subprocess
import sys

# Ctrl+C is for the parent alone, which a session of its own sees to everywhere else.
_APART = 0
if sys.platform == "win32":
    _APART = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW


def python_child(module: str) -> subprocess.Popen[bytes]:
    """It imports what this process does, and has pipes for its input and output."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,
        creationflags=_APART,
    )
