"""The bundle's private Python: the embeddable package, the pinned wheels, the product, and their bytecode."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import click

from installer import CHECKOUT, FOLDER, PYTHON, pins
from xlaattest.hosts.excel import bytecode_pack

PACKAGES = Path("Lib", "site-packages")
_STEM = f"python{PYTHON.replace('.', '')}"
_SEARCHED = (PACKAGES, PACKAGES / "win32", PACKAGES / "win32" / "lib")
_UNUSED = (
    *("**/tests", "**/test", "**/[Dd]emos", "bin", "*.pth"),
    *(f"**/*.{suffix}" for suffix in ("pyi", "pxd", "pyx", "pxi", "lib", "a", "h", "c", "chm", "whl")),
    *("adodbapi", "isapi", "pythonwin", "win32comext", "win32/*.exe", "win32/scripts"),
    *(f"lxml/{part}" for part in ("html", "includes", "isoschematron", "objectify*")),
    *(f"scipy/{part}" for part in ("cluster", "datasets", "fftpack", "io", "misc", "odr", "signal")),
    # These two are not under xlwings' BSD licence.
    *("xlwings/pro", "xlwings/xlwingslib*"),
    *("xlwings/addin", "xlwings/quickstart*"),
)


def assemble(python: Path, embeddable: Path, compiler: str) -> None:
    """`compiler` is a Python of the same version for this system."""
    if unmet := list(pins.unmet()):
        raise click.ClickException(f"{', '.join(unmet)} is not pinned: run python -m installer.pins")
    _unpack(embeddable, python)
    packages = python / PACKAGES
    _install(packages)
    # There they are found with no help from pywin32's start-up hook.
    for library in [*packages.glob("xlwings*.dll"), *packages.glob("pywin32_system32/*.dll")]:
        library.rename(python / library.name)
    for pattern in _UNUSED:
        for path in list(packages.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)

    # With these two files, Python ignores the user's variables and packages. `site` runs our sitecustomize.
    (python / "pyvenv.cfg").write_text("include-system-site-packages = false\n", newline="\r\n")
    lines = [f"{_STEM}.zip", ".", *("\\".join(path.parts) for path in _SEARCHED), "import site"]
    (python / f"{_STEM}._pth").write_text("\n".join(lines) + "\n", newline="\r\n")
    for script in [*(FOLDER / "bundled").glob("[!_]*.py"), Path(bytecode_pack.__file__)]:
        shutil.copy(script, python)
    folders = (python / path for path in _SEARCHED)
    subprocess.run([compiler, "-I", "-S", "-B", FOLDER / "bytecode.py", python, *folders], check=True)


def _unpack(embeddable: Path, python: Path) -> None:
    if zipfile.is_zipfile(embeddable):
        with zipfile.ZipFile(embeddable) as package:
            # Only the 64-bit package has the second part of the C runtime.
            if {f"{_STEM}._pth", "vcruntime140_1.dll"} <= set(package.namelist()):
                package.extractall(python)
                return
    raise click.ClickException(f"{embeddable} is not python-{PYTHON}.N-embed-amd64.zip")


def _install(packages: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        # From a copy, because setuptools would reuse whatever it left in the checkout's build folder.
        source = Path(scratch, "source")
        shutil.copytree(CHECKOUT / "xlaattest", source / "xlaattest", ignore=shutil.ignore_patterns("__pycache__"))
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(CHECKOUT / name, source)
        pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", scratch, source], check=True)
        plain = ("--no-deps", "--no-compile", "--ignore-requires-python", "--target", packages)
        pins.pip_for_windows("install", *plain, "--require-hashes", "--requirement", pins.FILE)
        (wheel,) = Path(scratch).glob("*.whl")
        shutil.unpack_archive(wheel, packages, "zip")
