//! Shows on a terminal that a command is still at work, once it has taken a second.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::support::budget::Signals;

const QUIET_FOR: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

pub struct Progress {
    pub is_output_a_terminal: bool,
    signals: Arc<Signals>,
    shared: Arc<Mutex<Option<Work>>>,
}

struct Work {
    command: String,
    began: Instant,
    /// When the terminal was last written to.
    quiet_since: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(signals: Arc<Signals>) -> Self {
        let progress = Self {
            is_output_a_terminal: io::stdout().is_terminal(),
            signals,
            shared: Arc::default(),
        };
        if io::stderr().is_terminal() {
            let (shared, signals) = (progress.shared.clone(), progress.signals.clone());
            std::thread::spawn(move || {
                while shared
                    .lock()
                    .map(|mut work| work.as_mut().map(|work| work.show(&signals)))
                    .is_ok()
                {
                    std::thread::sleep(TICK);
                }
            });
        }
        progress
    }

    /// Watches a command until the result is dropped.
    pub fn watch(&self, command: &str) -> Watch {
        self.signals.total.store(0, Relaxed);
        if let Ok(mut work) = self.shared.lock() {
            *work = Some(Work {
                command: command.into(),
                began: Instant::now(),
                quiet_since: Instant::now(),
                bar: None,
            });
        }
        Watch(self.shared.clone())
    }
}

impl Work {
    fn show(&mut self, signals: &Signals) {
        if self.quiet_since.elapsed() < QUIET_FOR {
            return;
        }
        let (done, total) = (signals.done.load(Relaxed), signals.total.load(Relaxed));
        let template = if total > 0 {
            "{spinner} {msg} {bar:24} {percent}% {elapsed}  Ctrl-C cancels"
        } else {
            "{spinner} {msg} {elapsed}  Ctrl-C cancels"
        };
        let bar = self.bar.get_or_insert_with(|| {
            ProgressBar::no_length()
                .with_message(self.command.clone())
                .with_elapsed(self.began.elapsed())
        });
        bar.set_style(
            ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
    }

    fn hide(&mut self) {
        self.quiet_since = Instant::now();
        self.bar
            .take()
            .iter()
            .for_each(ProgressBar::finish_and_clear);
    }
}

pub struct Watch(Arc<Mutex<Option<Work>>>);

impl Watch {
    /// A writer that first clears the bar, if it shares the terminal with it.
    pub fn guard<W: Write>(&self, writer: W, shares_terminal: bool) -> Guarded<'_, W> {
        Guarded {
            watch: shares_terminal.then_some(self),
            writer,
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0
            .lock()
            .ok()
            .and_then(|mut work| work.take())
            .iter_mut()
            .for_each(Work::hide);
    }
}

pub struct Guarded<'a, W> {
    watch: Option<&'a Watch>,
    writer: W,
}

impl<W: Write> Write for Guarded<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(Ok(mut work)) = self.watch.map(|watch| watch.0.lock()) {
            work.iter_mut().for_each(Work::hide);
        }
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write(&[]).and_then(|_| self.writer.flush())
    }
}
