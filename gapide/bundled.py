"""The grammars, lessons and themes that ship with gapide."""

import os

_SUFFIX = ".gg"


def data_folder(name: str) -> str:
    """A checkout has the folder beside the package; a wheel has it inside."""
    package = os.path.dirname(os.path.abspath(__file__))
    installed = os.path.join(package, "data", name)
    return installed if os.path.isdir(installed) else os.path.join(os.path.dirname(package), name)


def bundled_grammars() -> dict[str, str]:
    """Each name with its path."""
    return _files_in(data_folder("grammars"))


def bundled_files() -> dict[str, str]:
    """The lessons, and then the grammars."""
    return _files_in(os.path.join(data_folder("grammars"), "lessons")) | bundled_grammars()


def _files_in(folder: str) -> dict[str, str]:
    files = sorted(name for name in os.listdir(folder) if name.endswith(_SUFFIX))
    return {name.removesuffix(_SUFFIX): os.path.join(folder, name) for name in files}
