//! Compiling an inner loop for wider vectors too.

/// Compiles each function a second time, for x86 processors with AVX2 and bit counting, and picks
/// one at run time. On aarch64 every processor has NEON, which the one version uses.
///
/// Only what is inlined into the function gains, so its helpers are `#[inline(always)]`.
macro_rules! kernels {
    ($($function:item)*) => {
        $(
            #[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt+movbe"))]
            $function
        )*
    };
}
pub(crate) use kernels;

/// The upper half of a product, which is one vector instruction. It rounds down.
#[inline(always)]
pub(crate) fn high_product(a: i16, b: i16) -> i16 {
    ((i32::from(a) * i32::from(b)) >> 16) as i16
}
