"""Cutting, pasting, dragging and typing in forms in a running Calc. LibreOffice's own Python runs this file.

It does what plan.json says, undoes each step, and writes down what it saw.
"""

import json
import os
import re
import traceback
from pathlib import Path

import uno
import unohelper
from com.sun.star.awt import KeyEvent
from com.sun.star.awt.Key import RETURN
from com.sun.star.beans import PropertyValue

FOLDER = Path(os.environ["XLAATTEST_SESSION"])
CONTEXT = uno.getComponentContext()
DESKTOP = CONTEXT.getValueByName("/singletons/com.sun.star.frame.theDesktop")
DISPATCHER = CONTEXT.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
TOOLKIT = CONTEXT.ServiceManager.createInstance("com.sun.star.awt.Toolkit")
SHEET_AGAIN = re.compile(r":\$(?:'[^']*'|\w+)\.")  # Calc may repeat a range's sheet after any move
g_ImplementationHelper = unohelper.ImplementationHelper()


class Desk:
    """A range is (sheet, left, top, right, bottom), from 0."""

    def __init__(self, name):
        self.book = DESKTOP.loadComponentFromURL((FOLDER / name).as_uri(), "_blank", 0, ())
        self.view = self.book.CurrentController
        self.entered = None
        self.intact = set(self.formulas())

    def cells(self, place):
        return self.book.Sheets[place[0]].getCellRangeByPosition(*place[1:])

    def command(self, place, name, **arguments):
        self.view.select(self.cells(place))
        values = tuple(PropertyValue(Name=key, Value=value) for key, value in arguments.items())
        DISPATCHER.executeDispatch(self.view.Frame, f".uno:{name}", "", 0, values)

    def cut(self, source, target):
        self.command(source, "Cut")
        self.command(target, "Paste")

    def copy(self, source, target):
        self.command(source, "Copy")
        self.command(target, "Paste")

    def drag(self, source, target):
        corner = self.cells(target).getCellByPosition(0, 0).CellAddress
        self.book.Sheets[source[0]].moveRange(corner, self.cells(source).RangeAddress)

    def type(self, target, words):
        self.command(target, "EnterString", StringName=words)

    def press_keys(self, target, words):
        """Key by key, so that Calc completes the entry and checks it. With no screen, it cancels any question."""
        self.view.select(self.cells(target))
        window = self.view.Frame.ComponentWindow
        window.setFocus()
        for code, letter in [*((0, letter) for letter in words), (RETURN, "\r")]:
            TOOLKIT.keyPress(KeyEvent(Source=window, KeyCode=code, KeyChar=uno.Char(letter)))
            TOOLKIT.processEventsToIdle()
        self.entered = self.cells(target).getCellByPosition(0, 0).String

    def unprotect(self, sheet):
        self.book.Sheets[sheet].unprotect("")

    def insert_row(self, sheet, row):
        self.book.Sheets[sheet].Rows.insertByIndex(row, 1)

    def formulas(self):
        """Every formula and defined name."""
        found = [f"{name.Name} {name.Content}" for name in self.book.NamedRanges]
        for sheet in self.book.Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(True)
            found += [each for row in cursor.FormulaArray for each in row if each.startswith(("=", "{="))]
        return [SHEET_AGAIN.sub(":", each) for each in found]

    def shown(self, name):
        return self.book.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0).String

    def outcome(self):
        changed = sorted(set(self.formulas()) ^ self.intact)[:2]
        return {"verdict": self.shown("out_verdict"), "status": self.shown("out_status"), "changed": changed}

    def attempt(self, steps):
        for action, *arguments in steps:
            getattr(self, action)(*arguments)
        seen = self.outcome() | {"entered": self.entered}
        while self.book.UndoManager.isUndoPossible():
            self.book.UndoManager.undo()
        return seen | {"undone": self.outcome()}


observed = {}
try:
    for file, attempts in json.loads((FOLDER / "plan.json").read_text()).items():
        desk, observed[file] = Desk(file), []
        at_first = desk.outcome()
        for steps in attempts:
            # Calc's undo of a move can move other references, and validation rules, which only keys meet.
            damaged = observed[file] and observed[file][-1]["undone"] != at_first
            if damaged or any(action == "press_keys" for action, *_ in steps):
                desk.book.close(True)
                desk = Desk(file)
            observed[file].append(desk.attempt(steps) | {"before": at_first})
        desk.book.close(True)
except Exception:
    observed["failure"] = traceback.format_exc()
(FOLDER / "seen.json").write_text(json.dumps(observed))
