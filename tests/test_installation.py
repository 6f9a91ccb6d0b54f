"""The built package, in a new environment, run from a folder with names like ours."""

import json
import re
import shutil
import subprocess
import sys
import zipfile

import pytest
import requests

from benchmarks.servers import serving
from tests.support import ROOT, require


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """Holds only the pinned requirements."""
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    install(folder, "-r", ROOT / "requirements.txt")
    return folder


@pytest.fixture
def crowded_folder(tmp_path):
    (tmp_path / "cache").mkdir()
    for name in ("app.py", "cache/__init__.py", "service.py"):
        (tmp_path / name).write_text("raise SystemExit('imported a file of the user')")
    return tmp_path


def install(environment, *what):
    run(sys.executable, "-m", "uv", "pip", "install", "--python", environment / "bin/python", *what)


def test_a_wheel_serves_styled_pages_from_any_folder(wheel, environment, crowded_folder):
    install(environment, "--reinstall-package", "epiecon", wheel)
    command = (str(environment / "bin/epiecon"), "serve")
    settings = {"EPIECON_MODELS": "sir-markets", "NUMBA_CACHE_DIR": str(crowded_folder / "numba")}
    for says_compiling in (True, False):
        with serving(crowded_folder / "store", command, crowded_folder, **settings) as server:
            assert ("Compiling" in server.log) is says_compiling
            assets = re.findall(r'"(/assets/[^"]+)"', requests.get(server.url).text)
            assert any("base.css" in each for each in assets)
            assert all(requests.get(server.url + each).ok for each in assets)
            summary = requests.get(f"{server.url}/api/v1/sir-markets").json()["summary"]

    options = {"cwd": crowded_folder, "env": settings}
    printed = run(environment / "bin/epiecon", "run", "sir-markets", "--format", "json", **options)
    assert json.loads(printed)["summary"] == summary
    script = "import epiecon; print(epiecon.solve('sir-markets').to_json())"
    assert run(environment / "bin/python", "-c", script, **options) == printed


def test_a_git_address_installs_the_same_files(wheel, environment, crowded_folder):
    require(shutil.which("git") and (ROOT / ".git").exists(), "needs git and a clone")
    install(environment, "--reinstall-package", "epiecon", f"git+{ROOT.as_uri()}")
    assert "sir-markets" in run(environment / "bin/epiecon", "models", cwd=crowded_folder)
    committed = set(run("git", "ls-tree", "-r", "--name-only", "HEAD", cwd=ROOT).splitlines())
    shipped = committed & set(zipfile.ZipFile(wheel).namelist())
    (packages,) = environment.glob("lib/*/site-packages")
    assert {"app.py", "assets/base.css"} <= shipped
    assert all((packages / name).is_file() for name in shipped)
