# Builds the Android archives into a Maven repository folder. .ci/android sources this.
# shellcheck shell=bash disable=SC2154

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
repository=$target/android/maven
staging=$target/android/archives

# add_native ABI
add_native() {
  local library=$target/android/native/$1/libalight_android.so
  build_native "$1" alight-android-library libalight_android.so
  if readelf -lW "$library" | awk '$1 == "LOAD" && $NF != "0x4000"' | grep .; then
    echo "The library for $1 is not aligned to 16 KB." >&2
    return 1
  fi
  echo "$1: $(wc -c <"$library") bytes, or $(gzip -9 <"$library" | wc -c) compressed"
  install -D "$library" "$staging/alight/jni/$1/libalight_android.so"
}

# write_pom ARTIFACT DEPENDENCIES...
write_pom() {
  local dependency group artifact number type
  cat <<XML
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>alight</groupId><artifactId>$1</artifactId><version>$version</version>
  <packaging>aar</packaging>
  <licenses><license><name>MIT</name></license><license><name>Apache-2.0</name></license></licenses>
  <dependencies>
XML
  for dependency in "${@:2}"; do
    IFS=: read -r group artifact number type <<<"$dependency"
    echo "    <dependency><groupId>$group</groupId><artifactId>$artifact</artifactId>" \
      "<version>$number</version><type>$type</type></dependency>"
  done
  printf '  </dependencies>\n</project>\n'
}

# publish ARTIFACT CLASSES MANIFEST-BODY DEPENDENCIES...
# A dependency is group:artifact:version:type.
publish() {
  local content=$staging/$1 stem=$repository/alight/$1/$version/$1-$version
  mkdir -p "$content" "$(dirname "$stem")"
  jar --create --file "$content/classes.jar" -C "$classes/$2" .
  cp LICENSE-APACHE LICENSE-MIT "$content"
  : >"$content/R.txt"
  cat >"$content/AndroidManifest.xml" <<XML
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="alight.$2">
  <uses-sdk android:minSdkVersion="24" />$3
</manifest>
XML
  jar --create --no-manifest --file "$stem.aar" -C "$content" .
  write_pom "$1" "${@:4}" >"$stem.pom"
}

aar() {
  local abi base=alight:alight:$version:aar kotlin=org.jetbrains.kotlin:kotlin-stdlib:2.0.21:jar
  compile_libraries
  rm -rf "$staging" "$repository"
  for abi in "${abis[@]}"; do
    add_native "$abi"
  done
  cp "$crate/java/keep-rules.pro" "$staging/alight/proguard.txt"
  publish alight main '
  <uses-permission android:name="android.permission.INTERNET" />
  <uses-permission android:name="android.permission.ACCESS_NETWORK_STATE" />'
  publish alight-androidx androidx "" "$base" androidx.fragment:fragment:1.3.6:aar
  publish alight-recyclerview recyclerview "" "$base" androidx.recyclerview:recyclerview:1.1.0:aar
  publish alight-okhttp okhttp "" "$base" com.squareup.okhttp3:okhttp:4.12.0:jar
  publish alight-kotlin kotlin "" "$base" "$kotlin" org.jetbrains.kotlinx:kotlinx-coroutines-core-jvm:1.7.3:jar
  publish alight-compose compose "" "alight:alight-androidx:$version:aar" "$kotlin" \
    androidx.compose.foundation:foundation-android:1.7.6:aar \
    androidx.lifecycle:lifecycle-runtime-compose-android:2.8.3:aar
  echo "The archives are in $repository."
}
