"""Lets pip build the wheel from a checkout, as PEP 517 says."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path


class UnsupportedOperation(Exception):
    """PEP 517's name for a kind of package that a backend does not build."""


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    go = shutil.which("go")
    if go is None:
        raise SystemExit(
            "error: biblint is a Go program, and there is no `go` on the PATH to compile it. "
            "Install Go from https://go.dev/dl/, or install a wheel that `make dist` has built."
        )
    command = [go, "run", "./internal/tools/dist", "-wheel", "-out", os.path.abspath(wheel_directory)]
    done = subprocess.run(command, cwd=Path(__file__).parent.parent, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit("error: Go could not compile biblint; its messages stand above")
    return done.stdout.strip()


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("biblint has no source package; build a wheel from the repository")
