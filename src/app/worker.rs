//! The thread that answers. It always takes the newest question, so the window never waits and the newest click wins.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, LazyLock};

use super::App;
use super::catalogue::{Catalogue, count_marks};
use crate::gtree::IndexError;
use crate::progress::Progress;
use crate::scene::{Dots, Ground, HeatScale, SearchAreas};
use crate::study::{Answer, PlaceKey, Solver, Study, Wanted};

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

/// An answer, with all that drawing it needs.
pub struct Picture {
    pub answer: Answer,
    pub ground: Arc<Ground>,
    pub dots: Arc<Dots>,
    pub catalogue: Arc<Catalogue>,
    /// For each of the catalogue's categories, how many of its places have each mark.
    pub marked: Vec<[usize; 3]>,
    pub scale: Option<HeatScale>,
    /// Each slot of the heat, as a share of the scale's range.
    pub shares: Vec<f32>,
    pub search_areas: Option<Arc<SearchAreas>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Extras {
    pub groups_of: Option<PlaceKey>,
    pub search_areas: bool,
}

/// Makes pictures, reusing from the last whatever an edit left alone.
#[derive(Default)]
pub struct Studio {
    solver: Solver,
    last: Option<Arc<Picture>>,
}

impl Studio {
    pub fn picture(
        &mut self,
        study: &Study,
        extras: Extras,
        progress: &Progress,
    ) -> Result<Arc<Picture>, IndexError> {
        let answer = self.solver.solve(
            study,
            Wanted {
                groups_of: extras.groups_of,
                ..Wanted::ALL
            },
            progress,
        )?;
        let on_same_map = self
            .last
            .as_ref()
            .filter(|last| Arc::ptr_eq(&last.answer.map, &answer.map));
        let ground = on_same_map
            .filter(|last| Arc::ptr_eq(&last.answer.study.backdrop, &study.backdrop))
            .map(|last| last.ground.clone());
        let ground = ground.unwrap_or_else(|| Arc::new(Ground::new(&answer.map, study)));
        let dots = on_same_map
            .filter(|last| last.answer.study.places.is_same(&study.places))
            .map(|last| last.dots.clone());
        let catalogue = self
            .last
            .as_ref()
            .map(|last| last.catalogue.clone())
            .filter(|catalogue| catalogue.roster == study.places.roster());
        let catalogue = catalogue.unwrap_or_else(|| Arc::new(Catalogue::new(&study.places)));
        let search_areas = || {
            on_same_map
                .and_then(|last| last.search_areas.clone())
                .unwrap_or_else(|| Arc::new(SearchAreas::new(&answer)))
        };
        let scale = HeatScale::of(&answer);
        let shares = scale.as_ref().map(|scale| scale.shares(&answer));
        let picture = Picture {
            dots: dots.unwrap_or_else(|| Arc::new(Dots::new(study, ground.origin))),
            marked: catalogue
                .categories
                .iter()
                .map(|category| count_marks(&study.places, &category.places))
                .collect(),
            catalogue,
            search_areas: extras.search_areas.then(search_areas),
            shares: shares.unwrap_or_default(),
            ground,
            scale,
            answer,
        };
        Ok(self.last.insert(Arc::new(picture)).clone())
    }
}

struct Question {
    number: u64,
    study: Study,
    extras: Extras,
    progress: Arc<Progress>,
}

enum Message {
    Ask(Box<Question>),
    /// A load has built the index already.
    Adopt(Box<Studio>),
}

pub struct Worker {
    messages: Sender<Message>,
    answers: Receiver<(u64, Result<Arc<Picture>, IndexError>)>,
    asked: u64,
    answered: u64,
    /// The revision and extras of the newest question, and its study.
    newest: Option<((u64, Extras), Study)>,
    pub progress: Arc<Progress>,
    /// When the window last had nothing to wait for.
    pub idle_at: f64,
}

impl Worker {
    pub fn start(ctx: egui::Context) -> Self {
        let (messages, inbox) = mpsc::channel();
        let (outbox, answers) = mpsc::channel();
        std::thread::spawn(move || {
            let mut studio = Studio::default();
            while let Ok(first) = inbox.recv() {
                let mut newest = None;
                for message in std::iter::once(first).chain(inbox.try_iter()) {
                    match message {
                        Message::Ask(question) => newest = Some(question),
                        Message::Adopt(adopted) => (studio, newest) = (*adopted, None),
                    }
                }
                if let Some(question) = newest {
                    _ = outbox.send((
                        question.number,
                        on_engine(|| {
                            studio.picture(&question.study, question.extras, &question.progress)
                        }),
                    ));
                    ctx.request_repaint();
                }
            }
        });
        Self {
            messages,
            answers,
            asked: 0,
            answered: 0,
            newest: None,
            progress: Arc::default(),
            idle_at: 0.0,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.answered < self.asked
    }

    /// Carries on from a studio that has just answered `study`. Every earlier question is dropped.
    pub fn adopt(&mut self, studio: Studio, revision: u64, study: Study) {
        std::mem::take(&mut self.progress).cancel();
        self.answered = self.asked;
        self.newest = Some(((revision, Extras::default()), study));
        _ = self.messages.send(Message::Adopt(Box::new(studio)));
    }
}

impl App {
    pub(super) fn ask_worker(&mut self) {
        let Some(document) = &self.document else {
            return;
        };
        let study = document.history.study();
        let worker = &mut self.worker;
        let key = (
            document.history.revision(),
            Extras {
                groups_of: self.selected.filter(|_| study.customers().is_some()),
                search_areas: self.map.shows_search,
            },
        );
        if !worker.is_busy() {
            worker.idle_at = self.ctx.time();
        }
        if worker
            .newest
            .as_ref()
            .is_some_and(|(asked, _)| *asked == key)
        {
            return;
        }
        // A search is over in a moment, and its answer keeps a drag live. Only long work is cancelled,
        // and only when it is no longer the work that is needed.
        let needs_other_work = |before: &Study| {
            let old = &before.settings;
            let new = &study.settings;
            old.rules != new.rules
                || old.clustering != new.clustering
                || before.evidence != study.evidence
                || before.case_study.is_some() != study.case_study.is_some()
        };
        if worker
            .newest
            .as_ref()
            .is_some_and(|(_, before)| needs_other_work(before))
        {
            std::mem::take(&mut worker.progress).cancel();
        }
        worker.asked += 1;
        worker.newest = Some((key, study.clone()));
        let question = Question {
            number: worker.asked,
            study: study.clone(),
            extras: key.1,
            progress: worker.progress.clone(),
        };
        _ = worker.messages.send(Message::Ask(Box::new(question)));
        self.ctx.request_repaint();
    }

    pub(super) fn take_answers(&mut self) {
        while let Ok((number, outcome)) = self.worker.answers.try_recv() {
            if number <= self.worker.answered {
                continue;
            }
            self.worker.answered = number;
            match outcome {
                Ok(picture) => self.picture = Some(picture),
                Err(IndexError::Network(why)) if !self.worker.is_busy() => {
                    self.document
                        .iter_mut()
                        .for_each(|document| document.history.retract());
                    self.complain(format!("That change does not suit this map: {why}."));
                }
                Err(_) => {}
            }
        }
    }
}
