#!/usr/bin/env bash
# Installs the package in a new virtual environment, and lints and tests it there.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
bin=$work/bin
# Debian's own, whose headers python3-dev has.
/usr/bin/python3 -m venv "$work"
"$bin/pip" install --quiet --no-compile --requirement python/tests/requirements.txt ".[excel,pandas,plot]"

"$bin/ruff" check --no-cache
"$bin/ruff" format --no-cache --check
"$bin/mypy" --cache-dir=/dev/null
# tools/lint.sh leaves these files out, since they need pybind11.
read -ra includes <<<"$("$bin/python" -m pybind11 --includes) $(pkg-config --cflags-only-I cbc eigen3)"
clang-tidy --quiet python/core/{module,bind_simulation,bind_tables}.cc -- -std=c++20 -DNDEBUG -I. -isystem bazel-bin \
  "${includes[@]/#-I/-isystem}" >"$work/tidy.log" 2>&1 &
tidy=$!
pytest=("$bin/pytest" --quiet -p no:cacheprovider)
"${pytest[@]}"
wait "$tidy" || {
  cat "$work/tidy.log"
  exit 1
}

# The same build under the oldest NumPy, which the peers and pandas no longer take.
"$bin/pip" install --quiet --no-compile --no-deps "numpy==1.26.4"
"${pytest[@]}" python/tests/test_{arrays,bad_input,results}.py -k "not pools and not plots"
