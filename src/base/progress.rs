//! How long work tells the window how far it is, and learns that it is no longer wanted.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, PoisonError};

/// The work was stopped because its result is no longer wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("Cancelled.")]
pub struct Cancelled;

/// What the best plan so far comes to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BestSoFar {
    /// What it adds to the stores that exist.
    Gain(f64),
    /// Its value, where the goal has none without it.
    Total(f64),
}

/// Shared between long work and whoever waits for it.
#[derive(Debug, Default)]
pub struct Progress {
    cancelled: AtomicBool,
    wrapping_up: Arc<AtomicBool>,
    /// What the stages are part of, if anything.
    part: Mutex<String>,
    stage: Mutex<String>,
    done: AtomicUsize,
    total: AtomicUsize,
    best: Mutex<Option<BestSoFar>>,
    /// Is told what a user should hear even where no progress is shown.
    listener: std::sync::OnceLock<fn(&str)>,
}

impl Progress {
    /// Starts a stage of `total` steps; 0 stands for an unknown number.
    pub fn begin(&self, stage: impl Into<String>, total: usize) -> Result<(), Cancelled> {
        let stage = stage.into();
        log::debug!("{stage}");
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
        self.check()
    }

    /// Names what the stages of `work` are part of.
    pub fn within<T>(&self, part: impl Into<String>, work: impl FnOnce() -> T) -> T {
        let set = |part: String| *self.part.lock().unwrap_or_else(PoisonError::into_inner) = part;
        set(part.into());
        let result = work();
        set(String::new());
        result
    }

    pub fn listen(&self, listener: fn(&str)) {
        _ = self.listener.set(listener);
    }

    /// Says what is about to take long, such as a download and its size.
    pub fn announce(&self, news: &str) {
        if let Some(listener) = self.listener.get() {
            listener(news);
        }
    }

    pub fn advance(&self, steps: usize) -> Result<(), Cancelled> {
        self.done.fetch_add(steps, Relaxed);
        self.check()
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Asks work that improves a result to stop, and to hand in what it has.
    pub fn wrap_up(&self) {
        self.wrapping_up.store(true, Relaxed);
    }

    /// Setting it is the same as [`Self::wrap_up`].
    pub fn wrap_up_switch(&self) -> Arc<AtomicBool> {
        self.wrapping_up.clone()
    }

    pub fn is_wrapping_up(&self) -> bool {
        self.wrapping_up.load(Relaxed)
    }

    /// Notes the goal's value with the best plan so far, and that `before` any new store.
    pub fn found(&self, before: Option<f64>, value: Option<f64>) {
        let best = value.map(|value| match before {
            Some(before) => BestSoFar::Gain((value - before).abs()),
            None => BestSoFar::Total(value),
        });
        *self.best.lock().unwrap_or_else(PoisonError::into_inner) = best;
    }

    pub fn best(&self) -> Option<BestSoFar> {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn stage(&self) -> String {
        let [part, stage] = [&self.part, &self.stage]
            .map(|text| text.lock().unwrap_or_else(PoisonError::into_inner).clone());
        if part.is_empty() {
            stage
        } else {
            format!("{part}. {stage}")
        }
    }

    pub fn fraction(&self) -> Option<f32> {
        let total = self.total.load(Relaxed);
        (total > 0).then(|| (self.done.load(Relaxed) as f32 / total as f32).min(1.0))
    }
}
