#!/usr/bin/env bash
# Programs built against the last release still link and compile: japicmp compares the libraries.
set -euo pipefail
released=54899c0
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT

git cat-file -e "$released^{commit}" 2>/dev/null || git fetch -q --unshallow
git archive "$released" | tar -x -C "$place"
(cd "$place" && mvn -B -ntp -q -Dquick -Dmaven.test.skip=true package)
cat >"$place/japicmp.xml" <<POM
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>check</groupId><artifactId>api</artifactId><version>1</version>
  <dependencies>
    <dependency>
      <groupId>com.github.siom79.japicmp</groupId><artifactId>japicmp</artifactId><version>0.27.0</version>
    </dependency>
  </dependencies>
</project>
POM
mvn -B -ntp -q -f "$place/japicmp.xml" \
  org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies -DoutputDirectory=japicmp

# joined SEPARATOR FILE...
joined() {
  local IFS=$1
  shift
  echo "$*"
}

# Public for JNA's sake, within a class that was not.
unreachable=org.ngrcfmi.fmi.InstanceLog\$Sink
old=$place/scenarios/target/lib
new=scenarios/target/lib
java -cp "$place/japicmp/*" japicmp.JApiCmp --only-incompatible \
  --error-on-binary-incompatibility --error-on-source-incompatibility \
  --old "$(joined ';' "$old"/{controller-core,fmu-import,fmu-export}-*.jar)" \
  --new "$(joined ';' "$new"/{controller-core,fmu-import,fmu-export}-*.jar)" \
  --old-classpath "$(joined : "$old"/*.jar)" --new-classpath "$(joined : "$new"/*.jar)" \
  --exclude "*.internal;$unreachable"
