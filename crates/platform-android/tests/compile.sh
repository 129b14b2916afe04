# Compiles the Java and the Kotlin into $classes, with every warning an error. .ci/android sources this.
# shellcheck shell=bash disable=SC2154

# compile NAME RELEASE CLASS-PATH SOURCES...
compile() {
  javac "${quick_start[@]/#/-J}" -Xlint:all -Werror -proc:none --release "$2" -d "$classes/$1" \
    -classpath "$3" "${@:4}"
}

# compile_kotlin NAME CLASS-PATH KOTLINC-ARGS...
compile_kotlin() {
  java "${quick_start[@]}" -classpath "$gathered/kotlinc/*" org.jetbrains.kotlin.cli.jvm.K2JVMCompiler \
    -Werror -no-stdlib -no-reflect -module-name "alight-$1" -d "$classes/$1" -classpath "$2" "${@:3}"
}

compose_plugin() {
  echo -Xplugin="$(echo "$gathered"/kotlinc/kotlin-compose-*.jar)"
}

# The Kotlin compiler takes no wildcards in a class path.
kotlin_libraries() {
  printf ':%s' "$gathered"/{compose,libraries}/*.jar
}

# r8 R8-ARGS...
r8() {
  java "${quick_start[@]}" -classpath "$gathered/shrinker/*" com.android.tools.r8.R8 --release \
    --lib "$framework" --lib "$(dirname "$(dirname "$(realpath "$(command -v javac)")")")" "$@"
}

# Sets $framework to Android's classes, and $android to a class path on which they give no warnings.
find_framework() {
  gather_libraries
  framework=$(echo "$gathered"/frameworks/android-all-15-*.jar)
  android=$framework:$classes/declarations
  compile declarations 8 "" "$crate"/tests/declarations/*.java
}

# All that goes into the archives, once in each run.
compile_libraries() {
  [[ -z ${has_compiled:-} ]] || return 0
  has_compiled=yes
  rm -rf "$classes"
  find_framework
  gather okhttp recyclerview kotlinc compose
  compile main 8 "$android" "$crate"/java/main/**/*.java
  compile androidx 8 "$android:$classes/main:$gathered/libraries/*" "$crate"/java/androidx/**/*.java
  compile recyclerview 8 "$android:$classes/main:$gathered/libraries/*:$gathered/recyclerview/*" \
    "$crate"/java/recyclerview/**/*.java
  compile okhttp 8 "$android:$classes/main:$gathered/okhttp/*" "$crate"/java/okhttp/**/*.java
  # Apps whose compiler is as old as the first with Compose built in can use the result.
  local strict=(-Xexplicit-api=strict -language-version 2.0 -api-version 2.0)
  compile_kotlin kotlin "$framework:$classes/main$(kotlin_libraries)" "${strict[@]}" "$crate/kotlin/coroutines"
  compile_kotlin compose "$framework:$classes/main:$classes/androidx$(kotlin_libraries)" "${strict[@]}" \
    "$(compose_plugin)" "$crate/kotlin/compose"
}

compile_tests() {
  compile_libraries
  gather glide
  compile example 8 "$android:$classes/main" examples/android/app/src/**/*.java
  compile tests 17 "$android:$all:$classes/example:$gathered/libraries/*" "$crate"/tests/java/**/*.java
}
