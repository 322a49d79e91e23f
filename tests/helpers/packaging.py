"""The package installed outside the checkout, from a wheel or from a git URL."""

import os
import subprocess
import sys
import sysconfig

import pytest

from tests.helpers.micropython import ROOT

# With -S, the .pth file that points at the checkout is not read.
TCCHECK = [sys.executable, "-S", "-P", "-m", "tccheck"]


def wheel(folder):
    line = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT]
    subprocess.run(line, check=True, capture_output=True, cwd=folder)
    return next(folder.glob("*.whl"))


def git_url(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this is no git checkout")
    return f"git+{ROOT.as_uri()}"


def install(source, folder):
    """Gives the environment in which TCCHECK is that copy. Its dependencies are our own."""
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--no-index", "--target", folder / "site", source(folder)], check=True)
    path = os.pathsep.join([str(folder / "site"), sysconfig.get_path("purelib")])
    return os.environ | {"PYTHONPATH": path}
