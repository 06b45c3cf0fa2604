"""Where the icons, samples and manual that ship with the application are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel carries these folders inside the package; a checkout keeps them beside it.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
MANUAL = _ROOT / "docs"
SAMPLES = _ROOT / "sample_networks"
