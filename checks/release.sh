#!/usr/bin/env bash
# The main job runs from the distribution archive and from a clone, in a path with spaces.
set -euo pipefail
place=$(mktemp -d "${TMPDIR:-/tmp}/ngrc release.XXXXXX")
trap 'rm -rf "$place"' EXIT
chmod 777 "$place"

short=(--set trials=10 --set trials.margins=false)
ordinary=()
((EUID != 0)) || ordinary=(setpriv --reuid 65534 --regid 65534 --clear-groups)
unzip -q scenarios/target/ngrc-*.zip -d "$place"
mkdir "$place/path"
ln -s "$(command -v dirname)" "$(command -v readlink)" "$place/path"

# Each installed JDK from 17 on is cut down to a runtime, and no compiler is on the PATH.
tried=0
while read -r jlink; do
  major=$("$jlink" --version | cut -d. -f1)
  runtime="$place/java $major"
  if ((major >= 17)) && [[ ! -d $runtime ]]; then
    echo "The archive on Java $major"
    "$jlink" --add-modules java.se,jdk.unsupported --output "$runtime"
    (cd "$place" && "${ordinary[@]}" env -i PATH="$place/path" JAVA_HOME="$runtime" \
      "$place"/ngrc-*/bin/ngrc run power-system "${short[@]}" --out "run $major" 2>&1) | tee "$place/log"
    if grep -qi warning "$place/log"; then exit 1; fi
    tried=$((tried + 1))
  fi
done < <(readlink -e "$(command -v jlink)" /usr/lib/jvm/*/bin/jlink)
((tried > 0))

git clone -q "file://$PWD" "$place/a clone"
(cd "$place" && "a clone/ngrc" run power-system "${short[@]}")
