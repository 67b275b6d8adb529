"""Forms that are cut, pasted, dragged and typed over in a running Calc. `rough_handling.py` does that.

XLAATTEST_SLIPS sets how many random slips each kind gets.
"""

import json
import os
import random
from pathlib import Path

import pytest
from openpyxl.utils import range_boundaries

from tests.filled import failing, filled
from tests.workbook import opened
from xlaattest.workbooks.templates import KINDS

SLIPS = int(os.environ.get("XLAATTEST_SLIPS", "10"))
LIMITS = ("in_limit", "in_point_limit", "in_tolerance_low", "in_tolerance_high")  # another number there may fairly pass
DAMAGED, TYPED_OVER, PER_CENT = "ссылки формул сдвинулись", "поверх формулы", "в процентном формате"


def places(content):
    """Each named area as (sheet, left, top, right, bottom) from 0, with the merged cells that it starts."""
    book, found = opened(content), {}
    for name, defined in book.defined_names.items():
        if name.startswith(("in_", "out_")):
            ((title, cells),) = defined.destinations
            left, top, right, bottom = range_boundaries(cells)
            merged = [each.max_col for each in book[title].merged_cells if (each.min_col, each.min_row) == (left, top)]
            found[name] = (book.sheetnames.index(title), left - 1, top - 1, max([right, *merged]) - 1, bottom - 1)
    return found


def corner(place, down=0, across=0):
    sheet, left, top, *_ = place
    return sheet, left + across, top + down, left + across, top + down


def row_of(place, row):
    sheet, left, top, right, _ = place
    return sheet, left, top + row, right, top + row


def random_slip(rng, named):
    """A whole area, some of its rows or one cell goes to where it fits in the same area or another."""
    action = rng.choice(["cut", "cut", "drag", "copy"])
    inputs = {name: place for name, place in named.items() if name.startswith("in_")}
    weights = [1 + 4 * (bottom > top) for *_, top, _, bottom in inputs.values()]
    (whole,) = rng.choices(list(inputs.values()), weights)
    sheet, left, top, right, bottom = whole
    first = rng.randint(top, min(bottom, top + 4))
    rows = sheet, left, first, right, rng.randint(first, bottom)
    source = rng.choice(
        [whole, rows, row_of(whole, first - top), corner(whole, first - top, rng.randint(0, right - left))]
    )
    width, height = source[3] - source[1], source[4] - source[2]
    roomy = [
        place
        for name, place in inputs.items()
        if place[3] - place[1] >= width and place[4] - place[2] >= height and name not in LIMITS
    ]
    target = rng.choice([whole, *rng.choices(roomy or [whole], k=2)])
    down, across = rng.randint(0, target[4] - target[2] - height), rng.randint(0, target[3] - target[1] - width)
    return [(action, source, corner(target, down, across))]


def known_slips(channel, group):
    forward, reverse, limit = channel["in_forward"], channel["in_reverse"], corner(channel["in_limit"])
    verdict = corner(channel["out_verdict"])
    above = opened(filled("channel", "ru"), formulas=True).worksheets[0].iter_rows(max_row=verdict[2], max_col=12)
    *_, result = (cell for row in above for cell in row if cell.font.b and str(cell.value).startswith("="))
    bound = corner((0, 0, 0), result.row - 1, result.column - 1)
    serial = ("type", corner(channel["in_serial"]), "1045")
    under_serial = corner(forward, 0, channel["in_serial"][1] - forward[1])
    return {
        "channel": {
            "block on block": [("cut", forward, corner(reverse)), ("type", corner(forward), "2")],
            "row lower": [("cut", row_of(forward, 4), corner(forward, 6))],
            "per cent": [("type", limit, "0,5%")],
            "left in per cent": [("type", limit, "0,5%"), ("type", limit, "2%")],
            "copied": [("copy", row_of(forward, 0), corner(reverse))],
            "limit keys": [serial, ("press_keys", limit, "1")],
            "reading keys": [serial, ("press_keys", under_serial, "0,03")],
            "completed keys": [serial, ("press_keys", under_serial, "10")],
            "completion let in": [serial, ("type", under_serial, "1045")],
            "verdict": [("unprotect", 0), ("type", verdict, "годен")],
            "bound": [("unprotect", 0), ("type", bound, "0,01")],
            "letterhead": [("unprotect", 0), ("insert_row", 0, 3)],
        },
        "group": {
            "other sheet": [("cut", group["in_forward_1"], corner(group["in_forward_4"]))],
            "dragged point": [("drag", corner(group["in_reference"], 4), corner(group["in_reference"], 5))],
        },
    }


@pytest.fixture(scope="module")
def seen(calc):
    books = {f"{kind}.xlsx": failing(kind, "ru") for kind in KINDS}
    plan = {}
    for name, content in books.items():
        rng, named = random.Random(name), places(content)
        plan[name] = [random_slip(rng, named) for _ in range(SLIPS)]
    known = known_slips(places(filled("channel", "ru")), places(filled("group", "ru")))
    for kind, slips in known.items():
        books[f"sound-{kind}.xlsx"], plan[f"sound-{kind}.xlsx"] = filled(kind, "ru"), list(slips.values())
    for name, content in books.items():
        (calc.folder / name).write_bytes(content)
    (calc.folder / "plan.json").write_text(json.dumps(plan))
    calc.set("/org.openoffice.Office.Calc/Input", "ReplaceCellsWarning", "false")
    found = calc.run_script(Path(__file__).with_name("rough_handling.py"))
    by_kind = {kind: list(zip(plan[f"{kind}.xlsx"], found[f"{kind}.xlsx"], strict=True)) for kind in KINDS}
    return by_kind | {
        name: each for kind in known for name, each in zip(known[kind], found[f"sound-{kind}.xlsx"], strict=True)
    }


@pytest.mark.parametrize("kind", KINDS)
def test_no_slip_passes_a_failing_form_and_any_moved_reference_is_noticed(seen, kind):
    for slip, done in seen[kind]:
        assert done["before"]["verdict"] == "не годен"
        for outcome in (done, done["undone"]):
            assert outcome["verdict"] in (("",) if outcome["changed"] else ("", "не годен")), (slip, outcome)
            assert DAMAGED in outcome["status"] or not outcome["changed"], (slip, outcome)
            assert outcome["changed"] or DAMAGED not in outcome["status"], (slip, outcome)
    assert any(done["changed"] for _, done in seen[kind])


@pytest.mark.parametrize("slip", ["block on block", "other sheet"])
def test_a_moved_block_withholds_the_verdict_until_it_is_undone(seen, slip):
    assert (seen[slip]["verdict"], seen[slip]["undone"]["verdict"]) == ("", "годен")
    assert DAMAGED in seen[slip]["status"]
    assert "--from" in seen[slip]["status"]


def test_references_that_calcs_undo_leaves_moved_are_noticed(seen):
    undone = seen["dragged point"]["undone"]
    assert (DAMAGED in undone["status"], undone["verdict"]) == ((True, "") if undone["changed"] else (False, "годен"))


def test_a_row_moved_within_its_block_is_damage_or_is_read_where_it_stands(seen):
    outcome = seen["row lower"]
    assert outcome["verdict"] == ""
    assert (DAMAGED if outcome["changed"] else "Строка 7") in outcome["status"]


@pytest.mark.parametrize("slip", ["per cent", "left in per cent"])
def test_a_limit_typed_with_a_per_cent_sign_gets_the_cause(seen, slip):
    assert (seen[slip]["verdict"], seen[slip]["undone"]["verdict"]) == ("", "годен")
    assert PER_CENT in seen[slip]["status"]


@pytest.mark.parametrize("slip", ["verdict", "bound"])
def test_the_top_row_says_that_a_result_was_typed_over(seen, slip):
    assert seen[slip]["changed"]
    assert TYPED_OVER in seen[slip]["status"]
    assert "годен" not in seen[slip]["status"]


@pytest.mark.parametrize("slip", ["copied", "letterhead"])
def test_copying_and_a_row_inserted_for_a_letterhead_are_no_damage(seen, slip):
    assert seen[slip]["status"].startswith("Заключение: годен")


def test_no_number_is_completed_from_the_serial_number(seen):
    assert [seen[slip]["entered"] for slip in ("limit keys", "reading keys")] == ["1", "0,03"]


def test_a_completed_reading_is_questioned_and_if_let_in_withholds_the_verdict(seen):
    """A table of readings shares the serial number's column, so there Calc asks first."""
    assert seen["completed keys"]["entered"] not in ("10", "1045")
    let_in = seen["completion let in"]
    assert (let_in["verdict"], "(1045)" in let_in["status"]) == ("", True)
