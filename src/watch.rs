//! Stopping long work: by Ctrl-C, by the clock, or for want of memory.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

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
            Self::Interrupt => "stopped by Ctrl-C",
            Self::Timeout => "stopped by the timeout",
            Self::Memory => "stopped at the memory limit",
            Self::Allowance => "stopped at the limit on work",
        })
    }
}

/// The outcome of work that can be stopped.
pub type Timed<T> = Result<T, Stop>;

/// Shared by the running command, the signal handler and the progress display.
#[derive(Clone, Debug, Default)]
pub struct Watch(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    interrupted: AtomicBool,
    asking: AtomicBool,
    deadline: Mutex<Option<Instant>>,
    work: AtomicU64,
}

impl Watch {
    /// Starts the clock for one command.
    pub fn start(&self, timeout: Option<Duration>) {
        if let Ok(mut deadline) = self.0.deadline.lock() {
            *deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        }
        self.0.work.store(0, Relaxed);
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

    /// Why a reply that has so many bytes by now is to be cut short.
    pub fn cuts_reply(&self, bytes: usize) -> Option<Stop> {
        (bytes > limits::SHOWN_AFTER_STOP).then(|| self.report(1).err())?
    }

    /// Records work done, and says whether to go on.
    pub fn report(&self, work: u64) -> Timed<()> {
        self.0.work.fetch_add(work, Relaxed);
        if self.is_interrupted() {
            return Err(Stop::Interrupt);
        }
        match self.0.deadline.lock().as_deref() {
            Ok(Some(deadline)) if Instant::now() >= *deadline => Err(Stop::Timeout),
            _ => Ok(()),
        }
    }
}
