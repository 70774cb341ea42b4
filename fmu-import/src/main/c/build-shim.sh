#!/bin/sh
# Compiles shim.c for this platform, and for Windows if MinGW-w64 is installed.
# Arguments: the folder to write to, and this platform as Shim.java names it.
set -eu

source=$(dirname "$0")/shim.c
flags='-std=c99 -O2 -Wall -Wextra -Werror -ffp-contract=off -shared'
cross=x86_64-w64-mingw32-gcc

# shellcheck disable=SC2086 # CC and the flags hold several words.
${CC:-cc} $flags -fPIC "$source" -o "$1/shim-$2.bin"
if command -v $cross >/dev/null; then
  # shellcheck disable=SC2086
  $cross $flags -s -static-libgcc -Wl,--no-insert-timestamp "$source" -o "$1/shim-Windows-amd64.bin"
fi
