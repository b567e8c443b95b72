//! Work that takes a while, each on a thread of its own: loading, downloading and writing.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::sync::{Arc, LazyLock};

use crate::base::progress::Progress;

/// Why a job gave nothing, in words for the user.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;
/// Tells the session's owner that there is something to take in.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Runs on the engine's own threads, so that nothing the window does queues behind a search.
pub fn on_engine<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
        rayon::ThreadPoolBuilder::new()
            .thread_name(|index| format!("engine-{index}"))
            .build()
            .ok()
    });
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// What the window shows of a running job.
pub struct Job {
    /// What it is doing, such as "Opening".
    pub title: &'static str,
    /// How far it is.
    pub progress: Arc<Progress>,
    /// A write runs to its end, so that the window can say truly whether the file is there.
    pub can_cancel: bool,
}

/// The running jobs, each of which ends in a `T` or a failure.
pub struct Jobs<T> {
    running: Vec<(Job, Receiver<Result<T, Failure>>)>,
    wake: Wake,
}

impl<T: Send + 'static> Jobs<T> {
    pub fn new(wake: Wake) -> Self {
        Self {
            running: Vec::new(),
            wake,
        }
    }

    /// Starts work that can be cancelled.
    pub fn load(
        &mut self,
        title: &'static str,
        work: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
    ) {
        self.start(title, true, work);
    }

    /// Starts work that cannot.
    pub fn write(
        &mut self,
        title: &'static str,
        work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) {
        self.start(title, false, |_| work());
    }

    fn start(
        &mut self,
        title: &'static str,
        can_cancel: bool,
        work: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
    ) {
        log::info!("job: {title}");
        let (sender, outcome) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        self.running.push((
            Job {
                title,
                progress: progress.clone(),
                can_cancel,
            },
            outcome,
        ));
        let wake = self.wake.clone();
        std::thread::spawn(move || {
            // On a panic the sender is dropped unused, which `take_finished` reports.
            _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(move || {
                _ = sender.send(work(&progress))
            }));
            wake();
        });
    }

    pub fn current(&self) -> Option<&Job> {
        self.running.last().map(|(job, _)| job)
    }

    /// Its thread is told to stop, and whatever it still produces is dropped.
    pub fn cancel_current(&mut self) {
        if let Some((job, _)) = self.running.pop_if(|(job, _)| job.can_cancel) {
            job.progress.cancel();
        }
    }

    pub fn take_finished(&mut self) -> Vec<Result<T, Failure>> {
        let mut finished = Vec::new();
        self.running.retain(|(job, outcome)| {
            finished.push(match outcome.try_recv() {
                Err(TryRecvError::Empty) => return true,
                Err(TryRecvError::Disconnected) => {
                    Err(format!("{} stopped unexpectedly.", job.title).into())
                }
                Ok(outcome) => outcome,
            });
            false
        });
        finished
    }
}
