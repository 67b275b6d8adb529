"""A real Calc for tests, with our functions installed in a profile of its own.

    def test_something(soffice, tmp_path):          # `soffice` skips the test where LibreOffice is absent
        saved = Calc(tmp_path).calculate({"a": xlsx_bytes, "b": other_bytes})
        assert values(saved["a"])["Sheet", "B2"] == 3
        assert differences(saved["b"], recalculate(other_bytes).content) == []

Starting Calc takes seconds, so give `calculate` every workbook at once, from a fixture of module scope.
"""

import io
import json
import math
import os
import tempfile
import zipfile
from functools import lru_cache
from pathlib import Path
from unittest import mock

import openpyxl
from lxml import etree

from xlaattest.hosts.libreoffice.installation import Profile, install_into
from xlaattest.workbooks.soffice import run_headless

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_SITTING = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">
{own_macros}Sub Sitting
    On Error Resume Next
    Dim noKey As Object
    CreateUnoService("com.sun.star.loader.Python").activate("", "", "{script}", noKey)
    StarDesktop.terminate()
End Sub
</script:module>"""


class Calc:
    """`lang="ru"` gives a Russian interface and locale, with the decimal comma."""

    def __init__(self, folder, lang="en"):
        self.folder = Path(folder)
        self.profile = Profile(self.folder / "profile")
        install_into(self.profile)
        self.set("/org.openoffice.Office.Linguistic/General", "UILocale", {"ru": "ru", "en": "en-US"}[lang])
        self.set("/org.openoffice.Setup/L10N", "ooSetupSystemLocale", {"ru": "ru-RU", "en": "en-US"}[lang])

    def set(self, path, name, value):
        """Changes one of LibreOffice's settings."""
        item = f'<item oor:path="{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>'
        settings = self.profile.registry.read_text("utf-8")
        self.profile.registry.write_text(settings.replace("</oor:items>", f"{item}</oor:items>"), "utf-8")

    def calculate(self, books):
        """Each workbook as Calc saves it, under the same key. Cached values are removed first."""
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        files = {key: folder / f"{number}.xlsx" for number, key in enumerate(books)}
        for key, file in files.items():
            file.write_bytes(without_cached_values(books[key]))
        run_headless(self.profile.root, "--convert-to", "xlsx", "--outdir", folder / "saved", *files.values())
        return {key: (folder / "saved" / file.name).read_bytes() for key, file in files.items()}

    def run_script(self, script, own_macros=""):
        """Runs a Python script inside Calc, on the files in `folder`, and gives what it wrote to seen.json."""
        module = _SITTING.format(own_macros=own_macros, script=script.as_uri())
        self.profile.index.with_name("Module1.xba").write_text(module, "utf-8")
        with mock.patch.dict(os.environ, XLAATTEST_SESSION=str(self.folder), PYTHONDONTWRITEBYTECODE="1"):
            run_headless(self.profile.root, "macro:///Standard.Module1.Sitting")
        seen = json.loads((self.folder / "seen.json").read_text())
        assert "failure" not in seen, seen["failure"]
        return seen


def without_cached_values(content):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                sheet = etree.fromstring(part)
                for cell in sheet.iterfind(f".//{_MAIN}c[{_MAIN}f]"):
                    cell[:] = cell.findall(f"{_MAIN}f")
                    cell.attrib.pop("t", None)
                part = etree.tostring(sheet)
            target.writestr(name, part)
    return stream.getvalue()


@lru_cache(maxsize=2)
def values(content, *, formulas=False):
    """The stored value of each cell that has one, or its formula, by (sheet, address). Empty text counts as none."""
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=not formulas, read_only=True)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {(cell.parent.title, cell.coordinate): cell.value for cell in cells if cell.value not in (None, "")}


def differences(first, second):
    """(sheet, address, first value, second value) where two workbooks disagree. To Calc, TRUE is 1."""
    one, other = values(first), values(second)
    places = sorted(one.keys() | other.keys())
    return [(*at, one.get(at), other.get(at)) for at in places if not _same(one.get(at), other.get(at))]


def _same(one, other):
    if isinstance(one, int | float) and isinstance(other, int | float):
        # Calc turns the rounding noise of a difference into an exact zero.
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-13)
    return one == other
