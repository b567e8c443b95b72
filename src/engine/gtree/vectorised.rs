//! Choosing vector instructions at run time, so that one binary is fast on every processor.

use multiversion::multiversion;

/// In tests, threads with this name use only the instructions that every processor has.
#[cfg(test)]
pub const PORTABLE_THREAD: &str = "portable";

/// Runs `work` compiled for the best vectors there are. It must be marked `#[inline(always)]`, and
/// so must the loops that it calls.
#[inline]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(test)]
    {
        thread_local!(static IS_PORTABLE: bool = std::thread::current().name() == Some(PORTABLE_THREAD));
        if IS_PORTABLE.with(|is_portable| *is_portable) {
            return work();
        }
    }
    dispatched(work)
}

#[multiversion(targets("x86_64+avx2+bmi2", "x86_64+sse4.1", "aarch64+neon"))]
fn dispatched<T, F: FnOnce() -> T>(work: F) -> T {
    work()
}
