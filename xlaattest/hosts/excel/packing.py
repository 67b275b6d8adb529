"""Packs what the add-in's server imports, so that it starts sooner. install.cmd runs this module."""

import sys
from collections.abc import Iterator
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType

from xlaattest.files import write_file
from xlaattest.hosts.excel import bytecode_pack, server
from xlaattest.hosts.excel.bytecode_pack import Stamp


def pack_imported(target: Path) -> None:
    write_file(target, bytecode_pack.packed(_imported(target.parent)), replace=True)


def _imported(folder: Path) -> Iterator[tuple[str, str, Stamp, CodeType]]:
    for name, module in list(sys.modules.items()):
        loader = getattr(module, "__loader__", None)
        # The name leaves out aliases, such as os.path.
        if type(loader) is SourceFileLoader and loader.name == name != "__main__":
            stamp, source = bytecode_pack.stamp(loader.path), Path(loader.path)
            if code := loader.get_code(name):
                yield name, str(source.relative_to(folder) if source.is_relative_to(folder) else source), stamp, code


if __name__ == "__main__":
    server.load_xlwings()
    import_module("xlaattest.udfs")
    pack_imported(Path(bytecode_pack.OF_ENVIRONMENT))
