#!/usr/bin/env bash
# Programs built against either release still link and compile: japicmp compares the libraries.
set -euo pipefail
releases=(54899c0 dfc8842)
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT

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
new=scenarios/target
for released in "${releases[@]}"; do
  git cat-file -e "$released^{commit}" 2>/dev/null || git fetch -q --unshallow
  mkdir "$place/$released"
  git archive "$released" | tar -x -C "$place/$released"
  (cd "$place/$released" && mvn -B -ntp -q -Dquick -Dmaven.test.skip=true package)
  old=$place/$released/scenarios/target
  # ngrc.jar holds the library `experiment` beside the application.
  java -cp "$place/japicmp/*" japicmp.JApiCmp --only-incompatible \
    --error-on-binary-incompatibility --error-on-source-incompatibility \
    --old "$(joined ';' "$old"/ngrc.jar "$old"/lib/{controller-core,fmu-import,fmu-export}-*.jar)" \
    --new "$(joined ';' "$new"/ngrc.jar "$new"/lib/{controller-core,fmu-import,fmu-export}-*.jar)" \
    --old-classpath "$(joined : "$old"/ngrc.jar "$old"/lib/*.jar)" \
    --new-classpath "$(joined : "$new"/ngrc.jar "$new"/lib/*.jar)" \
    --exclude "*.internal;org.ngrcfmi.app;$unreachable"
done
