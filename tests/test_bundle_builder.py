"""The parts of the bundle's builder and installer that need no Windows."""

import hashlib
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import babel
import pytest
from filelock import FileLock

import bundle
import cpython
import installer
import wheels
from elsp_xl import load
from elsp_xl.language.choice import speaking


def save_zip(path, names):
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.writestr(name, f"Name: {name.partition('-')[0]}\nVersion: 1\n")
    return path


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_a_download_is_used_only_with_the_right_hash(tmp_path):
    source, target = save_zip(tmp_path / "python.zip", ["python.exe"]), tmp_path / "fetched.zip"
    right = hashlib.sha256(source.read_bytes()).hexdigest()
    assert cpython.fetch(source.as_uri(), right, target).read_bytes() == source.read_bytes()
    with pytest.raises(wheels.BuildError, match="so it is not used"):
        cpython.fetch(source.as_uri(), "0" * 64, target)
    assert not target.exists()
    with pytest.raises(wheels.BuildError, match="--python"):
        cpython.fetch((tmp_path / "none.zip").as_uri(), right, target)


@pytest.mark.parametrize("top", ["", "tools/"])
def test_a_full_python_is_unpacked_and_an_embeddable_one_refused(tmp_path, top):
    needed = {"python.exe", "python313.dll", "LICENSE.txt", "Lib/venv/__init__.py"}
    full = save_zip(tmp_path / "full.zip", [top + name for name in {*needed, "Lib/test/a.py"}])
    cpython.unpack(full, tmp_path / "app")
    assert files_in(tmp_path / "app") == needed
    small = save_zip(tmp_path / "embed.zip", ["python.exe", "python313.dll", "LICENSE.txt"])
    with pytest.raises(wheels.BuildError, match="embeddable"):
        cpython.unpack(small, tmp_path / "other")


def test_requirements_are_judged_for_windows():
    given = ["pywin32>=224; platform_system == 'Windows'", "appscript; sys_platform == 'darwin'"]
    assert wheels.for_windows([*given, "pytest; extra == 'dev'"]) == {"pywin32>=224"}
    assert "msvc-runtime" in wheels.for_windows(wheels.project()["dependencies"])


def test_each_package_brings_its_licence_or_stops_the_build(tmp_path):
    (app := tmp_path / "app").mkdir()
    (app / "LICENSE.txt").write_text("Python's terms")
    info = "fair-1.dist-info"
    names = [f"{info}/METADATA", f"{info}/licenses/COPYING", "fair-1.data/data/fair.dll"]
    wheels.unpack(save_zip(tmp_path / "fair.whl", names), app)
    assert (app / "fair.dll").exists()
    with pytest.raises(wheels.BuildError, match="fair has no licence"):
        bundle.licences(app)
    (app / "Lib/site-packages" / info / "RECORD").write_text(f"{names[1]},,\n")
    assert "Python's terms" in bundle.licences(app) and "fair 1: COPYING" in bundle.licences(app)


def test_babel_still_speaks_spanish_with_the_locales_that_are_kept(tmp_path):
    def some(_folder, names):
        return [
            name for name in names if name.endswith(".dat") and name[:2] not in "es en de ro gl"
        ]

    shutil.copytree(Path(babel.__file__).parent, tmp_path / "babel", ignore=some)
    bundle.trim(tmp_path)
    kept = {path.stem for path in tmp_path.glob("babel/locale-data/*.dat")}
    assert {name.partition("_")[0] for name in kept} == {"root", "en", "es"} and "en_GB" not in kept
    script = """
import sys, datetime
sys.path.insert(0, sys.argv[1])
import babel
from elsp_xl import load
from elsp_xl.language import choice, messages
assert babel.__file__.startswith(sys.argv[1])
for name in "es_CL", "es_MX", "es_DE":
    with choice.speaking(choice.language_named(name)):
        print(messages.tr("{n:,.1f} {day:%b}", n=1234.5, day=datetime.date(2027, 1, 6)))
"""
    said = subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True)
    assert said.splitlines() == ["1.234,5 ene", "1,234.5 ene", "1.234,5 ene"]


def test_the_zip_opens_on_scripts_in_both_languages(tmp_path):
    (app := tmp_path / "app").joinpath("Lib/site-packages").mkdir(parents=True)
    (app / "LICENSE.txt").touch()
    bundle.add_own_files(app)
    front = {path.name: path.read_bytes() for path in tmp_path.glob("*.*")}
    assert front.keys() == {
        *("Install.cmd", "Uninstall.cmd", "Read me.txt", "Licences.txt"),
        *("Instalar.cmd", "Desinstalar.cmd", "Leame.txt"),
    }
    assert b"--language es\r\n" in front["Instalar.cmd"] and b"--lang" not in front["Install.cmd"]
    for code_page in "cp437", "cp850":
        assert "echo elsp-xl está en uso" in front["Desinstalar.cmd"].decode(code_page)
    assert files_in(app / "tools/es") == files_in(app / "tools/en") > {"Uninstall.cmd"}
    lines = [line for path in app.glob("tools/*/*") for line in path.read_text("utf-8").split("\n")]
    lines += front["Instalar.cmd"].decode("cp850").splitlines()
    assert not [line for line in lines if line.startswith("echo ") and set(line) & set("<>|&%^")]


@pytest.mark.parametrize(
    ("computer", "wanted", "language"),
    [
        ("es_CL", None, "es"),
        ("en_US", None, "en"),
        ("en_US", "es", "es"),
        ("es_MX", "es", "es-419"),
    ],
)
def test_the_installer_follows_the_computer(monkeypatch, computer, wanted, language):
    monkeypatch.setenv("LANGUAGE", computer)
    assert installer.language_for(wanted) == language


def test_an_installation_in_another_language_keeps_the_users_workbooks(tmp_path):
    (tmp_path / "Example.xlsm").write_text("mine")
    (tmp_path / "En blanco.xlsm").write_text("mío", "utf-8")
    with speaking("es"):
        installer.add_workbooks(tmp_path)
    assert load(tmp_path / "Ejemplo.xlsm").settings.language == "es"
    assert (tmp_path / "Example.xlsm").read_text() == "mine"
    assert (tmp_path / "En blanco.xlsm").read_text("utf-8") == "mío"


@pytest.fixture
def source(tmp_path):
    (folder := tmp_path / "download").mkdir()
    (folder / "python.exe").write_text("new")
    bundle.write_manifest(folder)
    (tmp_path / "home" / "app-old").mkdir(parents=True)
    (tmp_path / "home" / "app-old" / "python.exe").write_text("old")
    return folder


def installed(source):
    return [path.read_text() for path in source.parent.glob("home/app-*/python.exe")]


def test_the_old_installation_goes_only_after_the_switch(source, monkeypatch):
    steps = []
    monkeypatch.setattr(
        installer, "_run_step", lambda _, s: steps.append((s, {*installed(source)}))
    )
    installer.install(source, source.parent / "home")
    assert steps == [("try", {"old", "new"}), ("connect", {"old", "new"})]
    assert installed(source) == ["new"]


@pytest.mark.parametrize("fault", ["damaged", "did not work", "Another installation"])
def test_an_update_that_fails_changes_nothing(source, monkeypatch, fault):
    def fail(_app, _step):
        raise installer.InstallError("did not work")

    monkeypatch.setattr(installer, "_run_step", fail)
    if fault == "damaged":
        (source / "python.exe").write_text("nex")
    lock = "install.lock" if fault == "Another installation" else "other.lock"
    with (
        FileLock(source.parent / "home" / lock),
        pytest.raises(installer.InstallError, match=fault),
    ):
        installer.install(source, source.parent / "home")
    assert installed(source) == ["old"]
