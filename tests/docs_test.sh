#!/usr/bin/env bash
# Holds the manual to the product. In README.md and docs/:
# - a code block after `<!-- file: NAME -->` is saved under that name;
# - in a `console` block each `$` line is run, and each other line but `...` must
#   be in its output;
# - in a table after `<!-- results: NAME METHOD... -->`, the columns after the first
#   must show those methods' stored values. A `-` stands for any other column.
# python/tests/test_manual.py runs the Python.
# shellcheck source=tests/shell_checks.sh
source tests/shell_checks.sh
export WCDP_ROOT=$source_root
PATH=$source_root/cli:$PATH
cp -rL "$source_root/examples" .
fence='```'
commands=0

run_examples() {
  local line block='' file='' output=''
  while IFS= read -r line; do
    if [[ -z $block ]]; then
      [[ $line =~ ^\<!--\ file:\ (.*)\ --\>$ ]] && file=${BASH_REMATCH[1]}
      [[ $line == "$fence"* ]] && block=$line
    elif [[ $line == "$fence" ]]; then
      block='' file=''
    elif [[ -n $file ]]; then
      printf '%s\n' "$line" >>"$file"
    elif [[ $block == "${fence}console" && $line == '$ '* ]]; then
      commands=$((commands + 1))
      output=$(bash -o pipefail -c "${line#$ }" 2>&1 </dev/null) || fail "$1: $line: $output"
    elif [[ $block == "${fence}console" && $line != ... ]]; then
      grep -qxF -- "$line" <<<"$output" || fail "$1: '$line' is not in: $output"
    fi
  done <"$1"
}

check_tables() {
  awk -F ' *[|] *' -v results="$source_root/results" '
    /^<!-- results: / {
      count = split($0, words, " ")
      split("", stored)
      file = results "/" words[3] ".csv"
      while ((getline line <file) > 0) { split(line, cell, ","); stored[cell[1], cell[2]] = cell[4] }
      close(file)
      row = 1
      next
    }
    !/^[|]/ { if (row > 1) row = 0; next }
    row == 1 {
      if (count != NF + 1) { print FILENAME ": " words[3] " needs a method or - for each column"; bad = 1 }
      for (i = 3; i < NF; i++) method[i] = words[i + 1] == "-" ? "" : words[i + 1]
    }
    row > 2 {
      for (i = 3; i < NF; i++) {
        if (method[i] == "") continue
        decimals = index($i, ".") ? length($i) - index($i, ".") : 0
        want = ($2, method[i]) in stored ? sprintf("%." decimals "f", stored[$2, method[i]]) : "missing"
        if ($i != want) { print FILENAME ": " $2 ", " method[i] " is " want ", not " $i; bad = 1 }
      }
    }
    row { row++ }
    END { exit bad }' "$1" || fail "$1 has a table that results/ does not bear out"
}

for page in "$source_root"/README.md "$source_root"/docs/*.md; do
  run_examples "$page"
  check_tables "$page"
done
((commands > 0)) || fail "no command was found in the manual"
wcdp plot ye_zhu_zhou/table1_tight | cmp - "$source_root/docs/table1_tight.svg" ||
  fail "docs/table1_tight.svg is out of date: see docs/extending.md"

finish
