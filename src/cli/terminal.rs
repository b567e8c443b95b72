//! Long work in a terminal: a line that says how far it is, and what Ctrl+C does.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::base::progress::{BestSoFar, Progress};
use crate::base::wording::{number, shortened};

/// A run that is over sooner says nothing.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);
/// A longer line would wrap in the usual terminal, and could not be written over.
const WIDTH: usize = 79;
/// What a shell reports for a program that Ctrl+C has ended.
const INTERRUPTED: i32 = 130;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);
/// There is one for the process, as there is one Ctrl+C.
static PROGRESS: LazyLock<Progress> = LazyLock::new(Progress::default);
/// Whether Ctrl+C ends the program, as against asking for the best plan so far.
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));

/// Runs `work`, and shows its progress on stderr if that is a terminal.
pub fn watched<T>(work: impl FnOnce(&Progress) -> T) -> T {
    LazyLock::force(&STARTED);
    if !std::io::stderr().is_terminal() {
        PROGRESS.listen(|news| _ = writeln!(std::io::stderr(), "{news}."));
        return work(&PROGRESS);
    }
    let (_running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // Dropping this, even in a panic, ends the thread.
        let _running = _running;
        scope.spawn(move || {
            let mut is_shown = false;
            while ended.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                if STARTED.elapsed() > PATIENCE {
                    is_shown = true;
                    show(&line(&PROGRESS, STARTED.elapsed()));
                }
            }
            if is_shown {
                show("");
            }
        });
        work(&PROGRESS)
    })
}

/// [`watched`], for one stage that cannot say how far it is.
pub fn watched_stage<T>(stage: impl Into<String>, work: impl FnOnce() -> T) -> T {
    watched(|progress| {
        // Only the window cancels.
        _ = progress.begin(stage, 0);
        work()
    })
}

/// [`watched`], for work that plans: the first Ctrl+C asks for the best plan so far, and a second ends the program.
pub fn watched_plan<T>(work: impl FnOnce(&Progress) -> T) -> T {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // These run in this order. If they cannot be set, Ctrl+C ends the program as it always does.
        _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, ENDS_AT_ONCE.clone())
            .and_then(|_| flag::register(SIGINT, ENDS_AT_ONCE.clone()))
            .and_then(|_| flag::register(SIGINT, PROGRESS.wrap_up_switch()));
    });
    ENDS_AT_ONCE.store(false, Relaxed);
    let result = watched(work);
    ENDS_AT_ONCE.store(true, Relaxed);
    result
}

/// Leaves the cursor at the line's end, so that a Ctrl+C or a prompt does not land inside it.
fn show(line: &str) {
    let line = shortened(line, WIDTH - 2);
    _ = write!(std::io::stderr(), "\r{line:<WIDTH$}\r{line}");
}

fn line(progress: &Progress, time: Duration) -> String {
    let mut line = format!("{} s: {}", time.as_secs(), progress.stage());
    if let Some(fraction) = progress.fraction() {
        line += &format!(", {:.0}%", 100.0 * fraction);
    }
    if progress.is_wrapping_up() {
        line += ". Stopping. Ctrl+C again quits with no plan";
    } else if !ENDS_AT_ONCE.load(Relaxed)
        && let Some(best) = progress.best()
    {
        line += &match best {
            BestSoFar::Gain(gain) => format!(". Best gain: {}", number(gain)),
            BestSoFar::Total(value) => format!(". Best total: {}", number(value)),
        };
        line += ". Ctrl+C stops here";
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_has_the_time_the_stage_and_how_far_it_is() {
        let progress = Progress::default();
        progress.begin("Reading homes.csv", 4).unwrap();
        progress.advance(1).unwrap();
        assert_eq!(
            line(&progress, Duration::from_millis(2500)),
            "2 s: Reading homes.csv, 25%"
        );
    }
}
