"""Adds what Bazel builds, and the licences of the libraries in it, to Hatchling's wheel."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

import pybind11
from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilderConfig

# Compiled in, so ldd cannot show them.
_HEADER_PACKAGES = ("libboost-math-dev", "libeigen3-dev")
# Every Linux has these, and auditwheel leaves them out.
_SYSTEM_LIBRARIES = re.compile(r"lib(c|m|dl|pthread|gcc_s|stdc\+\+|z)\.so")


def _output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def _check_system(root: Path, python_headers: Path) -> None:
    missing = _output("bash", root / "tools/install_packages.sh", "--list", "build").split()
    if not (python_headers / "Python.h").exists():
        missing.append("python3-dev")
    if missing:
        sys.exit(
            "wcdp cannot be built without some system packages. As root, run:\n"
            f"  apt-get update && apt-get install --no-install-recommends {' '.join(missing)}"
        )
    if shutil.which("bazel") is None:
        sys.exit("wcdp cannot be built without bazel, and the rest of third_party/packages.txt")


def _bazel_environment(python_headers: Path) -> dict[str, str]:
    # A change of PATH makes Bazel build everything again, and pip changes it for each build.
    venv = [str(Path(sys.prefix, "bin"))] if sys.prefix != sys.base_prefix else []
    folders = os.environ.get("PATH", os.defpath).split(":")
    return os.environ | {
        "PATH": ":".join(f for f in folders if "build-env-" not in f and f not in venv),
        "WCDP_PYTHON_INCLUDES": f"{python_headers}:{pybind11.get_include()}",
    }


def _build_payload(root: Path, work: Path) -> Path:
    """Return a folder with what //python/wheel:payload holds."""
    python_headers = Path(sysconfig.get_path("include"))
    _check_system(root, python_headers)
    # A checkout that pip made is never built again, so it leaves no server and no cache.
    once = any(part.startswith(("pip-", "build-via-sdist-")) for part in root.parts)
    startup = ["--batch", f"--output_base={work / 'bazel'}"] if once else []
    command = ["bazel", *startup, "build", "//python/wheel:payload"]
    if subprocess.run(command, cwd=root, env=_bazel_environment(python_headers)).returncode != 0:
        sys.exit("wcdp: Bazel failed; its messages are above")
    payload = work / "payload"
    payload.mkdir()
    _output("tar", "-C", payload, "-xf", root / "bazel-bin/python/wheel/payload.tar")
    return payload


def _package_of(library: str) -> str:
    # dpkg knows some files under /lib, which is a link to /usr/lib.
    real = os.path.realpath(library)
    query = ["dpkg-query", "--search", real, real.removeprefix("/usr")]
    owner = subprocess.run(query, capture_output=True, text=True).stdout.partition(":")[0]
    if not owner:
        sys.exit(f"wcdp: no package owns {library}, so its licence cannot be found")
    return owner


def _copy_licences(payload: Path, folder: Path) -> None:
    folder.mkdir()
    for licence in Path(pybind11.__file__).parents[1].glob("pybind11-*/**/LICENSE"):
        shutil.copy(licence, folder / "pybind11.txt")
    if shutil.which("dpkg-query") is None:
        print("wcdp: no dpkg, so the wheel lacks its libraries' licences; do not pass it on")
        return
    libraries = re.findall(r"=> (/\S+)", _output("ldd", payload / "_core.so", payload / "bin/wcdp"))
    bundled = {path for path in libraries if not _SYSTEM_LIBRARIES.match(Path(path).name)}
    for package in {*map(_package_of, bundled), *_HEADER_PACKAGES}:
        text = Path("/usr/share/doc", package, "copyright").read_text(encoding="utf-8")
        version = _output("dpkg-query", "--show", "--showformat=${Version}", package)
        heading = f"From the system package {package} {version}, whose source has all of it.\n\n"
        (folder / f"{package}.txt").write_text(heading + text, encoding="utf-8")
        # Debian keeps the usual licences apart, and only names them.
        for common in Path("/usr/share/common-licenses").iterdir():
            if str(common) in text:
                shutil.copy(common, folder / f"{common.name}.txt")


class BazelHook(BuildHookInterface[WheelBuilderConfig]):
    """Hatchling finds this class, and calls it before and after it writes the wheel."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Build, and list the files for the wheel."""
        self._work = tempfile.TemporaryDirectory()
        work = Path(self._work.name)
        payload = _build_payload(Path(self.root), work)
        _copy_licences(payload, work / "licences")
        build_data.update(pure_python=False, infer_tag=True)
        build_data["force_include"][str(payload)] = "wcdp"
        build_data["extra_metadata"][str(work / "licences")] = "bundled_licences"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        """Remove those files."""
        self._work.cleanup()
