//! What the page asks of the worker that it runs in.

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

    /// A watch that reports progress, and heeds Stop.
    pub(super) fn watch(self) -> Watch {
        let own = Arc::new(OnceLock::new());
        let watch = Watch::new(Pulse { host: self, last: Mutex::default(), watch: own.clone() });
        own.get_or_init(|| watch).clone()
    }
}

struct Pulse {
    host: Host,
    last: Mutex<f64>,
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
        let now = (self.host.now)();
        let mut last = self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if now - *last < PULSE {
            return false;
        }
        *last = now;
        let mut progress = format!("{} steps", digits(work));
        if let Some(found @ 1..) = self.watch.get().map(Watch::answers) {
            progress += &format!(", {} so far", count(found, "answer"));
        }
        self.host.send(json!({"progress": progress}));
        (self.host.is_stopped)()
    }
}
