#!/usr/bin/env bash
# Shared by the end-to-end tests. Puts wcdp on the PATH and moves to an empty
# folder; $source_root is where the test's data files are.
set -uo pipefail

source_root=$PWD
cd "${TEST_TMPDIR:?run this through bazel test}" || exit 1
export PATH="$source_root/cli:$PATH"
failures=0

fail() {
  echo "FAILED: $*" >&2
  failures=$((failures + 1))
}

# expect STATUS TEXT COMMAND...: the command exits so, and prints the text.
expect() {
  local want=$1 text=$2 output status
  shift 2
  output=$("$@" 2>&1)
  status=$?
  if ((status != want)) || [[ $(tr -s ' \n' ' ' <<<"$output") != *"$text"* ]]; then
    fail "'$*' exited $status; wanted $want and '$text' in: $output"
  fi
}

finish() { exit $((failures > 0)); }
