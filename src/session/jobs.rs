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
    /// What its result is for.
    pub subject: Subject,
}

/// Names one open study, from when it is opened until it is left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct DocumentId(pub u64);

/// What a job's result is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// One study. The result means nothing to any other.
    Document(DocumentId),
    /// It reads files, which go to the study that is open when their turn comes.
    Files,
    /// It opens a study.
    NextDocument,
    /// It writes a file that belongs to no study.
    None,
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
        subject: Subject,
        work: impl FnOnce(&Progress) -> Result<T, Failure> + Send + 'static,
    ) {
        self.start(title, subject, true, work);
    }

    /// Starts work that cannot be cancelled.
    pub fn write(
        &mut self,
        title: &'static str,
        subject: Subject,
        work: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) {
        self.start(title, subject, false, |_| work());
    }

    fn start(
        &mut self,
        title: &'static str,
        subject: Subject,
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
                subject,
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

    /// The job that the window shows: a study that is being opened, since files wait for it, or else the newest.
    fn shown(&self) -> Option<usize> {
        let opening = self
            .running
            .iter()
            .position(|(job, _)| job.subject == Subject::NextDocument);
        opening.or(self.running.len().checked_sub(1))
    }

    pub fn current(&self) -> Option<&Job> {
        Some(&self.running[self.shown()?].0)
    }

    /// Cancels the job that is shown, if it can be, and drops whatever it still produces.
    pub fn cancel_current(&mut self) {
        if let Some(index) = self.shown()
            && self.running[index].0.can_cancel
        {
            self.running.remove(index).0.progress.cancel();
        }
    }

    /// Stops the loads for this subject, and drops whatever they still produce.
    pub fn cancel_all(&mut self, subject: Subject) {
        for (job, _) in self
            .running
            .extract_if(.., |(job, _)| job.can_cancel && job.subject == subject)
        {
            job.progress.cancel();
        }
    }

    /// The next result, with what it is for.
    ///
    /// Files wait for those that were opened before them, and for a study that is on its way. So
    /// places that are dropped while their roads are still being read end up on those roads.
    pub fn take_finished(&mut self) -> Option<(Subject, Result<T, Failure>)> {
        let mut files_must_wait = self
            .running
            .iter()
            .any(|(job, _)| job.subject == Subject::NextDocument);
        for (index, (job, outcome)) in self.running.iter().enumerate() {
            // The first `Files` job sets the flag, which holds back every later one.
            if job.subject == Subject::Files && std::mem::replace(&mut files_must_wait, true) {
                continue;
            }
            let result = match outcome.try_recv() {
                Ok(result) => result,
                Err(TryRecvError::Empty) => continue,
                Err(TryRecvError::Disconnected) => {
                    Err(format!("{} stopped unexpectedly.", job.title).into())
                }
            };
            return Some((self.running.remove(index).0.subject, result));
        }
        None
    }
}
