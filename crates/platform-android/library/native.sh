# Builds native libraries for Android. .ci/android sources this.
# shellcheck shell=bash disable=SC2154

# Android's name for a processor, then Rust's and clang's.
declare -A rust_target=(
  [arm64-v8a]=aarch64-linux-android [armeabi-v7a]=armv7-linux-androideabi [x86_64]=x86_64-linux-android
)
declare -A clang_target=(
  [arm64-v8a]=aarch64-linux-android24 [armeabi-v7a]=armv7a-linux-androideabi24 [x86_64]=x86_64-linux-android24
)
read -ra abis <<<"${ABIS:-arm64-v8a armeabi-v7a x86_64}"

# library VERB CARGO-ARGS...
# Runs cargo in the native library's workspace, with the versions that everything else is tested with.
library() {
  cp Cargo.lock "$crate/library"
  CARGO_TARGET_DIR=$target cargo "$1" --manifest-path "$crate/library/Cargo.toml" "${@:2}"
}

# Prints the folder of the NDK's compilers, if one is installed: the named one, or the SDK's newest.
find_ndk() {
  local ndk=${ANDROID_NDK_HOME:-${ANDROID_NDK_ROOT:-}} sdk=${ANDROID_HOME:-${ANDROID_SDK_ROOT:-}}
  if [[ -z $ndk && -n $sdk && -d $sdk/ndk ]]; then
    ndk=$(find "$sdk/ndk" -mindepth 1 -maxdepth 1 | sort -V | tail -1)
  fi
  [[ -n $ndk ]] || return 0
  local compilers=("$ndk"/toolchains/llvm/prebuilt/*/bin)
  if [[ ! -d ${compilers[0]} ]]; then
    echo "$ndk is not an NDK: it has no toolchains/llvm/prebuilt." >&2
    return 1
  fi
  echo "${compilers[0]}"
}

# write_stand_in_linker FOLDER ABI
# Without the NDK there is no C library to link against, so empty ones give the result their names.
# Nor is there an unwinder: 32-bit ARM takes GCC's, and the others a Rust one.
write_stand_in_linker() {
  local folder=$1 abi=$2 name
  mkdir -p "$folder"
  for name in c m dl log; do
    clang --target="${clang_target[$abi]}" -fuse-ld=lld -nostdlib -shared -Wl,-soname,lib$name.so \
      -x c /dev/null -o "$folder/lib$name.so"
  done
  if [[ $abi == armeabi-v7a ]]; then
    .ci/install libgcc-12-dev-armel-cross
    cp /usr/lib/gcc-cross/arm-linux-gnueabi/12/libgcc_eh.a "$folder/libunwind.a"
  else
    printf '!<arch>\n' >"$folder/libunwind.a"
  fi
  cat >"$folder/link" <<LINK
#!/bin/sh
exec clang --target=${clang_target[$abi]} -fuse-ld=lld -nostdlib -L"$folder" -Wl,--no-as-needed,-lc,-lm,-ldl,-llog "\$@"
LINK
  chmod +x "$folder/link"
}

# build_native ABI PACKAGE FILE
# Leaves the package's library, whose name is FILE, in $target/android/native/ABI.
build_native() (
  local abi=$1 triple=${rust_target[$1]} output=$target/android/native/$1/$3 ndk linker
  local arguments=(--release --target "$triple" --package "$2")
  linker=CARGO_TARGET_$(tr a-z- A-Z_ <<<"$triple")_LINKER
  ndk=$(find_ndk) || return
  if [[ -n $ndk ]]; then
    rustup target add "$triple"
    export TARGET_CC=$ndk/${clang_target[$abi]}-clang TARGET_AR=$ndk/llvm-ar
    export "$linker=$TARGET_CC"
  else
    echo "No NDK was found, so $3 for $abi is linked against stand-ins: fit for tests, not for a release."
    .ci/install rustc-web cargo-web rust-web-src clang lld llvm
    write_stand_in_linker "$target/android/stand-ins/$abi" "$abi"
    export "$linker=$target/android/stand-ins/$abi/link" TARGET_CC=clang TARGET_AR=llvm-ar
    export TARGET_CFLAGS="--target=${clang_target[$abi]} -ffreestanding -nostdlibinc -DRING_CORE_NOSTDLIBINC=1"
    # Debian's compiler builds the standard library from source, in a folder of its own.
    export PATH="/usr/bin:$PATH" RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    target=$target/cross
    arguments+=(-Zbuild-std)
    [[ $abi == armeabi-v7a ]] || arguments+=(--features own-unwinder)
  fi
  # Both linkers are clang's driver, which rustc would otherwise guess from their names.
  library rustc "${arguments[@]}" -- -C linker-flavor=gcc
  install -D "$target/$triple/release/$3" "$output"
)
