//! Shows on a terminal that a command is still at work, once it has taken a second.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::support::budget::Signals;

const QUIET_FOR: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const WITH_BAR: &str = "{spinner} {msg} {bar:24} {percent}% {elapsed}  Ctrl-C cancels";
const WITHOUT_BAR: &str = "{spinner} {msg} {elapsed}  Ctrl-C cancels";

/// The progress line, which a thread of its own redraws.
pub struct ProgressLine {
    pub is_output_a_terminal: bool,
    signals: Arc<Signals>,
    work: SharedWork,
}

/// Shows one command's progress until it is dropped.
pub struct Watch {
    work: SharedWork,
}

/// A writer that clears the progress line before it writes.
pub struct Guarded<'a, W> {
    /// `None` for a writer that does not share the terminal with that line.
    watch: Option<&'a Watch>,
    writer: W,
}

/// The running command, if there is one.
type SharedWork = Arc<Mutex<Option<Work>>>;

struct Work {
    command: String,
    began: Instant,
    /// When the terminal was last written to.
    quiet_since: Instant,
    bar: Option<ProgressBar>,
}

impl ProgressLine {
    /// Reads how far a command is from `signals`. It draws only if standard error is a terminal.
    pub fn new(signals: Arc<Signals>) -> Self {
        let work = SharedWork::default();
        if io::stderr().is_terminal() {
            let work = work.clone();
            let signals = signals.clone();
            std::thread::spawn(move || keep_drawing(&work, &signals));
        }
        Self {
            is_output_a_terminal: io::stdout().is_terminal(),
            signals,
            work,
        }
    }

    /// Starts to watch a command.
    pub fn watch(&self, command: &str) -> Watch {
        self.signals.total.store(0, Relaxed);
        if let Ok(mut work) = self.work.lock() {
            *work = Some(Work {
                command: command.into(),
                began: Instant::now(),
                quiet_since: Instant::now(),
                bar: None,
            });
        }
        Watch {
            work: self.work.clone(),
        }
    }
}

impl Watch {
    /// Keeps the progress line out of what `writer` writes.
    pub fn guard<W: Write>(&self, writer: W, shares_terminal: bool) -> Guarded<'_, W> {
        Guarded {
            watch: shares_terminal.then_some(self),
            writer,
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Ok(mut work) = self.work.lock()
            && let Some(mut finished) = work.take()
        {
            finished.hide();
        }
    }
}

impl<W: Write> Guarded<'_, W> {
    fn clear_line(&self) {
        if let Some(watch) = self.watch
            && let Ok(mut work) = watch.work.lock()
            && let Some(work) = work.as_mut()
        {
            work.hide();
        }
    }
}

impl<W: Write> Write for Guarded<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.clear_line();
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.clear_line();
        self.writer.flush()
    }
}

fn keep_drawing(shared: &SharedWork, signals: &Signals) {
    while let Ok(mut work) = shared.lock() {
        if let Some(work) = work.as_mut() {
            work.show(signals);
        }
        drop(work);
        std::thread::sleep(TICK);
    }
}

impl Work {
    fn show(&mut self, signals: &Signals) {
        if self.quiet_since.elapsed() < QUIET_FOR {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            ProgressBar::no_length()
                .with_message(self.command.clone())
                .with_elapsed(self.began.elapsed())
        });

        let total = signals.total.load(Relaxed);
        let template = if total > 0 { WITH_BAR } else { WITHOUT_BAR };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(signals.done.load(Relaxed));
        });
    }

    fn hide(&mut self) {
        self.quiet_since = Instant::now();
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
