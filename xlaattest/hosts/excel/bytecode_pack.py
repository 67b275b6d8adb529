"""Many modules' bytecode in one file. Finding and opening hundreds of small files is most of a start on Windows.

This module is loaded by its path, before the package and in the installer, so it imports only what is quick.
"""

import marshal
import os
import sys
from collections.abc import Iterable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType

# The pack of an ordinary Python, as install.cmd writes it.
OF_ENVIRONMENT = f"{sys.prefix}{os.sep}xlaattest-bytecode.bin"

# A source's time and size. None where the source is not kept, and the pack alone counts.
Stamp = tuple[int, int] | None


def stamp(source: str) -> Stamp:
    status = os.stat(source)
    return status.st_mtime_ns, status.st_size


def packed(modules: Iterable[tuple[str, str, Stamp, CodeType]]) -> bytes:
    """Takes each module's name, source file, stamp and code. A file may be given from the pack's folder."""
    index, body = {}, bytearray()
    for name, source, stamped, code in modules:
        dumped = marshal.dumps(code)
        index[name] = source, stamped, len(body), len(dumped)
        body += dumped
    head = marshal.dumps((sys.implementation.cache_tag, len(body), index))
    return len(head).to_bytes(4) + head + body


class PackLoader(SourceFileLoader):
    """A module still names its source as its file, and so finds its data and extensions."""

    def __init__(self, name: str, source: str, dumped: bytes) -> None:
        super().__init__(name, source)
        self._dumped = dumped

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = marshal.loads(self._dumped)
        return code


class Pack:
    """Finds the packed modules, and leaves to Python one whose source has changed, gone, or left the path."""

    def __init__(self, file: str) -> None:
        import mmap  # the Python that builds the setup file may lack it

        self._folder = os.path.dirname(file)
        with open(file, "rb") as opened:
            self._content = mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ)
        self._start = 4 + int.from_bytes(self._content[:4])
        self._index: dict[str, tuple[str, Stamp, int, int]]
        python, length, self._index = marshal.loads(self._content[4 : self._start])
        if (python, self._start + length) != (sys.implementation.cache_tag, len(self._content)):
            raise ValueError(f"{file} is damaged, or is for another Python")

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        if name not in self._index:
            return None
        source, stamped, place, length = self._index[name]
        source = os.path.join(self._folder, source)
        folder, file = os.path.split(source)
        is_package = file == "__init__.py"
        if stamped:
            searched = sys.path if path is None else path
            try:
                if (os.path.dirname(folder) if is_package else folder) not in searched or stamp(source) != stamped:
                    return None
            except OSError:
                return None
        start = self._start + place
        spec = ModuleSpec(name, PackLoader(name, source, self._content[start : start + length]), origin=source)
        spec.has_location = True
        spec.submodule_search_locations = [folder] if is_package else None
        return spec


def use(file: str) -> None:
    sys.meta_path.insert(sys.meta_path.index(PathFinder), Pack(file))
