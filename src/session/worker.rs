//! The thread that answers. It always takes the newest study, so the window never waits and the newest click wins.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use super::jobs::{Wake, on_engine};
use super::scene::{Extras, Scene, SceneBuilder};
use crate::base::progress::Progress;
use crate::engine::gtree::IndexError;
use crate::engine::network::NetworkError;
use crate::solver::LongWork;
use crate::study::{Revision, Selection, Study};
use crate::tour;

/// A thorough answer is begun only after this long without an order, so that it holds up no drag.
const PAUSE: Duration = Duration::from_millis(120);

#[cfg(test)]
pub const PANICS_WHEN_THOROUGH: &str = "A study whose evidence panics";

/// Why a study got no scene.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error("Cancelled.")]
    Cancelled,
    #[error("That change does not suit this map: {0}.")]
    Unsuitable(NetworkError),
    #[error("That could not be worked out, through a fault in Cornerlot.")]
    Panicked,
}

struct Order {
    number: u64,
    revision: Revision,
    study: Study,
    extras: Extras,
    progress: Arc<Progress>,
    /// For the thorough answer, which any later order cancels.
    thorough: Arc<Progress>,
}

enum Message {
    Answer(Box<Order>),
    /// A load has built the index already, or with no scene, the study was closed.
    Adopt(Box<SceneBuilder>, Option<(Arc<Scene>, Arc<Progress>)>),
    /// Wants the scene of the newest study. It gets none if that study has none.
    Forward(Sender<Arc<Scene>>),
}

/// What tells one order from the next.
type OrderKey = (Revision, Selection, Extras);
/// An order's number and revision, with what came of it.
type Answered = (u64, Revision, Result<Arc<Scene>, Trouble>);

/// The session's end of the thread.
pub struct Worker {
    messages: Sender<Message>,
    replies: Receiver<Answered>,
    asked: u64,
    answered: u64,
    newest: Option<(OrderKey, LongWork)>,
    progress: Arc<Progress>,
    thorough: Arc<Progress>,
    /// The newest order has a provisional answer, and a thorough one is on its way.
    is_improving: bool,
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
            thorough: Arc::default(),
            is_improving: false,
            idle_at: Duration::ZERO,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.answered < self.asked
    }

    pub fn progress(&self) -> &Progress {
        if self.is_improving {
            &self.thorough
        } else {
            &self.progress
        }
    }

    /// Tells the search for a better plan to hand in what it has.
    pub fn wrap_up(&self) {
        self.thorough.wrap_up();
    }

    /// Drops every order so far, and all that was kept for them.
    pub fn forget(&mut self) {
        std::mem::take(&mut self.progress).cancel();
        std::mem::take(&mut self.thorough).cancel();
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
        let study = &scene.study;
        self.newest = (!scene.answer.is_provisional()).then(|| {
            (
                (revision, study.selection, extras),
                LongWork::of(&tour::asked(study)),
            )
        });
        _ = self.messages.send(Message::Adopt(
            Box::new(builder),
            Some((scene.clone(), self.thorough.clone())),
        ));
    }

    /// Orders a scene, unless it is the one that was ordered last.
    pub fn ask(&mut self, study: &Study, revision: Revision, extras: Extras) {
        let key = (revision, study.selection, extras.clone());
        if self.newest.as_ref().is_some_and(|(asked, _)| *asked == key) {
            return;
        }
        // A search is over in a moment, and its answer keeps a drag live. Only long work is cancelled,
        // and only when it is no longer the work that is needed.
        let long_work = LongWork::of(&tour::asked(study));
        if self
            .newest
            .as_ref()
            .is_some_and(|(_, before)| *before != long_work)
        {
            std::mem::take(&mut self.progress).cancel();
        }
        std::mem::take(&mut self.thorough).cancel();
        self.is_improving = false;
        self.asked += 1;
        self.newest = Some((key, long_work));
        let order = Order {
            number: self.asked,
            revision,
            study: study.clone(),
            extras,
            progress: self.progress.clone(),
            thorough: self.thorough.clone(),
        };
        _ = self.messages.send(Message::Answer(Box::new(order)));
    }

    /// The next result that is newer than all taken so far.
    pub fn take_answer(&mut self) -> Option<(Revision, Result<Arc<Scene>, Trouble>)> {
        let (number, revision, outcome) = self
            .replies
            .try_iter()
            .find(|&(number, ..)| number > self.answered)?;
        let is_provisional = outcome
            .as_ref()
            .is_ok_and(|scene| scene.answer.is_provisional());
        self.is_improving = is_provisional && number == self.asked;
        // A provisional scene leaves its order unanswered, so that the thorough one, which has the
        // same number, is still taken.
        self.answered = number - u64::from(is_provisional);
        Some((revision, outcome))
    }

    /// The thorough scene of the study that was asked about last, once there is one.
    pub fn newest_scene(&self) -> Receiver<Arc<Scene>> {
        let (sender, scene) = mpsc::channel();
        _ = self.messages.send(Message::Forward(sender));
        scene
    }
}

/// The thread's own state.
#[derive(Default)]
struct Backlog {
    builder: SceneBuilder,
    /// The scene built for the newest order.
    scene: Option<Arc<Scene>>,
    /// That order, while its scene is provisional.
    unfinished: Option<Box<Order>>,
    /// For getting ahead of the next order, until that is done. The next order cancels it.
    ahead: Option<Arc<Progress>>,
    /// Where to send the newest order's scene once it is no longer provisional.
    waiting: Vec<Sender<Arc<Scene>>>,
}

impl Backlog {
    /// Returns the newest order among the messages.
    fn sort(&mut self, messages: impl Iterator<Item = Message>) -> Option<Box<Order>> {
        let mut newest = None;
        for message in messages {
            match message {
                Message::Answer(order) => newest = Some(order),
                Message::Forward(sender) => self.waiting.push(sender),
                Message::Adopt(builder, loaded) => {
                    let (scene, ahead) = loaded.unzip();
                    *self = Self {
                        builder: *builder,
                        scene,
                        ahead,
                        ..Self::default()
                    };
                    // Orders sent before this were for the builder that has just been replaced.
                    newest = None;
                }
            }
        }
        newest
    }

    fn answer(&mut self, order: Box<Order>, is_hurried: bool) -> Answered {
        let outcome = build(&mut self.builder, &order, is_hurried);
        let Order {
            number, revision, ..
        } = *order;
        self.scene = outcome.as_ref().ok().cloned();
        // After a cancel a later order is on its way, and those who wait are waiting for that.
        let is_unfinished = outcome.as_ref().map_or_else(
            |trouble| matches!(trouble, Trouble::Cancelled),
            |scene| scene.answer.is_provisional(),
        );
        self.ahead = (!is_unfinished).then(|| order.thorough.clone());
        self.unfinished = is_unfinished.then_some(order);
        (number, revision, outcome)
    }

    fn get_ahead(&mut self) {
        if let Some((progress, scene)) = self.ahead.take().zip(self.scene.as_ref()) {
            _ = panic::catch_unwind(AssertUnwindSafe(|| {
                on_engine(|| self.builder.get_ahead(scene, &progress))
            }));
        }
    }
}

fn serve(inbox: &Receiver<Message>, outbox: &Sender<Answered>, wake: &Wake) {
    let mut backlog = Backlog::default();
    loop {
        let may_improve =
            (backlog.unfinished.is_some() || backlog.ahead.is_some()) && backlog.scene.is_some();
        // Slow work starts only after a pause with no messages, so a run of edits gets quick
        // answers.
        let first = match inbox.recv_timeout(if may_improve { PAUSE } else { Duration::MAX }) {
            Err(RecvTimeoutError::Disconnected) => return,
            first => first.ok(),
        };
        let is_quiet = first.is_none();
        let hurried = backlog
            .sort(first.into_iter().chain(inbox.try_iter()))
            .map(|order| (order, true));
        if let Some((order, is_hurried)) = hurried.or_else(|| {
            backlog
                .unfinished
                .take_if(|_| is_quiet)
                .map(|order| (order, false))
        }) {
            _ = outbox.send(backlog.answer(order, is_hurried));
            wake();
        } else if is_quiet {
            backlog.get_ahead();
        }
        // With no scene the senders are dropped unused, which tells those waiting that there is no
        // answer.
        if backlog.unfinished.is_none() {
            for sender in backlog.waiting.drain(..) {
                if let Some(scene) = &backlog.scene {
                    _ = sender.send(scene.clone());
                }
            }
        }
    }
}

/// A stage keeps a result only once it is whole, so the builder is still sound after a panic.
fn build(
    builder: &mut SceneBuilder,
    order: &Order,
    is_hurried: bool,
) -> Result<Arc<Scene>, Trouble> {
    let progress = if is_hurried {
        &order.progress
    } else {
        &order.thorough
    };
    let work = AssertUnwindSafe(|| {
        #[cfg(test)]
        assert!(is_hurried || order.study.title != PANICS_WHEN_THOROUGH);
        on_engine(|| builder.build(&order.study, &order.extras, is_hurried, progress))
    });
    panic::catch_unwind(work)
        .map_err(|_| Trouble::Panicked)?
        .map_err(|why| match why {
            IndexError::Cancelled(_) => Trouble::Cancelled,
            IndexError::Network(why) => Trouble::Unsuitable(why),
        })
}
