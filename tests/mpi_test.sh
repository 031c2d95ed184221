#!/usr/bin/env bash
# Three ranks on this machine give the table that one process gives.
# shellcheck source=tests/shell_checks.sh
source tests/shell_checks.sh

# Shared memory and the loopback interface alone.
mpi=(env HOME="$PWD" mpirun -np 3 --host localhost:3 --oversubscribe --bind-to none
  --mca btl "self,vader" --mca oob_tcp_if_include lo)
((EUID != 0)) || mpi+=(--allow-run-as-root)
run=(run ye_zhu_zhou/table1 "--cases=n10_beta0.90,n20_beta0.90" --instances=4 --root="$source_root")

wcdp "${run[@]}" --out=one >one.txt || fail "one process failed"
"${mpi[@]}" wcdp_mpi "${run[@]}" --threads=1 --out=three >three.txt || fail "three ranks failed"
cmp one.txt three.txt || fail "the printed tables differ"
cmp {one,three}/ye_zhu_zhou/table1.textproto || fail "the stored tables differ"
expect 2 "supersolution" "${mpi[@]}" wcdp_mpi "${run[@]}" --penalty=zero

finish
