#!/usr/bin/env bash
# clang-format, clang-tidy and shellcheck on every tracked file. Needs the
# generated headers, so build first. python/check.sh lints what needs PyPI.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

git ls-files -z '*.cc' '*.h' '*.proto' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' bazelw .ci/run | xargs -0 shellcheck --external-sources

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export flags=$work/flags
{
  echo "-std=c++20 -DNDEBUG -DOMPI_SKIP_MPICXX -DWCDP_VERSION='\"0\"' -I. -isystem bazel-bin"
  pkg-config --cflags-only-I cbc eigen3 ompi-c | sed 's/-I/-isystem /g'
} | xargs printf '%s\n' >"$flags"

# Most of clang-tidy's time goes on library headers, so sources are checked in
# batches that include them. A batch that does not compile, perhaps only because
# two files use one private name, is checked again file by file.
tidy_batch() {
  local tidy=(clang-tidy --quiet --config-file=.clang-tidy) status=0 file options
  mapfile -t options <"$flags"
  "${tidy[@]}" "$1" -- "${options[@]}" >"$1.log" 2>&1 && return
  if ! grep -q clang-diagnostic-error "$1.log"; then
    cat "$1.log"
    return 1
  fi
  echo "lint: checking a batch file by file, since: $(grep -m1 clang-diagnostic-error "$1.log")"
  while read -r file; do
    "${tidy[@]}" "$file" -- "${options[@]}" 2>/dev/null </dev/null || status=1
  done < <(cut -d '"' -f 2 "$1")
  return "$status"
}
export -f tidy_batch

while read -r file; do
  if grep -qE '^(int main|BENCHMARK_MAIN|#define HWY_TARGET_INCLUDE)' "$file"; then
    batch=own_${file//[\/.]/_}
  elif [[ $file == *_test.cc ]]; then
    batch=all_tests
  elif [[ $file == solvers/finite/* ]]; then
    batch=all_finite
  else
    batch=all_${file%%/*}
  fi
  echo "#include \"$file\"  // NOLINT(bugprone-suspicious-include)" >>"$work/$batch.cc"
done < <(git ls-files '*.cc' ':!python/core/module.cc' ':!python/core/bind_*.cc')
# shellcheck disable=SC2016 # The inner shell expands it.
printf '%s\0' "$work"/*.cc | xargs -0 -n 1 -P "$(nproc)" bash -c 'tidy_batch "$1"' _
