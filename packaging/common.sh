# What the three packaging scripts share. Each makes its packages in target/packages, from the
# program that PROGRAM names, or else from a build of the `dist` profile.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -1)
packages=$PWD/target/packages
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$packages"
host=$(rustc -vV | sed -n 's/^host: //p')
target=${TARGET:-$host}

if [ -z "${PROGRAM:-}" ]; then
  cargo build --profile dist --locked
  PROGRAM=target/dist/cornerlot
  [[ $host != *windows* ]] || PROGRAM=$PROGRAM.exe
fi

# Puts the licences of the program, its data and its dependencies in a folder.
add_licences() {
  mkdir -p "$1"
  cp LICENSE-MIT LICENSE-APACHE CREDITS.md "$1"
  "$(command -v python3 || command -v python)" packaging/licences.py "$target" "$1/THIRD-PARTY.txt"
}

# Puts the real San Diego in a folder, if the workflow has downloaded it. The demo then opens on it.
add_county() {
  if [ -s "${COUNTY:-}" ]; then
    mkdir -p "$1"
    cp "$COUNTY" "$1/san-diego.cornerlot"
  fi
}
