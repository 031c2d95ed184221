#!/usr/bin/env bash
# Usage, as root: check_bare.sh WHEEL [DEBIAN_MIRROR]
# Solves a problem with the wheel on a new Debian 12 that has only Python.
set -euo pipefail
shopt -s extglob

wheel=$1
shift
"$(dirname "${BASH_SOURCE[0]}")/../tools/install_packages.sh" bare
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT
debootstrap --variant=minbase --include=python3 bookworm "$root" "$@" >/dev/null
if compgen -G "$root/usr/lib/*/lib@(absl|protobuf|Clp|tbb|hwy)*" || [[ -e $root/usr/bin/bazel ]]; then
  echo "the new system is not bare" >&2
  exit 1
fi
pip install --quiet --target="$root/site" "$wheel"

export PYTHONPATH=/site LC_ALL=C
chroot "$root" /usr/bin/python3 -c '
import wcdp
problem = wcdp.generate("hard_problem", family="maintenance", projects=5)
result = problem.solve(effort=0.1)
print(result)
assert result["fitted_policy"].value <= result["exact"].value + 1e-6 < result["alp"].value
problem.save("/problem.json")'
# With no /proc, the loader must be told where the program is.
LD_ORIGIN_PATH=/site/wcdp/bin chroot "$root" /usr/bin/python3 -m wcdp solve /problem.json --methods=exact
