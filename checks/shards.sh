#!/bin/sh
# Shards under GNU parallel merge to the bytes of one run, of one verification, and of one study.
set -eu
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT

in_shards() {
  parallel --will-cite --halt now,fail=1 -j2 ./ngrc "$@" --threads 1 --shard '{}/2' ::: 1 2
  ./ngrc "$@" --merge
}

in_shards run power-system --out "$place/run"
(cd "$NGRC_RUN" && find . -type f) | while read -r file; do
  cmp "$NGRC_RUN/$file" "$place/run/$file"
done

./ngrc verify "$NGRC_RUN" --out "$place/checked" --junit "$place/junit.xml"
in_shards verify "$NGRC_RUN" --out "$place/verified"
cmp "$place/checked/verification.json" "$place/verified/verification.json"
grep -q 'tests="250" failures="0"' "$place/junit.xml"

./ngrc study control-laws --quick --out "$place/whole"
in_shards study control-laws --quick --out "$place/study"
diff -r "$place/whole" "$place/study"
