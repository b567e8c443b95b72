//! Jobs and answers that end after the study has moved on.

use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};

use super::*;
use crate::engine::goal::Goal;
use crate::import::{Dataset, Purpose};
use crate::session::files::outcome::DataChange;
use crate::study::{PlanSettings, file};

impl Driver {
    fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.home.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    fn places(&self, name: &str) -> Vec<Item> {
        let path = self.file(
            &format!("{name}.csv"),
            &format!("id,name,x,y\n{name},{name},1,1\n"),
        );
        vec![Item::new(
            Dataset::read(&path, &Default::default()).unwrap(),
            Some(Purpose::Places),
        )]
    }

    /// Starts a job that ends with the outcome once the sender is dropped.
    fn hold(&mut self, subject: Subject, outcome: Outcome) -> Sender<()> {
        let (release, held) = mpsc::channel();
        self.session.jobs.write("Waiting", subject, move || {
            _ = held.recv();
            Ok(outcome)
        });
        release
    }

    fn has_place(&self, name: &str) -> bool {
        self.session
            .study()
            .unwrap()
            .data
            .places
            .iter()
            .any(|(_, place)| place.info.name == name)
    }

    fn saved_example(&self, title: &str) -> PathBuf {
        let mut study = Demo::WorkedExample.study(&Default::default()).unwrap();
        study.title = title.to_owned();
        let path = self.home.path().join(format!("{title}.cornerlot"));
        file::save(&study, &path).unwrap();
        path
    }

    fn settle(&mut self) {
        self.poll_until(|driver| !driver.session.is_busy());
    }

    /// San Diego with no tour, so that it has own stores, people and a track record.
    fn county() -> Self {
        let mut driver = Self::open(Demo::SanDiego);
        driver.run(Edit::Tour(None));
        driver
    }
}

#[test]
fn a_download_or_a_save_that_outlasts_its_study_leaves_the_next_alone() {
    let mut driver = Driver::open(Demo::WorkedExample);
    let first = Subject::Document(driver.session.document_id);
    let download = driver.hold(first, Outcome::Fetched(driver.places("Late")));
    let saved = Outcome::Saved {
        on_disk: crate::base::disk::Fingerprint::of(b""),
        path: "A.cornerlot".into(),
        revision: Revision::default(),
        then: Some(Destination::Close),
    };
    let save = driver.hold(first, saved);
    let other = driver.saved_example("B");
    driver
        .session
        .apply(Command::OpenFiles(vec![other.clone()], None));
    driver.poll_until(|driver| driver.session.study().unwrap().title == "B");
    drop((download, save));
    driver.settle();
    assert!(!driver.has_place("Late") && !driver.session.has_unsaved_changes());
    assert_eq!(driver.session.document().unwrap().path, Some(other));
}

#[test]
fn imports_that_overlap_keep_each_other_and_an_edit_between_them() {
    let mut driver = Driver::open(Demo::WorkedExample);
    for name in ["One", "Two"] {
        driver
            .session
            .change_data(DataChange::Import(driver.places(name)));
    }
    driver.run(Edit::Title("Meanwhile".to_owned()));
    assert!(driver.has_place("One") && driver.has_place("Two"));
    assert_eq!(driver.session.study().unwrap().title, "Meanwhile");
}

#[test]
fn places_that_are_dropped_while_a_study_opens_end_up_in_it() {
    let mut driver = Driver::open(Demo::WorkedExample);
    let places = driver.file("places.csv", "id,name,x,y\nnew,Dropped,1,1\n");
    driver
        .session
        .apply(Command::OpenFiles(vec![driver.saved_example("B")], None));
    driver.run(Command::OpenFiles(vec![places], Some(Purpose::Places)));
    for event in driver.session.take_events() {
        if let Event::Review(items) = event {
            driver.run(Command::Import(items));
        }
    }
    assert_eq!(driver.session.study().unwrap().title, "B");
    assert!(driver.has_place("Dropped"));
}

#[test]
fn an_edit_made_while_another_study_opens_is_asked_about() {
    let mut driver = Driver::open(Demo::WorkedExample);
    driver
        .session
        .apply(Command::Leave(Destination::Open(StudySource::Demo(
            Demo::SanDiego,
        ))));
    driver.run(Edit::Title("Meanwhile".to_owned()));
    assert!(matches!(driver.session.prompt(), Some(Prompt::Unsaved(_))));
    assert_eq!(driver.session.study().unwrap().title, "Meanwhile");
    driver.run(Reply::No);
    assert!(
        driver
            .session
            .study()
            .unwrap()
            .question
            .case_study
            .is_some()
    );
}

#[test]
fn a_panic_in_the_thorough_answer_takes_no_edit_back() {
    let mut driver = Driver::county();
    driver.run(Edit::Title(worker::PANICS_WHEN_THOROUGH.to_owned()));
    driver.run(Edit::Goal(Goal::Share));
    assert!(driver.notice().contains("fault in Cornerlot"));
    let study = driver.session.study().unwrap();
    assert_eq!(
        (&*study.title, study.question.goal),
        (worker::PANICS_WHEN_THOROUGH, Goal::Share)
    );
}

#[test]
fn a_dragged_store_is_back_after_any_other_edit() {
    let mut driver = Driver::county();
    driver.run(Edit::Goal(Goal::Coverage));
    driver.run(Edit::Plan(PlanSettings::new(Some(2), false, Vec::new())));
    let best = driver.answer().found.plan().cloned().unwrap();
    driver.run(Edit::MovePlanned(
        0,
        driver.answer().found.sites[1].position,
    ));
    assert!(driver.answer().found.plan().unwrap().value < best.value);
    driver.run(Edit::Title("Other".to_owned()));
    assert_eq!(driver.answer().found.plan(), Some(&best));
}
