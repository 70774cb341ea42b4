#!/bin/sh
# The libraries install with sources and Javadoc, and separate projects run the manual's examples.
set -eu
projects=$(mktemp -d)
trap 'rm -rf "$projects"' EXIT

# Other checks use the checkout's build meanwhile.
mkdir "$projects/checkout"
tar -c --exclude .venv --exclude node_modules --exclude .git . | tar -x -C "$projects/checkout"
(cd "$projects/checkout" && mvn -B -ntp -q install -Dmaven.test.skip=true)
for module in controller-core fmu-import fmu-export scenarios; do
  ls "$HOME/.m2/repository/org/ngrcfmi/$module"/*/*-sources.jar \
    "$HOME/.m2/repository/org/ngrcfmi/$module"/*/*-javadoc.jar
done

# block PAGE LANGUAGE
block() {
  sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`/!p;}" "$1"
}

# run_example PAGE FOLDER PACKAGE...
run_example() {
  page=$1 project=$2
  shift 2
  mkdir -p "$project/src/main/java"
  cat >"$project/pom.xml" <<POM
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>example</artifactId>
  <version>1</version>
  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
  </properties>
  <dependencies>$(block "$page" xml)</dependencies>
</project>
POM
  cat >"$project/src/main/java/Example.java" <<JAVA
import java.nio.file.Path;
import java.util.*;
$(printf 'import org.ngrcfmi.%s.*;\n' "$@")

public class Example {
  public static void main(String[] arguments) throws Exception {
$(block "$page" java)
  }
}
JAVA
  (cd "$project" && mvn -B -ntp -q compile dependency:copy-dependencies &&
    java -cp 'target/classes:target/dependency/*' Example >printed &&
    fmpy validate controller.fmu)
}

mkdir -p "$projects/transition" "$projects/tracking"
cp "$NGRC_RUN/plant.fmu" "$projects/transition"
run_example README.md "$projects/transition" control cosim data export fmi learn plan twin

unzip -qj scenarios/target/ngrc.jar '*/Reactor.fmu' -d "$projects/tracking"
run_example docs/tracking.md "$projects/tracking" control experiment export fmi track
grep 'all 50' "$projects/tracking/printed"
