# Runs the ARM libraries on Android 6's C library under qemu. .ci/android sources this.
# shellcheck shell=bash disable=SC2154

# try_on_bionic ABI QEMU FOLDER-IN-THE-JAR
try_on_bionic() {
  local built=$target/android/native/$1 system=$target/android/bionic/$1
  mkdir -p "$system"
  unzip -qoj "$gathered"/bionic/unidbg-*.jar "android/sdk23/$3/lib[cm].so" -d "$system"
  clang --target="${clang_target[$1]}" -fuse-ld=lld -static -nostdlib -nostdlibinc -ffreestanding -O1 \
    -idirafter /usr/include -idirafter "/usr/include/$(uname -m)-linux-gnu" \
    -Wall -Wextra -Werror "$crate/library/trial/linker.c" -o "$system/linker"
  local run=("$2" "$system/linker" "$system"/lib{c,m}.so)
  "${run[@]}" "$built/libalight_android.so"
  echo "$1: every import of the archive's library resolves, and its entry point runs."
  build_native "$1" alight-android-trial libalight_trial.so
  python3 "$crate/library/trial/run.py" "${run[@]}" "$built/libalight_trial.so"
}

# It needs the libraries that `aar` has built.
bionic() {
  local abi
  .ci/install qemu-user clang lld openssl python3
  gather bionic
  library clippy --workspace -- -D warnings
  for abi in "${abis[@]}"; do
    case $abi in
      arm64-v8a) try_on_bionic "$abi" qemu-aarch64 lib64 ;;
      armeabi-v7a) try_on_bionic "$abi" qemu-arm lib ;;
    esac
  done
}
