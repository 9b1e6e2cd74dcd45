"""The studies that come with the package."""

from pathlib import Path

from quakegrid.errors import InputError, suggest

_PACKAGE = Path(__file__).parents[1]
# A wheel has `configs` inside the package; a checkout has it at its top.
_CONFIGS = (
    _PACKAGE / "configs" if (_PACKAGE / "configs").is_dir() else _PACKAGE.parents[1] / "configs"
)


def shipped_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_CONFIGS.glob("*.yaml"))}


def find_study(name: str | Path) -> Path:
    """The file of this name, or else the shipped study."""
    path, shipped = Path(name).expanduser(), shipped_studies()
    if path.is_file():
        return path
    if str(name) in shipped:
        return shipped[str(name)]
    raise InputError(
        f"{name}: is neither a study file nor a shipped study; check the path, or for a shipped "
        f"study, {suggest(str(name), shipped)}"
    )
