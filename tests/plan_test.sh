#!/usr/bin/env bash
# Every command on a folder of tables, and the files of `wcdp plan`.
# shellcheck source=tests/shell_checks.sh
source tests/shell_checks.sh
cp -rL "$source_root/examples/roofs" roofs
chmod -R u+w roofs

expect 0 "roofs: School roofs" wcdp solve roofs/ --methods=lagrangian
expect 0 "leaking" wcdp export roofs
expect 0 "lagrangian_index" wcdp indices roofs
expect 2 "a whole folder of CSV tables" wcdp solve roofs/actions.csv
expect 2 "reads no workbook" wcdp solve roofs.xlsx
cp -r roofs rounded
sed -i 's/0.92,0.08/0.91,0.08/' rounded/transitions.csv
expect 2 "rounded: transitions.csv, row 2: the probabilities sum to 0.99" wcdp solve rounded
expect 0 "lagrangian" wcdp solve rounded --methods=lagrangian --row_tolerance=0.02

# The work list has the saved policy's actions, however the states are given.
quick=(--methods="lagrangian,greedy_policy" --scenarios=20)
expect 0 "no policy can save more than" wcdp plan roofs --out=plan "${quick[@]}"
expect 0 "Saved" wcdp policy roofs --out=policy "${quick[@]}"
actions() { wcdp act policy --signal=calm --format=csv "$@" | cut -d, -f2,4,6 | tail -n +2; }
cut -d, -f1,3,4 plan/work_list.csv | tail -n +2 >listed
grep -q patch listed || fail "the plan has no work"
(head -1 roofs/projects.csv && tail -n +2 roofs/projects.csv | sort -r) | tr , ';' >shuffled.csv
actions --period=0 --states=shuffled.csv | cmp - listed || fail "act differs on a table"
actions --period=2027 --states="$(cut -d, -f2 listed | paste -sd,)" | cmp - listed || fail "act differs on names"
expect 2 "'2040x' is no period's name" wcdp act policy --states=shuffled.csv --period=2040x --signal=calm
sed -i '2d' shuffled.csv
expect 2 "shuffled.csv has no row for 'Willow kitchen'" wcdp act policy --states=shuffled.csv

# Nothing is lost, and threads change no digit.
cp roofs/budgets.csv kept.csv
expect 2 "--out is missing" wcdp plan roofs
expect 2 "another folder" wcdp plan roofs --out=roofs/.
mkdir mine && cp kept.csv mine/budgets.csv
expect 2 "is not from a plan" wcdp plan roofs --out=mine
cmp kept.csv roofs/budgets.csv || fail "the budgets were overwritten"
cp -r plan first
expect 0 "Wrote" wcdp plan roofs --out=plan "${quick[@]}" --threads=1
diff -r first plan || fail "threads changed the plan"

# Names stay text.
sed -i 's/Alder hall/=1+1/; s/Alder gym/<script>x<\/script>/' roofs/projects.csv
sed -i 's/capital/@cash<i>/; s/leaking/-<b>wet/; s/2027/+<u>/; s/School/<em>/' roofs/*.csv
expect 0 "Wrote" wcdp plan roofs --out=odd "${quick[@]}"
expect 0 "'=1+1" cat odd/work_list.csv
expect 0 "&lt;script&gt;x" cat odd/plan.html
! grep -E '(^|,)"?([=+@]|-<)' odd/*.csv || fail "a name could be taken for a formula"
! grep -E '<script|<i>|<b>wet|<u>|<em> roofs|src=|href=' odd/plan.html || fail "a name became markup"

finish
