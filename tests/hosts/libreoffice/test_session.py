"""Editing a workbook in a running Calc. `session.py` does the editing."""

import io
import os
import re
import time
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.calc import values
from xlaattest.package.zipped import unpack
from xlaattest.workbooks.templates import template

VALUE_ERROR = 519
STALE = 777
# Grubbs' statistic of 10.0 10.1 10.2 10.3 and a fifth reading, worked out on paper.
G_108 = pytest.approx(0.52 / 0.097**0.5)
G_109 = pytest.approx(0.6 / 0.125**0.5)
OWN_MACROS = """Function TWICE(x)
    TWICE = 2 * x
End Function
"""


def workbook(number_format):
    """Its formulas hold wrong cached values, and nothing asks Calc to recalculate on opening."""
    book = openpyxl.Workbook()
    book.calculation.fullCalcOnLoad = False
    sheet = book.active
    for reading in (10.0, 10.1, 10.2, 10.3, 10.8):
        sheet.append([reading])
    sheet["B1"] = '=GRUBBS_TEST(A1:A5,,"statistic")'
    sheet["B2"] = '=CONFORMITY(0,B1,C2,1.68,"заключение")'
    sheet["B3"] = "=B1*2"
    sheet["C1"] = 8
    sheet["C1"].number_format = number_format
    sheet["C3"] = "=SUM(1.5,2)"
    plain, stale = io.BytesIO(), io.BytesIO()
    book.save(plain)
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(stale, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for empty in (b"<v></v>", b"<v/>", b"<v />"):
                part = part.replace(empty, b"<v>%d</v>" % STALE)
            target.writestr(name, part)
    return stale.getvalue()


@pytest.fixture(scope="module")
def blank():
    return template("channel", "ru")


@pytest.fixture(scope="module")
def seen(calc, blank):
    (calc.folder / "protocol.xlsx").write_bytes(blank)
    (calc.folder / "book.xlsx").write_bytes(workbook("0.00000"))
    (calc.folder / "other.xlsx").write_bytes(workbook("yyyy/mm/dd/"))
    return calc.run_script(Path(__file__).with_name("session.py"), OWN_MACROS)


def test_the_locale_is_russian(seen):
    assert "(1,5;2)" in seen["language"]


def test_an_edit_replaces_cached_values(seen):
    assert seen["on opening"] == STALE
    assert seen["after an edit"] == [G_109, "не годен", pytest.approx(1.2 / 0.125**0.5)]


def test_keystrokes_wait_until_the_calculation_ends(seen):
    """The sheet is locked during a call, so Calc would refuse them and the next readings would shift."""
    assert seen["interrupted"] is False


def test_a_typo_reaches_every_dependent_cell(seen):
    assert seen["after a typo"] == [VALUE_ERROR] * 3


def test_one_worker_serves_until_it_dies(seen):
    first, second, third = seen["workers"]
    assert first == second != third
    assert seen["after a crash"] == G_109


def test_the_worker_ends_with_calc(seen):
    deadline = time.monotonic() + 30
    while is_running(seen["workers"][-1]):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_running(pid):
    if os.name == "nt":
        return f" {pid} " in os.popen(f'tasklist /NH /FI "PID eq {pid}"').read()
    # A container may never reap an orphan, which then stays as a zombie.
    if Path("/proc/self").exists():
        try:
            return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
        except OSError:
            return False
    return bool(os.popen(f"ps -o stat= -p {pid}").read().strip("Z \n"))


def test_a_retyped_formula_is_read_anew(seen):
    assert (seen["zero"], seen["gap"]) == (0, 1)


def test_the_users_macros_work_beside_ours(seen):
    assert seen["own macro"] == pytest.approx(2 * 2.306, rel=1e-4)


def test_each_open_workbook_has_its_own_formats(seen):
    assert seen["formats"] == [pytest.approx(2.306, rel=1e-4), VALUE_ERROR]


def test_saved_workbooks_keep_calculating(seen, calc):
    saved = (calc.folder / "saved.xlsx").read_bytes()
    assert values(saved, formulas=True)["Sheet", "D1"] == "=CONFORMITY(-0.1,10,,20)"
    assert values(saved)["Sheet", "B1"] == G_109
    assert seen["from ods"] == G_108
    assert not any(name.startswith("Basic/") for name in zipfile.ZipFile(calc.folder / "saved.ods").namelist())


def test_saving_keeps_the_layout_of_results_that_were_never_shown(seen, calc, blank):
    def merges(content):
        return set(re.findall(rb'<mergeCell ref="([^"]+)"', unpack(content)["xl/worksheets/sheet1.xml"]))

    saved = (calc.folder / "protocol.xlsx").read_bytes()
    assert saved != blank
    assert merges(saved) == merges(blank) != set()
