"""The build backend: Hatchling's, with each wheel then made self-contained by auditwheel.

Even a local install needs that. auditwheel gives each library a name of our own, and without it
a process would share one libClp.so.1 between wcdp and, say, OR-Tools.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling import build
from hatchling.build import build_sdist

__all__ = ["build_sdist", "build_wheel"]


def build_wheel(
    wheel_directory: str,
    config_settings: dict[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    """Build the wheel, and return its file's name."""
    with tempfile.TemporaryDirectory() as work:
        plain = build.build_wheel(work, config_settings, metadata_directory)
        repair = [sys.executable, "-m", "auditwheel", "repair", "--wheel-dir=repaired", plain]
        subprocess.run(repair, cwd=work, check=True)
        (wheel,) = Path(work, "repaired").iterdir()
        shutil.copy(wheel, wheel_directory)
        return wheel.name
