"""A user's way from install.cmd through the setup to its removal. It needs only the standard library.

    python -m tests.windows.journey KIT install_cmd | bundle

KIT holds install.cmd with its wheels, the built files in `dist`, and the test tools in `tools`.
"""

import ctypes
import os
import shutil
import subprocess
import sys
import time
import winreg
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.windows.commands import run_each_command

LOCAL, ROAMING = Path(os.environ["LOCALAPPDATA"]), Path(os.environ["APPDATA"])
HOME = LOCAL / "Programs/xlaattest"
ADD_IN = ROAMING / "Microsoft/Excel/XLSTART/xlaattest.xlam"
MENU = ROAMING / "Microsoft/Windows/Start Menu/Programs/xlaattest"
WORK = Path.home() / "Documents/Цех №3"
SETTINGS = r"Software\VB and VBA Program Settings\xlaattest\runtime"
LISTED = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\xlaattest"
# With no Excel here, the setup's own check must report that and nothing else.
CHECK_FAILED, EXCEL_OPEN = 3, 4
PATIENCE = 1200
BEGAN = time.monotonic()


def passed(what):
    print(f"{time.monotonic() - BEGAN:4.0f} s  {what}", flush=True)


def run(command, **options):
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=PATIENCE, **options
    )
    return done.returncode, done.stdout.decode(errors="replace")


def registry(key, name):
    with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
        return winreg.QueryValueEx(opened, name)[0]
    return None


def only_excel_is_missing(report):
    failures = [line for line in report.splitlines() if line.startswith("[ОШИБКА]")]
    assert len(failures) == 1 and "Excel не найден" in failures[0], report
    assert "отвечает через COM" in report, report


@contextmanager
def excel_open():
    """A window of Excel's class."""
    user = ctypes.WinDLL("user32")
    user.CreateWindowExW.restype = ctypes.c_void_p
    name = ctypes.create_unicode_buffer("XLMAIN")
    description = (ctypes.c_void_p * 9)()  # WNDCLASSW
    description[1], description[8] = ctypes.cast(user.DefWindowProcW, ctypes.c_void_p), ctypes.addressof(name)
    user.RegisterClassW(description)
    window = user.CreateWindowExW(0, name, "Книга1 - Excel", 0, 0, 0, 0, 0, None, None, None, None)
    assert window
    yield
    user.DestroyWindow(ctypes.c_void_p(window))


def install_cmd(kit):
    assert not Path.home().name.isascii()
    # Compiling all of scipy would take minutes here.
    environment = os.environ | {"PATH": f"{sys.prefix};{os.environ['PATH']}", "PIP_COMPILE": "0"}
    other = WORK.with_name("для другого Python")
    (other / "wheels").mkdir(parents=True)
    (other / "wheels/numpy-2.0.0-cp312-cp312-win_amd64.whl").touch()
    status, said = run([shutil.copy(kit / "install.cmd", other)], env=environment)
    assert status and "is for a 64-bit Python 3.12" in said and not (LOCAL / "xlaattest").exists(), said
    passed("install.cmd names the Python that its wheels need")

    status, said = run([kit / "install.cmd"], env=environment)
    assert registry(SETTINGS, "python") == str(LOCAL / "xlaattest/Scripts/pythonw.exe"), said
    only_excel_is_missing(said)
    passed("install.cmd installs with no network")

    check = "import runpy, sys; runpy.run_path(sys.argv[1])['use_bytecode_pack'](); import xlaattest.udfs as udfs; "
    check += "print(type(udfs.__loader__).__name__, round(udfs.STUDENT_T(8), 3))"
    python = LOCAL / "xlaattest/Scripts/python.exe"
    status, said = run([python, "-E", "-P", "-c", check, registry(SETTINGS, "server")])
    assert said.split() == ["PackLoader", "2.306"], said
    passed("its server takes the modules from their pack")


def set_up(setup):
    status, _ = run([setup, "/S"])
    assert status == CHECK_FAILED, status
    assert registry(SETTINGS, "python") == str(HOME / "python/pythonw.exe")
    assert ADD_IN.read_bytes() == (HOME / "python/Lib/site-packages/xlaattest/hosts/excel/xlaattest.xlam").read_bytes()
    assert registry(LISTED, "DisplayVersion") in setup.name
    assert len(list(MENU.glob("*.lnk"))) == 4
    for name in ("docs/ru/guide.html", "README.html", "licences/python.txt", "workbook_templates/ru/channel.xlsm"):
        assert (HOME / name).is_file(), name
    only_excel_is_missing((HOME / "doctor.txt").read_text("utf-16-le"))


def use(kit):
    python = HOME / "python/python.exe"
    foreign = os.environ | {"PYTHONHOME": r"C:\Python27", "PYTHONPATH": str(kit)}
    (ROAMING / "Python/Python313/site-packages").mkdir(parents=True, exist_ok=True)
    status, said = run([python, "-X", "utf8", "-c", "import sys; print(*sys.path, sep='\\n')"], env=foreign)
    assert not status and all(Path(line).is_relative_to(HOME) for line in said.splitlines()), said

    buttons = WORK / "кнопки σ"
    buttons.mkdir(parents=True)
    driver = [python, "-X", "utf8", Path(__file__).with_name("with_tools.py"), kit / "tools"]
    with ThreadPoolExecutor() as pool:
        add_in = pool.submit(run, [*driver, "tests.windows.add_in", buttons])
        passed(f"{run_each_command(HOME, WORK)} commands run")
    status, said = add_in.result()
    assert not status, said
    # The server writes to the same pipe, whenever it starts.
    results = [line for line in said.splitlines() if not line.startswith("xlwings server running")]
    passed("through the DLL and COM: " + "; ".join(results))


def uninstall(kept):
    with excel_open():
        # Only with _?= does the uninstaller stay in its process, and so give a status.
        assert run(f'"{HOME / "uninstall.exe"}" /S _?={HOME}')[0] == EXCEL_OPEN
    assert ADD_IN.exists()
    run(f"{registry(LISTED, 'UninstallString')} /S")
    deadline = time.monotonic() + PATIENCE / 4
    while registry(LISTED, "DisplayName") and time.monotonic() < deadline:
        time.sleep(0.5)
    assert registry(LISTED, "DisplayName") is registry(SETTINGS, "python") is None
    assert not ADD_IN.exists() and not MENU.exists()
    left = {file for file in HOME.rglob("*") if file.is_file()}
    assert left == kept.keys(), sorted(left ^ kept.keys())[:9]
    assert all(file.read_bytes() == content for file, content in kept.items())


def bundle(kit):
    (setup,), (portable,) = (kit / "dist").glob("*-setup.exe"), (kit / "dist").glob("*-portable.zip")
    earlier = registry(SETTINGS, "python")
    with excel_open():
        assert run([setup, "/S"])[0] == EXCEL_OPEN
    assert not HOME.exists() and registry(SETTINGS, "python") == earlier
    passed("the setup refuses while Excel is open")

    set_up(setup)
    passed("the setup installs" + (" over install.cmd's installation" if earlier else ""))
    installed = {file.relative_to(HOME).as_posix() for file in HOME.rglob("*") if file.is_file()}
    with zipfile.ZipFile(portable) as archive:
        carried = {name.removeprefix("xlaattest/") for name in archive.namelist() if not name.endswith("/")}
    unlike = {name for name in installed ^ carried if "__pycache__" not in name}
    assert unlike == {"install.cmd", "uninstall.cmd", "uninstall.exe", "doctor.txt", "installed-files.json"}, unlike
    passed("the portable zip holds the same files")

    kept = {HOME / "мой протокол.xlsx": b"signed", HOME / "workbook_templates/ru/direct.xlsm": b"filled in"}
    stale = HOME / "python/Lib/site-packages/xlaattest/of_an_earlier_version.py"
    for file, content in (kept | {stale: b""}).items():
        file.write_bytes(content)
    set_up(setup)
    assert not stale.exists() and [folder.name for folder in HOME.glob("python*")] == ["python"]
    passed("the setup upgrades over itself")

    use(kit)
    uninstall(kept)
    passed("the uninstaller leaves the user's files and nothing else")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    sys.stderr.reconfigure(encoding="utf-8")
    {"install_cmd": install_cmd, "bundle": bundle}[sys.argv[2]](Path(sys.argv[1]))
