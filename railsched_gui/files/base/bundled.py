"""Where the icons and samples that ship with the application are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel carries both folders inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
SAMPLES = _ROOT / "sample_networks"
