//! Stopping long work: by Ctrl-C, by the clock, or for want of memory.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::limits;

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Interrupt,
    Timeout,
    Memory,
    /// An optional extra used up the work that it was allowed.
    Allowance,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Interrupt if cfg!(target_family = "wasm") => "stopped at your request",
            Self::Interrupt => "stopped by Ctrl-C",
            Self::Timeout => "stopped by the timeout",
            Self::Memory => "stopped at the memory limit",
            Self::Allowance => "stopped at the limit on work",
        })
    }
}

/// The outcome of work that can be stopped.
pub type Timed<T> = Result<T, Stop>;

/// The time, which the front end supplies.
pub trait Clock: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// Since some fixed moment.
    fn now(&self) -> Duration;

    /// Called at each [`Watch::report`], with the work that the command has done. A front end with
    /// no second thread shows progress here, and answers true to stop the command as Ctrl-C does.
    fn interrupts(&self, _work: u64) -> bool {
        false
    }
}

/// The system's clock. WebAssembly has none.
#[cfg(not(target_family = "wasm"))]
impl Clock for std::time::Instant {
    fn now(&self) -> Duration {
        self.elapsed()
    }
}

/// Shared by the running command, the signal handler and the progress display. The default
/// has no clock, and so no timeout.
#[derive(Clone, Debug, Default)]
pub struct Watch(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    interrupted: AtomicBool,
    asking: AtomicBool,
    clock: Option<Box<dyn Clock>>,
    deadline: Mutex<Option<Duration>>,
    work: AtomicU64,
    answers: AtomicUsize,
    seeks_all: AtomicBool,
}

impl Watch {
    pub fn new(clock: impl Clock + 'static) -> Self {
        Self(Arc::new(Signals { clock: Some(Box::new(clock)), ..Signals::default() }))
    }

    /// With the clock of this system, if it has one.
    pub fn of_this_system() -> Self {
        #[cfg(not(target_family = "wasm"))]
        return Self::new(std::time::Instant::now());
        #[cfg(target_family = "wasm")]
        Self::default()
    }

    fn now(&self) -> Option<Duration> {
        self.0.clock.as_ref().map(|clock| clock.now())
    }

    /// Starts the clock for one command.
    pub fn start(&self, timeout: Option<Duration>) {
        if let Ok(mut deadline) = self.0.deadline.lock() {
            *deadline = timeout.and_then(|timeout| self.now()?.checked_add(timeout));
        }
        self.0.work.store(0, Relaxed);
        self.note_answers(0);
        self.0.seeks_all.store(false, Relaxed);
        self.0.asking.store(false, Relaxed);
    }

    /// The work of the command is done, and it may have a question. No more progress is to be shown.
    pub fn wait_for_user(&self) {
        self.0.asking.store(true, Relaxed);
    }

    pub fn is_waiting_for_user(&self) -> bool {
        self.0.asking.load(Relaxed)
    }

    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Relaxed);
    }

    /// Whether Ctrl-C has been pressed since this was last asked.
    pub fn take_interrupt(&self) -> bool {
        self.0.interrupted.swap(false, Relaxed)
    }

    pub fn is_interrupted(&self) -> bool {
        self.0.interrupted.load(Relaxed)
    }

    /// Units of work done by the running command.
    pub fn work(&self) -> u64 {
        self.0.work.load(Relaxed)
    }

    /// How many least general generalizations the running search has proven so far.
    pub fn answers(&self) -> usize {
        self.0.answers.load(Relaxed)
    }

    pub fn note_answers(&self, count: usize) {
        self.0.answers.store(count, Relaxed);
    }

    /// Whether the running command searches for all answers, where one might do.
    pub fn seeks_all(&self) -> bool {
        self.0.seeks_all.load(Relaxed)
    }

    pub fn note_search_for_all(&self) {
        self.0.seeks_all.store(true, Relaxed);
    }

    /// Why a reply that has so many bytes by now is to be cut short.
    pub fn cuts_reply(&self, bytes: usize) -> Option<Stop> {
        (bytes > limits::SHOWN_AFTER_STOP).then(|| self.report(1).err())?
    }

    /// Records work done, and says whether to go on.
    pub fn report(&self, work: u64) -> Timed<()> {
        let done = self.0.work.fetch_add(work, Relaxed).wrapping_add(work);
        if self.0.clock.as_ref().is_some_and(|clock| clock.interrupts(done)) {
            self.interrupt();
        }
        if self.is_interrupted() {
            return Err(Stop::Interrupt);
        }
        match self.0.deadline.lock().as_deref() {
            Ok(Some(deadline)) if self.now() >= Some(*deadline) => Err(Stop::Timeout),
            _ => Ok(()),
        }
    }
}
