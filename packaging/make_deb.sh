#!/usr/bin/env bash
# Usage: make_deb.sh OUTPUT VERSION PROGRAM LICENSE DATA_FILE...
set -euo pipefail

output=$1 version=$2 program=$3 license=$4
shift 4
umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/tree

install -D --strip "$program" "$tree/usr/bin/wcdp"
install -D -m 644 "$license" "$tree/usr/share/doc/wcdp/copyright"
for file in "$@"; do
  install -D -m 644 "$file" "$tree/usr/share/wcdp/$file"
done

# dpkg-shlibdeps finds the packages of the linked libraries, but only runs
# beside a debian/control.
mkdir "$work/debian" "$tree/DEBIAN"
touch "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps --warnings=0 -O tree/usr/bin/wcdp)

# Debian requires an address. The project has none, so the default is a reserved name.
cat >"$tree/DEBIAN/control" <<EOF
Package: wcdp
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-The wcdp authors} <${DEBEMAIL:-wcdp@example.invalid}>
Depends: ${depends#shlibs:Depends=}
Section: math
Priority: optional
Description: policies and bounds for weakly coupled dynamic programs
 Brackets the optimal value of many small Markov decision processes that share
 a budget, and replicates published results on them.
EOF
SOURCE_DATE_EPOCH=0 dpkg-deb --root-owner-group --build "$tree" "$output" >/dev/null
