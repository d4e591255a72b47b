"""Records and examples that ship with the package."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """A folder of the project, "records" or "experiments/examples", in a checkout or an installed wheel."""
    package = Path(__file__).resolve().parents[1]
    shipped = package / "_bundled" / folder
    return shipped if shipped.is_dir() else package.parents[1] / folder
