#!/usr/bin/env bash
# Installs the missing packages of the given groups of third_party/packages.txt.
# After --list, it only prints them.
set -euo pipefail

list="$(dirname "${BASH_SOURCE[0]}")/../third_party/packages.txt"
mapfile -t wanted < <(awk -v groups=" $* " 'index(groups, " " $1 " ") { print $2 }' "$list")

if ! grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then
  echo "wcdp: not Debian 12, so nothing is installed. You need your system's" \
    "equivalents of: ${wanted[*]}" >&2
  exit 0
fi

installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${wanted[@]}" 2>/dev/null || true)
missing=()
for package in "${wanted[@]}"; do
  grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
done
((${#missing[@]})) || exit 0
if [[ $1 == --list ]]; then
  echo "${missing[*]}"
  exit 0
fi

as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "wcdp: sudo is missing. As root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  as_root=(sudo)
fi
echo "wcdp: installing Debian packages${as_root[*]:+ through sudo}: ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
