//! Runs plain loops with the processor's wider instructions, if it has them. Rust neither reorders nor
//! fuses operations on floats, so the results are the same to the last bit on every machine.

/// Whatever is inlined into the work is compiled twice.
#[inline(always)]
pub(super) fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
            // SAFETY: the processor has both features.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// Evaluates the work by [`widest`], with one more copy for each of the listed values of a length.
/// In such a copy the length is a constant, so short loops become straight code.
macro_rules! unrolled {
    ($length:ident in [$($usual:literal),*], $work:expr) => {
        $crate::polredabs::vector::widest(
            #[inline(always)]
            || match $length {
                $($usual => {
                    let $length: usize = $usual;
                    $work
                })*
                _ => $work,
            },
        )
    };
}
pub(super) use unrolled;
