#!/usr/bin/env bash
# Fuzzes the parsers and validators under ASan and UBSan, from the project's own
# files. Arguments go to libFuzzer, as in `tools/fuzz.sh -max_total_time=600`.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

corpus=$(mktemp -d)
trap 'rm -rf "$corpus"' EXIT
cp --backup=numbered examples/*.json experiments/*/*.csv tests/fuzz_seeds/* tests/format_version_1/problem.textproto "$corpus"
tail -n +1 examples/roofs/*.csv | sed 's|examples/roofs/||' >"$corpus/roofs"
./bazelw run --config=fuzz --symlink_prefix=bazel-fuzz- //tests:input_fuzzer -- \
  -max_len=4096 -artifact_prefix="$PWD/" "$@" "$corpus"
