//! The thread that answers. It always takes the newest study, so the window never waits and the newest click wins.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use super::jobs::{Wake, on_engine};
use super::scene::{Extras, Scene, SceneBuilder};
use crate::gtree::IndexError;
use crate::network::NetworkError;
use crate::progress::Progress;
use crate::solver::LongWork;
use crate::study::{Revision, Selection, Study};

/// Why a study got no scene.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("Cancelled.")]
    Cancelled,
    #[error("That change does not suit this map: {0}.")]
    Unsuitable(NetworkError),
    #[error(
        "That change could not be worked out, through a fault in Cornerlot, so it was taken back."
    )]
    Panicked,
}

struct Order {
    number: u64,
    study: Study,
    extras: Extras,
    progress: Arc<Progress>,
}

enum Message {
    Answer(Box<Order>),
    /// A load has built the index already, or with no scene, the study was closed.
    Adopt(Box<SceneBuilder>, Option<Arc<Scene>>),
    /// Wants the scene of the newest study. It gets none if that study has none.
    Forward(Sender<Arc<Scene>>),
}

/// What tells one order from the next.
type OrderKey = (Revision, Selection, Extras);
type Reply = (u64, Result<Arc<Scene>, Trouble>);

/// The session's end of the thread.
pub struct Worker {
    messages: Sender<Message>,
    replies: Receiver<Reply>,
    asked: u64,
    answered: u64,
    newest: Option<(OrderKey, LongWork)>,
    progress: Arc<Progress>,
    /// When there was last nothing to wait for.
    pub idle_at: Duration,
}

impl Worker {
    pub fn start(wake: Wake) -> Self {
        let (messages, inbox) = mpsc::channel();
        let (outbox, replies) = mpsc::channel();
        std::thread::spawn(move || serve(&inbox, &outbox, &wake));
        Self {
            messages,
            replies,
            asked: 0,
            answered: 0,
            newest: None,
            progress: Arc::default(),
            idle_at: Duration::ZERO,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.answered < self.asked
    }

    pub fn progress(&self) -> &Progress {
        &self.progress
    }

    /// Drops every order so far, and all that was kept for them.
    pub fn forget(&mut self) {
        std::mem::take(&mut self.progress).cancel();
        self.answered = self.asked;
        self.newest = None;
        _ = self.messages.send(Message::Adopt(Box::default(), None));
    }

    /// Carries on from a builder that has just made `scene`.
    pub fn adopt(
        &mut self,
        builder: SceneBuilder,
        scene: &Arc<Scene>,
        revision: Revision,
        extras: Extras,
    ) {
        let study = &scene.answer.study;
        self.newest = Some(((revision, study.selection, extras), LongWork::of(study)));
        _ = self
            .messages
            .send(Message::Adopt(Box::new(builder), Some(scene.clone())));
    }

    /// Orders a scene, unless it is the one that was ordered last.
    pub fn ask(&mut self, study: &Study, revision: Revision, extras: Extras) {
        let key = (revision, study.selection, extras);
        if self.newest.as_ref().is_some_and(|(asked, _)| *asked == key) {
            return;
        }
        // A search is over in a moment, and its answer keeps a drag live. Only long work is cancelled,
        // and only when it is no longer the work that is needed.
        let long_work = LongWork::of(study);
        if self
            .newest
            .as_ref()
            .is_some_and(|(_, before)| *before != long_work)
        {
            std::mem::take(&mut self.progress).cancel();
        }
        self.asked += 1;
        self.newest = Some((key, long_work));
        let order = Order {
            number: self.asked,
            study: study.clone(),
            extras,
            progress: self.progress.clone(),
        };
        _ = self.messages.send(Message::Answer(Box::new(order)));
    }

    /// The next result that is newer than all taken so far.
    pub fn take_answer(&mut self) -> Option<Result<Arc<Scene>, Trouble>> {
        let (number, outcome) = self
            .replies
            .try_iter()
            .find(|&(number, _)| number > self.answered)?;
        self.answered = number;
        Some(outcome)
    }

    /// The scene of the study that was asked about last, once there is one.
    pub fn newest_scene(&self) -> Receiver<Arc<Scene>> {
        let (sender, scene) = mpsc::channel();
        _ = self.messages.send(Message::Forward(sender));
        scene
    }
}

fn serve(inbox: &Receiver<Message>, outbox: &Sender<Reply>, wake: &Wake) {
    let mut builder = SceneBuilder::default();
    let mut scene = None;
    while let Ok(first) = inbox.recv() {
        let mut newest = None;
        let mut waiting = Vec::new();
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            match message {
                Message::Answer(order) => newest = Some(order),
                Message::Forward(sender) => waiting.push(sender),
                Message::Adopt(adopted, its_scene) => {
                    builder = *adopted;
                    scene = its_scene;
                    newest = None;
                    waiting.clear();
                }
            }
        }
        if let Some(order) = newest {
            let outcome = build(&mut builder, &order);
            scene = outcome.as_ref().ok().cloned();
            _ = outbox.send((order.number, outcome));
            wake();
        }
        if let Some(scene) = &scene {
            waiting
                .into_iter()
                .for_each(|sender| _ = sender.send(scene.clone()));
        }
    }
}

/// A stage keeps a result only once it is whole, so the builder is still sound after a panic.
fn build(builder: &mut SceneBuilder, order: &Order) -> Result<Arc<Scene>, Trouble> {
    let work = AssertUnwindSafe(|| {
        on_engine(|| builder.build(&order.study, order.extras, &order.progress))
    });
    panic::catch_unwind(work)
        .map_err(|_| Trouble::Panicked)?
        .map_err(|why| match why {
            IndexError::Cancelled(_) => Trouble::Cancelled,
            IndexError::Network(why) => Trouble::Unsuitable(why),
        })
}
