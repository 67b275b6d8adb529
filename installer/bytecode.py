"""Compiles every module into the one file that `bundled/sitecustomize.py` reads: `bytecode.py PYTHON FOLDER…`.

It must run on the same version of Python as the bundle holds, and needs only its smallest library.
"""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from types import CodeType


def compiled(python: Path, folders: list[Path]) -> Iterator[tuple[str, str, None, CodeType]]:
    for folder in folders:
        for file in sorted(folder.rglob("*.py")):
            words = file.relative_to(folder).with_suffix("").parts
            belongs_to_another = any(other in file.parents for other in folders if folder in other.parents)
            # A compiled extension of the same name comes first.
            if belongs_to_another or any(file.parent.glob(f"{file.stem}.*pyd")):
                continue
            code = compile(file.read_bytes(), "\\".join(words) + ".py", "exec", dont_inherit=True)
            yield ".".join(words).removesuffix(".__init__"), "\\".join(file.relative_to(python).parts), None, code
            # Thousands of files fewer for the setup and the antivirus. Our own stay, for an auditor to read.
            if words[0] != "xlaattest":
                file.unlink()


if __name__ == "__main__":
    warnings.simplefilter("ignore", SyntaxWarning)
    python, *folders = map(Path, sys.argv[1:])
    sys.path.append(str(python))
    import bytecode_pack

    (python / "bytecode.bin").write_bytes(bytecode_pack.packed(compiled(python, folders)))
