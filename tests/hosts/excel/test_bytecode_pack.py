"""A pack may only ever make a start quicker: it must never run code that is no longer installed."""

import os
import shutil
import subprocess
import sys
from importlib import import_module

import pytest

from xlaattest.hosts.excel import packing, shipped

SERVER_START = """
import runpy, sys
server, sys.prefix, folder = sys.argv[1:]
sys.path.insert(0, folder)
runpy.run_path(server)["use_bytecode_pack"]()
from gauge import limits
print(limits.LIMIT, type(limits.__loader__).__name__, limits.__file__, sep="|")
"""
PACK = "xlaattest-bytecode.bin"
LIMITS = "site/gauge/limits.py"


@pytest.fixture(scope="module")
def packed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("окружение")
    (folder / "site/gauge").mkdir(parents=True)
    (folder / "site/gauge/__init__.py").touch()
    (folder / LIMITS).write_text("LIMIT = 0.5")
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder / "site")
        patch.setattr(sys, "dont_write_bytecode", True)
        import_module("gauge.limits")
        modules = {name: sys.modules.pop(name) for name in ("gauge", "gauge.limits")}
        patch.setattr(packing, "sys", type("sys", (), {"modules": modules | {"pandas": None, "alias": shipped}}))
        packing.pack_imported(folder / PACK)
    return folder


@pytest.fixture
def environment(packed, tmp_path):
    return shutil.copytree(packed, tmp_path / "copy")


def started(environment, site="site"):
    command = [sys.executable, "-X", "utf8", "-c", SERVER_START, shipped.SERVER, environment, environment / site]
    limit, loader, file = subprocess.check_output(command, encoding="utf-8").strip().split("|")
    assert file.startswith(str(environment / site))
    return float(limit), loader


def test_an_unchanged_module_comes_from_the_pack_and_names_the_copy_that_it_lies_in(environment):
    assert started(environment) == (0.5, "PackLoader")


@pytest.mark.parametrize(("source", "later_ns"), [("LIMIT = 0.2", 10**7), ("LIMIT = 0.20", 0)])
def test_a_source_of_another_time_or_size_is_read_anew(environment, source, later_ns):
    before = (environment / LIMITS).stat()
    (environment / LIMITS).write_text(source)
    os.utime(environment / LIMITS, ns=(before.st_atime_ns, before.st_mtime_ns + later_ns))
    assert started(environment) == (0.2, "SourceFileLoader")


def test_a_module_that_became_a_package_is_read_anew(environment):
    (environment / LIMITS).unlink()
    (environment / "site/gauge/limits").mkdir()
    (environment / "site/gauge/limits/__init__.py").write_text("LIMIT = 0.2")
    assert started(environment) == (0.2, "SourceFileLoader")


def test_a_folder_that_left_the_path_is_not_used(environment):
    shutil.copytree(environment / "site", environment / "newer")
    (environment / "newer/gauge/limits.py").write_text("LIMIT = 0.2")
    assert started(environment, "newer") == (0.2, "SourceFileLoader")


DAMAGE = {
    "empty": lambda content: b"",
    "cut in its index": lambda content: content[:30],
    "cut in its code": lambda content: content[:-1],
    "zeroed": lambda content: bytes(len(content)),
    "of another Python": lambda content: content.replace(b"cpython-3", b"cpython-2", 1),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_pack_is_passed_over(environment, damage):
    (environment / PACK).write_bytes(DAMAGE[damage]((environment / PACK).read_bytes()))
    assert started(environment) == (0.5, "SourceFileLoader")


def test_no_pack_is_needed(environment):
    (environment / PACK).unlink()
    assert started(environment) == (0.5, "SourceFileLoader")
