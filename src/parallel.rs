//! Using a second core.

use std::sync::Mutex;

/// Runs two jobs, the second on a thread of its own if that is `worthwhile` and one can be had.
pub fn both<A, B: Send>(
    worthwhile: bool,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !worthwhile || cfg!(target_family = "wasm") {
        return (first(), second());
    }
    // Whichever thread gets to the second job does it.
    let second = Mutex::new(Some(second));
    let claim = || second.lock().ok().and_then(|mut job| job.take()).map(|job| job());
    std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().spawn_scoped(scope, claim);
        let (a, here) = (first(), claim());
        let there = helper.ok().and_then(|helper| {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        (a, here.or(there).expect("one of the threads has done the job"))
    })
}
