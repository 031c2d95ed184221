#!/usr/bin/env bash
# Usage, as root on Debian 12: check_conda.sh FOLDER [BAZEL_ARGUMENT...]
# Makes FOLDER a minimal Debian 13 with micromamba, unless it is one already. There an
# ordinary user runs bazelw: with these arguments, or else the README's two commands.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

root=$(realpath "${1:?give a folder for the new system}")
shift
if [[ ! -e $root/.complete ]]; then
  tools/install_packages.sh bare
  debootstrap --variant=minbase trixie "$root" >/dev/null
  install -D "$(command -v micromamba)" "$root/usr/local/bin/micromamba"
  install -D -m 644 {,"$root"}/etc/ssl/certs/ca-certificates.crt
  chroot "$root" useradd --create-home user
  touch "$root/.complete"
fi
if chroot "$root" sh -c 'command -v gcc || command -v bazel || command -v python3 || command -v sudo'; then
  echo "the new system is not minimal" >&2
  exit 1
fi

rm -rf "$root/home/user/wcdp"
mkdir "$root/home/user/wcdp"
git ls-files -z --cached --others --exclude-standard | tar -c --null --files-from=- | tar -x -C "$root/home/user/wcdp"
chroot "$root" chown -R user: /home/user/wcdp

# The mounts, and Bazel's server, end with the command.
run_bazelw() {
  # shellcheck disable=SC2016 # The inner shell expands them.
  unshare --mount --pid --kill-child sh -ec '
    mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev"
    chroot --userspec=user:user "$0" env -i -C /home/user/wcdp HOME=/home/user USER=user \
      PATH=/usr/local/bin:/usr/bin:/bin SSL_CERT_FILE=/etc/ssl/certs/ca-certificates.crt ./bazelw "$@"
  ' "$root" "$@"
}

if (($# > 0)); then
  run_bazelw "$@"
else
  run_bazelw run //experiments:replicate
  run_bazelw test //...
fi
