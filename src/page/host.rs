//! What the page asks of the worker that it runs in.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};

use crate::english::{count, digits};
use crate::watch::{Clock, Watch};

/// Milliseconds from one report of progress to the next.
const PULSE: f64 = 80.0;

/// The world outside the module.
#[derive(Clone, Copy, Debug)]
pub struct Host {
    /// Milliseconds since some fixed moment.
    pub now: fn() -> f64,
    /// Passes on a piece of news, in JSON, while a request is still being served.
    pub tell: fn(&str),
    /// Whether Stop has been pressed. Asking may take a millisecond.
    pub is_stopped: fn() -> bool,
}

impl Host {
    pub(super) fn send(&self, news: Value) {
        (self.tell)(&news.to_string());
    }

    /// A watch that reports progress, and heeds Stop and the brake.
    pub(super) fn watch(self) -> (Watch, Brake) {
        let (own, brake) = (Arc::new(OnceLock::new()), Brake(Arc::new(u64::MAX.into())));
        let pulse =
            Pulse { host: self, last: Mutex::default(), watch: own.clone(), brake: brake.clone() };
        (own.get_or_init(|| Watch::new(pulse)).clone(), brake)
    }
}

/// The amount of work at which the running command stops. Stop sets it to the work so far, and so a
/// stopped search can be done again as far as it went.
#[derive(Clone, Debug)]
pub struct Brake(Arc<AtomicU64>);

impl Brake {
    pub fn set(&self, work: Option<u64>) {
        self.0.store(work.unwrap_or(u64::MAX), Relaxed);
    }

    /// Lets commands run freely again, and gives where it was set.
    pub fn release(&self) -> Option<u64> {
        Some(self.0.swap(u64::MAX, Relaxed)).filter(|&work| work != u64::MAX)
    }
}

struct Pulse {
    host: Host,
    last: Mutex<f64>,
    brake: Brake,
    /// The watch whose clock this is.
    watch: Arc<OnceLock<Watch>>,
}

impl std::fmt::Debug for Pulse {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Pulse")
    }
}

impl Clock for Pulse {
    fn now(&self) -> Duration {
        Duration::try_from_secs_f64((self.host.now)() / 1000.0).unwrap_or_default()
    }

    fn interrupts(&self, work: u64) -> bool {
        if work >= self.brake.0.load(Relaxed) {
            return true;
        }
        let now = (self.host.now)();
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if now - *last < PULSE {
            return false;
        }
        *last = now;
        let mut progress = format!("{} steps", digits(work));
        let answers = self.watch.get().map_or(0, Watch::answers);
        if answers > 0 {
            progress += &format!(", {} so far", count(answers, "answer"));
        }
        self.host.send(json!({"progress": progress, "work": work, "answers": answers}));
        let is_stopped = (self.host.is_stopped)();
        if is_stopped {
            self.brake.set(Some(work));
        }
        is_stopped
    }
}
