//! A spinner for long runs.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_millis(1500);
const TICK: Duration = Duration::from_millis(120);

/// A spinner on standard error, if that is a terminal, once a run has proved long. Dropping it wipes it away.
#[derive(Default)]
pub struct Progress(Option<(mpsc::Sender<()>, thread::JoinHandle<()>)>);

impl Progress {
    pub fn start(activity: &'static str) -> Self {
        if !io::stderr().is_terminal() {
            return Self::default();
        }
        let (stop, stopped) = mpsc::channel();
        let started = Instant::now();
        let spin = move || {
            let still_running = |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !still_running(DELAY) {
                return;
            }
            let spinner = ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner());
            while still_running(TICK) {
                spinner.set_message(format!("{activity}: {} s", started.elapsed().as_secs()));
                spinner.tick();
            }
            spinner.finish_and_clear();
        };
        Self(
            thread::Builder::new()
                .spawn(spin)
                .ok()
                .map(|thread| (stop, thread)),
        )
    }

    /// Removes the spinner for good, because something else is about to be written.
    pub fn stop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.stop();
    }
}
