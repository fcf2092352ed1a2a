"""The real programs and reference files that tests rely on."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def missing(what):
    """A missing part skips the test on a developer's machine and fails it in CI."""
    if os.environ.get("CI"):
        pytest.fail(f"{what} is not installed; packaging/test installs it")
    pytest.skip(f"{what} is not installed")


def program(name):
    """The system's program of that name, never this project's command of the same name."""
    return shutil.which(name, path="/usr/bin:/bin:/opt/homebrew/bin") or missing(name)


def shared_files(*patterns):
    """Parameters for each matching reference file, or one that skips where they are absent."""
    paths = sorted(path for pattern in patterns for path in SHARED.glob(pattern))
    absent = pytest.param(None, marks=pytest.mark.skip(reason="no reference files"))
    return [pytest.param(path, id=path.name) for path in paths] or [absent]
