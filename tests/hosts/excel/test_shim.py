"""The add-in's VBA, executed against the real functions through xlwings' real conversions."""

import datetime

import pytest
from pyopenvba.apps.excel import Range
from pyopenvba.interpreter import EMPTY, VBAArray, VBACurrency, VBAErrorValue
from pyopenvba.interpreter._values import error

from tests.hosts.excel.harness import E_FAIL, NA, NAME, NUM, RPC_CALL_FAILED, VALUE, Button, as_excel_shows
from xlaattest.functions import CATALOGUE, CellError, call
from xlaattest.functions.declaration import FIELD
from xlaattest.hosts.excel import shipped

T_8 = pytest.approx(2.306, rel=1e-4)  # RD Appendix 4
RUN = [10.0, 10.1, 10.2, 10.3, 11.9]


def test_every_example_and_its_table_of_fields(excel):
    for name, function in CATALOGUE.items():
        cases = [function.example]
        if FIELD in function.arguments:
            place = function.arguments.index(FIELD)
            padded = [*function.example, *[None] * place]
            cases.append((*padded[:place], "все", *function.example[place + 1 :]))
        for arguments in cases:
            expected = as_excel_shows(call(name, *arguments))
            assert not isinstance(expected, VBAErrorValue), name
            found = excel.run(name, *(None if each is None else excel.cells(each) for each in arguments))
            assert found == expected, name


def test_constants_and_arrays_need_no_range(excel):
    assert excel.run("STUDENT_T", 8.0, 0.95) == T_8
    assert excel.run("GRUBBS_TEST", VBAArray([(1, 5)], items=RUN), None, "suspect") == 11.9
    assert excel.run("GRUBBS_TEST", VBAArray([(1, 5), (1, 1)], items=RUN), None, "position") == 5
    assert excel.run("GRUBBS_TEST", VBAArray([(1, 6)], items=[*RUN, NA])) == VALUE


def test_omitted_arguments_arrive_as_nothing(excel):
    assert excel.run("STUDENT_T", 8.0, None, "value") == T_8
    assert excel.machine.calls[-1] == ("xlaattest.udfs", "STUDENT_T", (8.0, None, "value"))
    assert excel.run("STUDENT_T") == VALUE


def test_blanks_are_skipped_and_counted(excel):
    data = excel.cells([10.0, None, 10.1, 10.2, None, "10,3", 11.9])
    assert excel.run("GRUBBS_TEST", data, excel.cells(None), "n") == 5
    assert excel.run("GRUBBS_TEST", data, None, "position") == 7


def test_a_blank_limit_is_not_zero(excel):
    assert excel.run("CONFORMITY", -1.0, 1.0, excel.cells(None), 2.0) is True
    assert excel.run("CONFORMITY", -1.0, 1.0, None, 2.0) is True
    assert excel.run("CONFORMITY", -1.0, 1.0, excel.cells(0.0), 2.0) is False


@pytest.mark.parametrize("number", [2000, 2007, 2015, 2023, 2029, 2036, 2042, 2043, 2045, 2050])
def test_an_error_cell_is_neither_a_blank_nor_a_number(excel, number):
    data = excel.cells([*RUN, VBAErrorValue(number)])
    assert excel.run("GRUBBS_TEST", data) == VALUE
    assert excel.run("GRUBBS_TEST", data, None, "message") == call("GRUBBS_TEST", [*RUN, "#N/A"], None, "message")
    assert excel.run("CONFORMITY", -1.0, 1.0, excel.cells(VBAErrorValue(number)), 2.0) == VALUE


@pytest.mark.parametrize("cell", [datetime.datetime(2026, 1, 10), True, "1O,2"])
def test_dates_booleans_and_typos_are_refused(excel, cell):
    data = excel.cells([*RUN, cell])
    assert excel.run("GRUBBS_TEST", data) == VALUE
    assert excel.run("GRUBBS_TEST", data, None, "сообщение") == call("GRUBBS_TEST", [*RUN, cell], None, "сообщение")
    assert excel.run("STUDENT_T", excel.cells(cell)) == VALUE


def test_currency_keeps_its_digits(excel):
    cell = excel.cells(2.123456)
    cell.vba_set("NumberFormat", "$#,##0.00")
    assert isinstance(cell.vba_get("Value"), VBACurrency)
    assert excel.run("ROUND_RESULT", cell, 0.000004, "value") == 2.123456


def test_whole_columns_and_rows_are_cut_at_the_end_only(excel):
    excel.row = 3
    excel.cells([[reading] for reading in RUN])
    assert excel.run("GRUBBS_TEST", excel.range("A:A"), None, "position") == 7
    assert excel.machine.calls[-1][2][0] == ((None,), (None,), *((reading,) for reading in RUN))
    excel.run("GRUBBS_TEST", excel.range("3:4"))
    assert excel.machine.calls[-1][2][0] == ((10.0,), (10.1,))
    assert excel.run("GRUBBS_TEST", excel.range("F100:F9000")) == VALUE
    assert excel.machine.calls[-1][2][0] is None


def test_several_areas_are_refused_not_cut_to_the_first(excel):
    excel.cells([RUN, RUN])
    assert excel.run("GRUBBS_TEST", excel.range("A1:D1,A2:E2"), None, "n") == VALUE


def test_errors_become_real_ones_in_arrays_too(excel):
    assert excel.run("STUDENT_T", -1.0) == NUM
    assert excel.run("STUDENT_T", "x") == VALUE
    texts = [error.value for error in CellError]
    assert excel.run("WithErrors", VBAArray([(0, 2)], items=texts)) == [[VALUE, NUM, NA]]
    table = VBAArray([(0, 1), (0, 1)], items=[1.5, "#N/A", "я" * 300, "#NUM!"])
    assert excel.run("WithErrors", table) == [[1.5, "я" * 252 + "..."], [NA, NUM]]


def test_a_dead_server_is_started_again(excel):
    assert excel.run("STUDENT_T", 8.0) == T_8
    excel.machine.server.kill()
    assert excel.run("STUDENT_T", 8.0) == T_8
    first, second = excel.machine.starts
    assert first != second


def _raises(number, text, only=None):
    def fault(function):
        if only in (None, function):
            raise error(number, text)

    return fault


@pytest.mark.parametrize(
    ("spoil", "starts", "cause"),
    [
        ({"python_starts": False}, 1, "Python process exited"),
        ({"registry": {}}, 0, "xlaattest install"),
        ({"files": set()}, 0, r"C:\Мои программы\xlwings64"),
        ({"fault": _raises(E_FAIL, "No module named 'scipy'")}, 1, "scipy"),
        ({"fault": _raises(RPC_CALL_FAILED, "It died again", only="STUDENT_T")}, 2, "It died again"),
    ],
)
def test_without_python_cells_fail_at_once_and_the_ribbon_says_why(excel, spoil, starts, cause):
    sound = {name: getattr(excel.machine, name) for name in spoil}
    vars(excel.machine).update(spoil)
    assert [excel.run("STUDENT_T", 8.0) for _ in range(5)] == [NAME] * 5
    assert len(excel.machine.starts) == starts
    assert excel.messages == []

    excel.supply(type(excel.app.application), "CalculateFull", lambda _: excel.run("STUDENT_T", 8.0))
    excel.run("XaCheck", Button())
    assert cause in excel.messages[0]

    vars(excel.machine).update(sound)
    excel.run("XaCheck", Button())
    assert excel.run("STUDENT_T", 8.0) == T_8


def test_the_recalculate_button_gives_the_remedy_first(excel):
    excel.machine.python_starts = False
    excel.supply(type(excel.book), "LinkSources", lambda _, kind: EMPTY)
    excel.supply(type(excel.book), "HasVBProject", lambda _: False)
    excel.supply(type(excel.app.application), "CalculateFull", lambda _: excel.run("STUDENT_T", 8.0))
    excel.run("XaRecalculate", Button())
    (message,) = excel.messages
    assert message.index("xlaattest doctor") < message.index("Python process exited")


def test_a_fault_in_one_function_spares_the_others(excel):
    excel.machine.fault = _raises(E_FAIL, "ZeroDivisionError", only="FISHER_F")
    assert excel.run("FISHER_F", 9.0, 9.0) == VALUE
    assert excel.run("STUDENT_T", 8.0) == T_8
    assert len(excel.machine.starts) == 1
    excel.run("XaCheck", Button())
    assert "ZeroDivisionError" in excel.messages[0]


def test_a_workbook_reaches_catalogue_functions_only(excel):
    assert excel.run("XaCall", "call", VBAArray([(0, 0)], items=["STUDENT_T"])) == NAME
    assert excel.machine.starts == []


def test_the_server_is_the_registered_python_and_loads_no_more_than_it_needs(excel):
    excel.run("STUDENT_T", 8.0)
    assert excel.machine.starts == [f"{shipped.command_line(excel.machine.registry[shipped.SETTINGS])} 1"]
    assert excel.machine.starts[0].startswith(r'"C:\Мои программы\pythonw.exe" -E -P ')
    assert excel.machine.server.ask("os.environ['XLAATTEST_FOLDER']") == (True, "Мои документы")
    heavy = "[name for name in ('pandas', 'matplotlib') if sys.modules.get(name)]"
    assert excel.machine.server.ask(heavy) == (True, [])
    assert excel.machine.server.ask("'numpy.f2py.rules' in sys.modules") == (True, False)


def test_a_call_with_uncalculated_precedents_makes_no_trip(excel):
    data = excel.cells([*RUN, None])
    excel.range("F1").vba_set("Formula", "=A1")
    real = Range._vba_members["value2"].getter

    def before_calculation(cells):
        values = real(cells)
        return VBAArray(values.bounds, items=[*RUN, EMPTY]) if isinstance(values, VBAArray) else EMPTY

    excel.supply(Range, "Value2", before_calculation)
    assert [excel.run("GRUBBS_TEST", data), excel.run("STUDENT_T", 8.0, excel.range("F1"))] == [VALUE, VALUE]
    assert excel.machine.calls == []

    excel.range("F1").vba_get("ClearContents")
    excel.range("A1").vba_set("Formula", "=10")
    assert excel.run("GRUBBS_TEST", data, None, "n") == 5
