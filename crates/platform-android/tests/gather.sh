# Fetches Java libraries into $gathered, each set into a folder of jars. .ci/android sources this.
# shellcheck shell=bash disable=SC2154

maven() {
  command -v mvn javac >/dev/null || .ci/install maven default-jdk-headless
  .ci/install unzip
  MAVEN_OPTS="${quick_start[*]}" mvn -B -q "$@"
}

# Two lanes of CI may want the same set at once. The lock ends with the calling subshell.
take_turn() {
  mkdir -p "$gathered"
  exec 8>"$gathered/lock"
  flock 8
}

# Gives each .aar in a folder the jar and the R class that Gradle would.
unpack() {
  local aar package
  for aar in "$1"/*.aar; do
    [[ -e $aar ]] || return 0
    unzip -p "$aar" classes.jar >"${aar%.aar}.jar"
    package=$(unzip -p "$aar" AndroidManifest.xml | sed -n 's/.*package="\([^"]*\)".*/\1/p')
    { unzip -p "$aar" R.txt 2>/dev/null || true; } | sort -s -k2,2 | awk -v package="$package" '
      BEGIN { print "package " package "; public class R { static class Empty {" }
      $2 != type { type = $2; print "} public static class " type " {" }
      {
        name = $3; kind = $1; $1 = $2 = $3 = ""
        value = type == "id" ? "0x7f000000 | \"" name "\".hashCode() & 0xffffff" : $0
        print "public static " kind " " name " = " value ";"
      }
      END { print "} }" }' | install -D /dev/stdin "$1/ids/$package/R.java"
  done
  javac -proc:none -d "$1/ids" "$1"/ids/*/R.java
  jar --create --file "$1/ids.jar" -C "$1/ids" .
}

# Robolectric, androidx and the frameworks, whose dependencies Maven can follow.
gather_libraries() (
  take_turn
  local pom=$crate/tests/pom.xml
  cmp -s "$pom" "$gathered/libraries/pom.xml" && return
  rm -rf "$gathered"/{libraries,frameworks}
  maven -f "$pom" -Dgathered="$gathered" initialize
  unpack "$gathered/libraries"
  cp "$pom" "$gathered/libraries"
)

# gather NAMES...
# Exactly the artifacts in tests/artifacts/NAME.txt, one group:artifact:version:type[:classifier] a line.
gather() (
  take_turn
  local name list folder items
  for name in "$@"; do
    list=$crate/tests/artifacts/$name.txt folder=$gathered/$name
    cmp -s "$list" "$folder/list.txt" && continue
    rm -rf "$folder" && mkdir -p "$folder"
    items=$(awk -F: '/^[a-z]/ {
      printf "<artifactItem><groupId>%s</groupId><artifactId>%s</artifactId>", $1, $2
      printf "<version>%s</version><type>%s</type><classifier>%s</classifier></artifactItem>", $3, $4, $5
    }' "$list")
    cat >"$folder/pom.xml" <<POM
<project><modelVersion>4.0.0</modelVersion>
<groupId>alight</groupId><artifactId>$name</artifactId><version>0</version>
<build><plugins><plugin><artifactId>maven-dependency-plugin</artifactId><version>2.8</version>
<configuration><outputDirectory>$folder</outputDirectory><artifactItems>$items</artifactItems></configuration>
</plugin></plugins></build></project>
POM
    maven -f "$folder/pom.xml" dependency:copy
    unpack "$folder"
    cp "$list" "$folder/list.txt"
  done
)
