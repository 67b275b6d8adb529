"""The program that xlwings' DLL starts for the add-in: `server.py CLSID`.

It is run by its path, so that Excel is connected before the package loads, and is told if that fails.
"""

import os
import sys
from contextlib import suppress
from importlib import import_module, util
from importlib.machinery import SourceFileLoader
from types import ModuleType

# xlwings would load these if it found them.
_UNUSED = ("pandas", "matplotlib", "polars", "plotly", "PIL", "xlwings.pro")
# scipy loads every part of numpy only to copy its name. These are large, and no calculation uses them.
_DEFERRED_IN_NUMPY = ("f2py", "testing")
_TOKEN_QUERY_AND_DUPLICATE = 0x8 | 0x2


def use_bytecode_pack() -> None:
    pack = ModuleType("bytecode_pack")
    SourceFileLoader(pack.__name__, os.path.join(os.path.dirname(__file__), "bytecode_pack.py")).exec_module(pack)
    # Without a sound pack, the start is only slower.
    with suppress(OSError, EOFError, TypeError, ValueError):
        pack.use(pack.OF_ENVIRONMENT)


def restore_environment() -> None:
    """The DLL reads the environment as OEM text and passes it on as ANSI, which garbles a Cyrillic user's folders."""
    with suppress(import_module("pywintypes").error):
        process = import_module("win32api").GetCurrentProcess()
        token = import_module("win32security").OpenProcessToken(process, _TOKEN_QUERY_AND_DUPLICATE)
        profile = import_module("win32profile").CreateEnvironmentBlock(token, False)
        os.environ.update({name: value for name, value in profile.items() if not value.isascii()})


def defer_parts_of_numpy() -> None:
    numpy = import_module("numpy")
    for part in _DEFERRED_IN_NUMPY:
        name = f"numpy.{part}"
        if name not in sys.modules and (spec := util.find_spec(name)) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[name] = module = util.module_from_spec(spec)
            setattr(numpy, part, module)
            spec.loader.exec_module(module)


def load_xlwings() -> ModuleType:
    sys.modules.update(dict.fromkeys(_UNUSED))  # type: ignore[arg-type]
    # xlwings would generate and load wrappers of Excel's whole object model. We are only ever passed values.
    import_module("win32com.client.gencache").EnsureModule = lambda *_, **__: None  # type: ignore[attr-defined]
    return import_module("xlwings")


def serve(clsid: str) -> None:
    use_bytecode_pack()
    restore_environment()
    xlwings = load_xlwings()
    defer_parts_of_numpy()
    xlwings.serve(clsid)


if __name__ == "__main__":
    serve(sys.argv[1])
