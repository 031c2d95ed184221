#!/usr/bin/env bash
# For bazelw: makes the environment of environment.yml, and runs its Bazel.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/wcdp
# Other versions get another folder, so that older checkouts keep theirs.
prefix=$cache/env-$(grep -v '^ *#' "$checkout/environment.yml" | sha256sum | cut -c -12)

find_installer() {
  local name
  for name in micromamba "${MAMBA_EXE:-}" mamba conda "${CONDA_EXE:-}"; do
    command -v "$name" && return
  done
  return 1
}

can_use_conda() {
  [[ $(uname -sm) == "Linux x86_64" ]] && { [[ -e $prefix/.complete ]] || find_installer >/dev/null; }
}

make_environment() {
  mkdir -p "$cache"
  # Jobs of a cluster may start together. Some shared file systems have no locks.
  exec 9>"$prefix.lock"
  flock 9 2>/dev/null || true
  if [[ ! -e $prefix/.complete ]]; then
    local installer
    installer=$(find_installer)
    echo "wcdp: installing environment.yml with $installer, as 2 GB in $prefix" >&2
    rm -rf "$prefix"
    if ! CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$installer" env create --quiet \
      --prefix "$prefix" --file "$checkout/environment.yml" >&2 </dev/null; then
      echo "wcdp: that failed. It needs to reach conda-forge once." \
        "XDG_CACHE_HOME chooses another folder." >&2
      exit 1
    fi
    touch "$prefix/.complete"
  fi
  exec 9>&-
}

exec_conda_bazel() {
  if ! can_use_conda; then
    cat >&2 <<END
wcdp: there is nothing to build with. Install one of these, and run this again:
- on Linux for x86-64, micromamba, which is one file on your PATH and needs no root
  (mamba or conda will do);
- on Debian 12, as root, the packages that tools/install_packages.sh build installs;
- Bazel and the libraries of environment.yml, by your system's own means.
END
    exit 1
  fi
  [[ -e $prefix/.complete ]] || make_environment
  # The compiler has the environment's own headers on its path already.
  export PATH=$prefix/bin:$PATH CC=$prefix/bin/gcc JAVA_HOME=$prefix/lib/jvm
  export PKG_CONFIG_PATH=$prefix/lib/pkgconfig:$prefix/share/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
  export PKG_CONFIG_SYSTEM_INCLUDE_PATH=$prefix/include
  # Its script named bazel would split arguments at their blanks. Its helpers find their
  # libraries only from this folder.
  exec "$prefix/bin/bazel-real" --output_user_root="$prefix/share/bazel" \
    --bazelrc="$checkout/third_party/conda.bazelrc" "$@"
}
