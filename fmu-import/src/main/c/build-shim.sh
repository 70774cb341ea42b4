#!/bin/sh
# Compiles shim.c for this platform, for Windows with MinGW-w64, and for all others with zig.
# Arguments: the folder to write to, and this platform as Shim.java names it.
set -eu

source=$(dirname "$0")/shim.c
flags='-std=c99 -O2 -Wall -Wextra -Werror -ffp-contract=off -shared'
mingw=x86_64-w64-mingw32-gcc

if command -v zig >/dev/null; then
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  while read -r platform target; do
    [ "$platform" != Windows-amd64 ] || ! command -v $mingw >/dev/null || continue
    # shellcheck disable=SC2086 # CC and the flags hold several words.
    (cp "$source" "$work" && cd "$work" && zig cc -target "$target" $flags -fPIC -s shim.c -o shim.bin)
    mv "$work/shim.bin" "$1/shim-$platform.bin"
  done <<TARGETS
Linux-amd64 x86_64-linux-gnu.2.17
Linux-aarch64 aarch64-linux-gnu.2.17
Windows-amd64 x86_64-windows-gnu
Mac-x86_64 x86_64-macos.11.0
Mac-aarch64 aarch64-macos.11.0
TARGETS
fi
# shellcheck disable=SC2086
${CC:-cc} $flags -fPIC "$source" -o "$1/shim-$(echo "$2" | sed 's/ OS X//').bin"
if command -v $mingw >/dev/null; then
  # shellcheck disable=SC2086
  $mingw $flags -s -static-libgcc -Wl,--no-insert-timestamp "$source" -o "$1/shim-Windows-amd64.bin"
fi
