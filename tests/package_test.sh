#!/usr/bin/env bash
# The .deb, unpacked away from any checkout, does the main jobs on its own.
# shellcheck source=tests/shell_checks.sh
source tests/shell_checks.sh

package=$source_root/packaging/wcdp.deb
expect 0 "coinor-libclp" dpkg-deb --field "$package" Depends
expect 0 "@" dpkg-deb --field "$package" Maintainer
dpkg-deb --extract "$package" installed
wcdp=$PWD/installed/usr/bin/wcdp
expect 0 "matched" "$wcdp" run ye_zhu_zhou/table1 --cases=n10_beta0.90
expect 0 "bertsimas_misic/three_arms ok" "$wcdp" verify bertsimas_misic/three_arms
expect 0 "Table II" "$wcdp" report
expect 0 "481.6923" "$wcdp" solve installed/usr/share/wcdp/examples/pumps.json --methods=exact

finish
