#!/usr/bin/env bash
# The wcdp command, as a user meets it.
# shellcheck source=tests/shell_checks.sh
source tests/shell_checks.sh
unset WCDP_DATA_DIR
export WCDP_ROOT=$source_root
cp "$source_root"/examples/*.json .

# Usage.
expect 0 "ye_zhu_zhou/table1" wcdp list
expect 0 "wcdp $(sed -n 's/^version: //p' "$source_root/CITATION.cff") " wcdp --version
for command in list run solve policy act export indices verify regenerate show diff plot report; do
  expect 0 "Usage: wcdp $command" wcdp "$command" --help
done
expect 2 "no command" wcdp
expect 2 "unknown command 'slove'" wcdp slove
expect 2 "too few arguments" wcdp solve
expect 2 "unknown flag --senarios" wcdp solve pumps.json --senarios=5
expect 2 "--scenarios is 1; it must be at least 2" wcdp solve pumps.json --scenarios=1
expect 2 "it must be independent|common|sorted" wcdp solve pumps.json --coupling=tidy
expect 2 "--threads is 0" wcdp solve pumps.json --threads=0
expect 2 "--seed is 'x'" wcdp solve pumps.json --seed=x
expect 2 "--format is 'xml'" wcdp solve pumps.json --format=xml
expect 2 "unknown method 'best'" wcdp solve pumps.json --methods=best
expect 2 "--cases has 'n7'" wcdp run ye_zhu_zhou/table1 --cases=n7
expect 2 "neither a file nor one of" wcdp run table9

# Bad input.
expect 2 "nothing.json: No such file" wcdp solve nothing.json
sed 's/0.9, 0.1, 0/0.9, 0.2, 0/' pumps.json >bad.json
expect 2 "bad.json: projects[0] 'main_pump': states[1] 'worn': actions[1] 'service': next sums to 1.1" \
  wcdp solve bad.json
printf 'title: "x"\ninstanses: 3\n' >bad.textproto
expect 2 "bad.textproto: line 2" wcdp run bad.textproto
sed 's/"copies": 3/"copies": 300/' pumps.json >large.json
sed 's/"copies": 3/"copies": 30000/' pumps.json >vast.json
expect 2 "copies counted, and the limit is" wcdp solve vast.json --methods=exact
expect 2 "supersolution" wcdp solve pumps.json --penalty=zero --truncation=9
printf 'state,action,reward\n0,1,2.5\n' >table.csv
printf '0.5,0.5\n0.1,0.9\n' >matrix.csv
printf 'discount: 0.95\nvalues: reward\nstates: 2\nT: 0\nidentity\n' >tiger.mdp
printf 'PK\3\4\24\0\0\0' >arrays.npz
expect 2 "such as CSV. wcdp reads a Problem" wcdp solve table.csv
expect 2 "such as CSV. wcdp reads a Problem" wcdp indices matrix.csv
expect 2 "Cassandra's MDP format. wcdp reads a Problem" wcdp solve tiger.mdp
expect 2 "NumPy arrays" wcdp solve arrays.npz
expect 0 "--format csv (the default) or json" wcdp indices --help
expect 2 "rm_datasets" wcdp run topaloglu/bounds
expect 2 "rm_datasets" wcdp run topaloglu
expect 0 "skipped" wcdp run topaloglu cire
expect 0 "fashion5" wcdp run topaloglu cire
mkdir data
printf '1\n1\n1 0 1\n1\n1 0 0 10\n0 [ 1 0 0 ] 0.5\n' >data/rm_200_4_1.0_4.0.txt
expect 2 "checksum" wcdp run topaloglu/bounds --data_dir=data --cases=rm_200_4_1.0_4.0

# Solving.
expect 0 "Skipped whittle_policy: needs a bandit" wcdp solve pumps.json --scenarios=10 --verbose
expect 0 "lagrangian upper 5.0000" wcdp solve data/rm_200_4_1.0_4.0.txt
expect 0 '"stop_reason": "PRECISION_REACHED"' \
  wcdp solve pumps.json --methods=myopic_policy --precision=1 --format=json
expect 0 "information_practical upper" \
  wcdp solve pumps.json --methods=information_practical --kept_constraints=spare_kits --scenarios=10
expect 0 "project,state,lagrangian_index,whittle_index arm1,0," wcdp indices three_arms.json
expect 0 "no Whittle index" wcdp indices pumps.json
values() { wcdp solve "$1" --methods=exact,greedy_policy --format=csv | cut -d, -f2-; }
sed 's/$/\r/; s/AT_MOST/at_most/; s/booster/Kühlung/' pumps.json | iconv -f UTF-8 -t UTF-16 >SAVED.JSON
[[ $(values SAVED.JSON) == "$(values pumps.json)" ]] || fail "a file saved on Windows reads differently"
expect 0 '"policy_scenarios": 100,' \
  wcdp solve pumps.json --methods=lagrangian --policy_scenarios=0100 --format=json
latin=$'caf\xe9'
cp pumps.json "$latin.json"
expect 0 "caf%e9: " wcdp solve "$latin.json" --methods=lagrangian --out=latin
expect 0 "caf%e9 lagrangian" wcdp show "latin/$latin.textproto"
LC_ALL=C sed 's/%e9/\xe9/' "latin/$latin.textproto" >raw.textproto
expect 0 "caf%e9 lagrangian" wcdp show raw.textproto

# Policies and exports.
expect 0 "The best policy here, greedy_policy, is worth" wcdp solve pumps.json
expect 0 "rounds: the optimal value is known" wcdp solve pumps.json
expect 0 "gap1_percent" wcdp solve --verbose pumps.json
expect 2 "--verbose is 'very'" wcdp solve pumps.json --verbose=very
expect 2 "give one or the other" wcdp solve pumps.json --target_gap_percent=1 --scenarios=9
expect 0 "The best policy here, greedy_policy, is worth" wcdp solve pumps.json --effort=0
expect 2 "effort is -1" wcdp solve pumps.json --effort=-1
expect 2 "--out is missing" wcdp policy pumps.json
expect 2 "would overwrite the problem" wcdp policy pumps.json --out=./pumps.json
expect 2 "the policies for finite projects are" wcdp policy pumps.json --method=alp --out=crew
expect 2 "needs a bandit" wcdp policy pumps.json --method=whittle_policy --out=crew
[[ ! -e crew ]] || fail "a failed command wrote a policy"
cp pumps.json gone.json
for file in crew crew.json crew.pb; do
  expect 0 "Saved optimal_policy" wcdp policy gone.json --out=$file
done
rm gone.json
for file in crew crew.json crew.pb; do
  expect 0 "0 main_pump 2 broken 1 " wcdp act $file --states=2,0,0,0,0
done
expect 0 '"actions": [ 1, 0, 0, 0, 0 ]' wcdp act crew --states=2,0,0,0,0 --format=json
expect 0 "copy,project,state,state_name,action,action_name 0,main_pump,2" \
  wcdp act crew --states=2,0,0,0,0 --format=csv
echo '{"horizon": 2, "projects": [{"states": [{"actions": [{"reward": 1, "next": [0.99]}]}]}]}' >two.json
expect 2 "raise row_tolerance" wcdp solve two.json
expect 2 "--row_tolerance is 0.9" wcdp solve two.json --row_tolerance=0.9
expect 0 "Saved optimal_policy" wcdp policy two.json --row_tolerance=0.02 --out=two
expect 0 "--period is missing" wcdp act two --states=0
expect 0 '"period": 0' wcdp act two --states=0 --format=json
[[ -z $(wcdp act two --states=0 --period=0 2>&1 >/dev/null) ]] || fail "act warned, with a period"
[[ -z $(wcdp act crew --states=2,0,0,0,0 2>&1 >/dev/null) ]] || fail "act warned, with no horizon"
expect 0 "separable bound; needs a finite horizon or a discounted infinite horizon" wcdp list
expect 2 "--states is missing" wcdp act crew
expect 2 "states has length 2; it must have one for each of the 5 copies" wcdp act crew --states=0,0
expect 2 "states[4] is 2; for this copy of projects[1] 'booster' it must be from 0 to 1" \
  wcdp act crew --states=0,0,0,0,2
expect 2 "'x' is no state of 'booster'" wcdp act crew --states=0,0,0,0,x
expect 2 "this is a problem" wcdp act pumps.json --states=0
head -c 100 crew.pb >short.pb
expect 2 "cut short" wcdp act short.pb --states=0
expect 0 "Saved myopic_policy" wcdp policy pumps.json --method=myopic_policy --out=crew
expect 0 "Saved" wcdp policy data/rm_200_4_1.0_4.0.txt --out=seats
expect 0 "1 accept" wcdp act seats --states=1
expect 0 "0 refuse" wcdp act seats --states=0
expect 2 "period is 1" wcdp act seats --states=1 --period=1
expect 2 "solves is 5" wcdp policy data/rm_200_4_1.0_4.0.txt --out=seats --solves=5
sed 's/"discount"/"horizon": 3, "discount"/' three_arms.json >short.json
expect 0 "2,2,2," wcdp export short.json --table=indices
expect 0 '{"period": 2, "constraint": 0,' wcdp export short.json --table=multipliers --format=json
expect 0 '{"project": "arm1", "state": "0",' wcdp indices three_arms.json --format=json
expect 0 "period,leg,seats,value 0,0,0,0 0,0,1,5" wcdp export data/rm_200_4_1.0_4.0.txt
expect 0 "period,project,state,value,constant" wcdp export short.json --method=alp
expect 2 "--table is 'prices'" wcdp export short.json --table=prices

# The C library's choice of routines for this processor changes no digit.
control=(run ye_zhu_zhou/table2_tight --cases=n10_b5 --format=json)
cmp <(wcdp "${control[@]}") <(GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2 wcdp "${control[@]}") ||
  fail "fused multiply-adds changed a digit"

# Limits. On a terminal each line shows as it is ready, and Ctrl-C prints those.
faults=$source_root/tests/faults
expect 2 "out of memory" bash -c "ulimit -v 600000; wcdp solve $faults/many_copies.textproto \
  --methods=information_practical --scenarios=2 --preset=paper --truncation=1 --threads=2"
{
  for _ in {1..1200}; do
    grep -qs 'running myopic_policy' screen.txt && break
    sleep 0.05
  done
  cp screen.txt before.txt
  printf '\3'
} | SHELL=/bin/sh script --quiet --return --flush screen.txt --command \
  "exec wcdp solve large.json --methods=lagrangian,myopic_policy --scenarios=200000 --out=cut" >/dev/null
(($? == 130)) || fail "Ctrl-C did not give the status 130"
expect 0 "lagrangian upper" cat before.txt
expect 0 "Skipped myopic_policy: interrupted" cat screen.txt
[[ ! -e cut/large.textproto ]] || fail "an interrupted solve wrote a table"
# Under the planner it keeps the last round's bracket, and its policy.
{
  for _ in {1..1200}; do
    grep -qs 'gap at most' rounds.txt && break
    sleep 0.05
  done
  printf '\3'
} | SHELL=/bin/sh script --quiet --return --flush rounds.txt --command \
  "exec wcdp policy large.json --target_gap_percent=0 --effort=1000 --out=so_far" >/dev/null
(($? == 130)) || fail "Ctrl-C did not give the status 130"
expect 0 ": interrupted." cat rounds.txt
[[ -s so_far ]] || fail "an interrupted solve saved no policy"
sed '/^  instances:/a warnings: "a lies above b"' "$source_root/results/wcdp/scaling.textproto" >warned.textproto
expect 0 "warning: n10: a lies above b" bash -c 'wcdp show warned.textproto >/dev/null'

# Threads and the choice of cases change no digit.
table1() { wcdp run ye_zhu_zhou/table1 --instances=2 --format=csv "$@"; }
table1 --cases=n10_beta0.90,n20_beta0.90 --threads=2 | grep ^n20 >two.csv || fail "table1 gave no row"
table1 --cases=n20_beta0.90 --threads=1 | grep ^n20 | cmp - two.csv || fail "threads changed a digit"

# A killed run resumes, and ends with the same table.
slow=(run ye_zhu_zhou/table1 --cases=n20_beta0.95 --threads=1 --format=json)
wcdp "${slow[@]}" --out=resumed >/dev/null &
for _ in {1..600}; do
  compgen -G 'resumed/.work/*/*/*-1' >/dev/null && break
  sleep 0.05
done
kill -KILL $!
wait $! 2>/dev/null
[[ ! -e resumed/ye_zhu_zhou/table1.textproto ]] || fail "the run ended before it was killed"
cmp <(wcdp "${slow[@]}" --out=resumed) <(wcdp "${slow[@]}") || fail "a resumed run differs"
[[ ! -e resumed/.work ]] || fail "saved work was left behind"
expect 0 "host:" cat resumed/ye_zhu_zhou/table1.run.textproto

# Comparing, reporting and failed writes.
expect 0 "only in A" wcdp diff ye_zhu_zhou/table1 resumed/ye_zhu_zhou/table1.textproto
expect 0 "Nothing moved" wcdp diff ye_zhu_zhou/table2 ye_zhu_zhou/table2
expect 0 "Nothing moved" wcdp diff ye_zhu_zhou/table2 ye_zhu_zhou/table2 --fail_beyond=4
expect 1 "n20_b10: information_practical went from" wcdp diff ye_zhu_zhou/table2_tight ye_zhu_zhou/table2 --fail_beyond=4
expect 2 "at least 0" wcdp diff ye_zhu_zhou/table2 ye_zhu_zhou/table2 --fail_beyond=-1
expect 0 "<svg" wcdp report resumed
sed 's/^format_version: 1/format_version: 2/' resumed/ye_zhu_zhou/table1.textproto >newer.textproto
expect 2 "newer release" wcdp show newer.textproto
echo old >report.html
expect 1 "cannot write report.html" bash -c 'ulimit -f 1; wcdp report --out=report.html'
expect 0 old cat report.html
expect 1 "standard output" bash -c 'wcdp list >/dev/full'

# verify fails on each kind of damage, and regenerate mends it.
name=bertsimas_misic/three_arms
# shellcheck disable=SC2317 # expect calls it.
verify_after() {
  rm -rf root && mkdir root
  cp -rL "$source_root"/{examples,experiments,results} root/
  chmod -R u+w root
  sed -i "$1" "root/$2"
  wcdp verify --root=root "$name"
}
expect 0 "$name ok" verify_after '' "results/$name.textproto"
expect 1 "MATCHED -> DIFFERS" verify_after 's/57.3812/57.3912/' "experiments/$name.csv"
expect 1 "gives no reason" verify_after 's/57.3812/57.3912/' "experiments/$name.csv"
expect 1 "value: 58.5657" verify_after 's/value: 58.5656/value: 58.5657/' "results/$name.textproto"
expect 1 "horizon100: is missing" verify_after 's/"horizon100"/"other"/' "results/$name.textproto"
expect 1 "does not show the stored table" verify_after 's/58.5656/58.5657/' "results/$name.md"
expect 0 "$name ok" verify_after 's/\(,[^,]*\)\{5\}$//' "results/$name.csv"
expect 1 "does not show the stored table" verify_after 's/,58.5656/,58.5657/' "results/$name.csv"
expect 0 "wrote" wcdp regenerate --root=root "$name" --cases=horizon100
expect 0 "$name ok" wcdp verify --root=root "$name"
expect 1 "horizon100: is missing" verify_after 's/"horizon100"/"other"/' "results/$name.textproto"
expect 2 "no case 'horizon100' to replace" wcdp regenerate --root=root "$name" --cases=horizon100
expect 0 "wrote" wcdp regenerate --root=root "$name"
expect 0 "$name ok" wcdp verify --root=root "$name"
for format in json csv markdown latex; do
  expect 0 "ok" wcdp verify --root=root "$name" --format=$format
  expect 0 "lagrangian" wcdp list --format=$format
done

finish
