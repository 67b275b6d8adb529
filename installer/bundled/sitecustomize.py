"""Has the bundle's Python import its modules from `bytecode.bin`."""

import sys

import bytecode_pack

_FOLDER = __file__.rpartition("\\")[0]
bytecode_pack.use(rf"{_FOLDER}\bytecode.bin")
# Because of pyvenv.cfg, `site` has taken the folder above for Python's own. pywin32 looks for its DLLs there.
sys.prefix = sys.exec_prefix = _FOLDER
