#!/bin/sh
# The libraries install with sources and Javadoc, and a separate project runs the README's example.
set -eu
project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT

mvn -B -ntp -q install -DskipTests -pl controller-core,fmu-import,fmu-export -am
for module in controller-core fmu-import fmu-export; do
  ls "$HOME/.m2/repository/org/ngrcfmi/$module"/*/*-sources.jar \
    "$HOME/.m2/repository/org/ngrcfmi/$module"/*/*-javadoc.jar
done

readme_block() {
  sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p;}" README.md
}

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
  <dependencies>$(readme_block xml)</dependencies>
</project>
POM
cat >"$project/src/main/java/Example.java" <<JAVA
import java.nio.file.Path;
import java.util.*;
import org.ngrcfmi.control.*;
import org.ngrcfmi.cosim.*;
import org.ngrcfmi.data.*;
import org.ngrcfmi.export.*;
import org.ngrcfmi.fmi.*;
import org.ngrcfmi.learn.*;
import org.ngrcfmi.plan.*;
import org.ngrcfmi.twin.*;

public class Example {
  public static void main(String[] arguments) throws Exception {
$(readme_block java)
  }
}
JAVA
cp "$NGRC_RUN/plant.fmu" "$project"
cd "$project"
mvn -B -ntp -q compile dependency:copy-dependencies
java -cp 'target/classes:target/dependency/*' Example
fmpy validate controller.fmu
