#!/usr/bin/env bash
# How bazelw gets its tools from conda-forge, with a stand-in for the installer.
# tools/check_conda.sh runs the real one.
# shellcheck source=tests/shell_checks.sh
source tests/shell_checks.sh

cp -rL "$source_root"/{bazelw,environment.yml,tools} .
mkdir bin
for program in bash cat cut dirname env flock grep mkdir rm sha256sum touch uname chmod; do
  ln -s "$(command -v "$program")" bin/
done
# shellcheck disable=SC2317 # expect calls it.
bazelw() { env -i PATH="$PWD/bin" HOME="$PWD/home" WCDP_TOOLS="${tools:-conda}" ./bazelw "$@"; }

tools=other expect 2 "it must be debian, conda or system" bazelw version
expect 1 "Install one of these" bazelw version

cat >bin/micromamba <<'END'
#!/usr/bin/env bash
while [[ $1 != --prefix ]]; do shift; done
echo "$2" >>installs
mkdir -p "$2/bin"
[[ -e online ]] || exit 1
printf '#!/usr/bin/env bash\nprintf "<%%s>" "$@"\n' >"$2/bin/bazel-real"
chmod +x "$2/bin/bazel-real"
END
chmod +x bin/micromamba
expect 1 "It needs to reach conda-forge" bazelw version
touch online
expect 0 "conda.bazelrc><run><two words>" bazelw run "two words"
echo "# A comment." >>environment.yml
expect 0 "<version>" bazelw version
expect 0 "2 installs" wc -l installs

echo "  - another=1.0" >>environment.yml
expect 0 "<version>" bazelw version
[[ $(sort -u installs | wc -l) == 2 ]] || fail "other versions must get another folder"
rm bin/micromamba
expect 0 "<version>" bazelw version

finish
