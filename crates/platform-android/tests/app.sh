# Builds the gallery app from the archives alone, as Gradle would, and runs its minified classes.
# .ci/android sources this.
# shellcheck shell=bash disable=SC2154

app_source=examples/android-gallery/src/main
app_folder=$target/android/app

# Each archive that the app depends on becomes a folder in $app_folder/libraries.
unpack_app_libraries() {
  local archive
  mkdir -p "$app_folder/libraries"
  for archive in "$repository"/alight/alight{,-androidx,-compose}/*/*.aar "$gathered"/{compose,app}/*.aar; do
    unzip -qo "$archive" -d "$app_folder/libraries/$(basename "$archive" .aar)"
  done
  app_jars=("$app_folder"/libraries/*/classes.jar)
  for archive in "$gathered"/{compose,app}/*.jar; do
    # The others were taken from archives.
    [[ -e ${archive%.jar}.aar || $archive == */ids.jar ]] || app_jars+=("$archive")
  done
}

# Makes the APK's manifest and resources, the R classes, and the keep rules for the manifest.
link_app_resources() {
  local folder resources=() packages permissions aapt2=$app_folder/aapt2
  unzip -qo "$gathered"/packager/aapt2-*.jar aapt2 -d "$app_folder" && chmod +x "$aapt2"
  for folder in "$app_folder"/libraries/*/res; do
    "$aapt2" compile --dir "$folder" -o "$folder.zip"
    resources+=(-R "$folder.zip")
  done
  packages=$(cat "$app_folder"/libraries/*/res/../AndroidManifest.xml | grep -oP 'package="\K[^"]*' | paste -sd:)
  permissions=$(grep -h uses-permission "$app_folder"/libraries/alight-*/AndroidManifest.xml | tr -d '\n')
  sed -e 's|<manifest |&package="alight.gallery" |' \
    -e "s|<application |$permissions&android:extractNativeLibs=\"false\" |" \
    $app_source/AndroidManifest.xml >"$app_folder/AndroidManifest.xml"
  "$aapt2" link -I "$framework" --manifest "$app_folder/AndroidManifest.xml" --auto-add-overlay \
    --min-sdk-version 24 --target-sdk-version 35 --java "$app_folder/generated" --extra-packages "$packages" \
    --proguard "$app_folder/manifest.pro" -o "$app_folder/unsigned.apk" "${resources[@]}"
  javac -proc:none --release 8 -d "$classes/gallery" "$app_folder"/generated/**/R.java
}

# minify_app R8-ARGS...
# The only rules are those of the libraries and the manifest. R8 lists each one that it has no use for.
minify_app() {
  local rules
  for rules in "$app_folder"/libraries/*/proguard.txt "$app_folder/manifest.pro"; do
    set -- "$@" --pg-conf "$rules"
  done
  r8 "$@" "$app_folder/gallery.jar" "${app_jars[@]}" >"$app_folder/r8.log" 2>&1 ||
    { cat "$app_folder/r8.log" && return 1; }
}

package_app() {
  local content=$app_folder/content folder abi
  mkdir -p "$content/lib"
  minify_app --min-api 24 --output "$content"
  for folder in "$app_folder"/libraries/*/jni; do
    for abi in "${abis[@]}"; do
      cp -r "$folder/$abi" "$content/lib"
    done
  done
  # Uncompressed and aligned, so that Android maps the libraries straight from the APK.
  # apksigner would take out the manifest of a jar, and so move all that follows it.
  (cd "$content" && zip -qrD -n .so:.dex ../unsigned.apk . -x META-INF/MANIFEST.MF)
  zipalign -f 16384 "$app_folder/unsigned.apk" "$app_folder/gallery.apk"
  keytool -genkeypair -keystore "$app_folder/test.keystore" -storepass android -keyalg RSA -dname CN=test
  apksigner sign --ks "$app_folder/test.keystore" --ks-pass pass:android "$app_folder/gallery.apk"
  apksigner verify "$app_folder/gallery.apk"
  zipalign -c 16384 "$app_folder/gallery.apk"
  dexdump -c "$content/classes.dex"
  "$app_folder/aapt2" dump permissions "$app_folder/gallery.apk" | grep android.permission.INTERNET
  echo "$app_folder/gallery.apk has $(wc -c <"$app_folder/gallery.apk") bytes."
}

# It needs the archives that `aar` has built.
app() {
  .ci/install zip zipalign apksigner dexdump
  find_framework
  gather kotlinc compose app packager shrinker
  rm -rf "$app_folder" "$classes"/{gallery,gallery-tests}
  unpack_app_libraries
  compile_kotlin gallery "$framework$(printf ':%s' "${app_jars[@]}")" "$(compose_plugin)" $app_source/java
  link_app_resources
  jar --create --file "$app_folder/gallery.jar" -C "$classes/gallery" .
  package_app

  # A JVM runs neither dex nor an Android library, so it gets the same classes and a build for the host.
  minify_app --classfile --output "$app_folder/minified.jar"
  library build --package alight-android-library
  compile gallery-tests 17 "$android:$gathered/libraries/*" \
    "$crate"/tests/java/alight/{Server,Screen,Pictures,DeviceByteOrder,CleartextPolicy}.java "$crate"/tests/app/*.java
  robolectric 35 NATIVE "$drawing:$app_folder/minified.jar:$classes/gallery-tests" alight.gallery.GalleryAppTest
}
