//! The session, driven by commands alone.

mod late_work;
mod lost_work;

use std::path::Path;
use std::time::Instant;

use super::*;
use crate::answer::Answer;
use crate::base::quantity::{Length, Unit, Weight};
use crate::demo::Demo;
use crate::engine::network::{Position, Rules, Travel};
use crate::export::{Format, Options};
use crate::study::{Candidate, CandidateId, Mark, Reach, Selection, SiteRef, WarningKind};

struct Driver {
    session: Session,
    home: tempfile::TempDir,
    clock: Duration,
}

impl Driver {
    fn open(demo: Demo) -> Self {
        let home = tempfile::tempdir().unwrap();
        let folders = Folders::under(home.path());
        let mut session = Session::new(
            folders.clone(),
            crate::download::Services::new(&folders, true),
            Arc::new(|| {}),
        );
        session.open_now(demo.study(&Default::default()));
        Self {
            session,
            home,
            clock: Duration::ZERO,
        }
    }

    fn poll_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !is_done(self) {
            assert!(
                started.elapsed() < Duration::from_secs(120),
                "the session never got there"
            );
            std::thread::sleep(Duration::from_millis(1));
            self.session.poll(self.clock);
        }
    }

    /// Applies the command as one gesture, and waits for all that it sets going.
    fn run(&mut self, command: impl Into<Command>) {
        self.session.apply(command);
        self.session.apply(Command::EndGesture);
        self.poll_until(|driver| !driver.session.is_busy());
    }

    fn answer(&self) -> &Arc<Answer> {
        &self.session.scene().unwrap().answer
    }

    fn notice(&self) -> &str {
        &self.session.notice().unwrap().text
    }

    fn backups(&self) -> usize {
        let entries = self
            .home
            .path()
            .join("autosave")
            .read_dir()
            .into_iter()
            .flatten()
            .flatten();
        entries
            .filter(|entry| {
                entry
                    .path()
                    .extension()
                    .is_some_and(|own| own == "cornerlot")
            })
            .count()
    }

    fn wait_for_backup(&mut self) {
        self.session.poll(self.clock);
        self.clock += Duration::from_secs(2);
        self.poll_until(|driver| driver.backups() == 1);
    }

    fn export_to(&mut self, path: &Path) {
        self.session.apply(Command::Export(Export::File(
            Format::Csv,
            Options::default(),
        )));
        self.run(Reply::Paths(vec![path.to_owned()]));
    }
}

fn by(travel: Travel) -> Edit {
    Edit::Rules(Rules {
        travel,
        ..Rules::default()
    })
}

fn make_p2_negative() -> Edit {
    Edit::Mark {
        mark: Mark::NEGATIVE,
        places: vec![PlaceKey(1)],
        on: true,
    }
}

#[test]
fn the_edits_of_one_gesture_are_one_step_to_undo() {
    let mut driver = Driver::open(Demo::WorkedExample);
    for weight in 1..=50 {
        driver.session.apply(Edit::Weigh(
            vec![PlaceKey(0)],
            Some(Weight(f64::from(weight * 10))),
        ));
    }
    driver.run(Command::EndGesture);
    assert!(
        driver.answer().places.tagged[0].influence == 500.0 && driver.session.has_unsaved_changes()
    );
    driver.run(Command::Undo);
    assert!(
        driver.answer().found.sites[0].score == -460.0 && !driver.session.has_unsaved_changes()
    );
}

#[test]
fn an_export_during_reindexing_waits_for_the_new_answer() {
    let mut driver = Driver::open(Demo::Helsinki);
    let path = driver.home.path().join("sites.geojson");
    driver.session.apply(by(Travel::WalkTime));
    assert_eq!(
        driver.answer().map.network.unit,
        Unit::Metres,
        "the old answer is still on screen"
    );
    driver.export_to(&path);
    let exported: serde_json::Value =
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert_eq!(exported["unit"], "s");
}

#[test]
fn a_reach_typed_during_reindexing_keeps_its_meaning() {
    let mut driver = Driver::open(Demo::Helsinki);
    driver.session.apply(by(Travel::WalkTime));
    driver.run(Edit::Reach(Some(Reach::Fixed(Length::metres(500.0)))));
    assert_eq!(
        driver.answer().scope.reach,
        Some(Length::new(360.0, Unit::Seconds))
    );
}

#[test]
fn going_back_to_a_mode_of_travel_takes_its_index_as_it_was() {
    let mut driver = Driver::open(Demo::Helsinki);
    let first = driver.answer().map.clone();
    driver.run(by(Travel::WalkTime));
    assert!(!Arc::ptr_eq(&first, &driver.answer().map));
    driver.run(by(Travel::Distance));
    assert!(Arc::ptr_eq(&first, &driver.answer().map));
}

#[test]
fn a_panic_on_the_worker_is_reported_and_the_next_edit_is_answered() {
    let mut driver = Driver::open(Demo::WorkedExample);
    let mut broken = driver.answer().study.clone();
    Arc::make_mut(&mut broken.data.roads).stops[0] = 99;
    driver.run(Edit::Replace("breaking", Box::new(broken)));
    assert!(driver.notice().contains("taken back") && !driver.session.has_unsaved_changes());
    driver.run(make_p2_negative());
    assert_eq!(driver.answer().places.tagged[1].influence, -240.0);
}

#[test]
fn deleting_a_candidate_leaves_the_selection_on_the_same_lots() {
    let mut driver = Driver::open(Demo::WorkedExample);
    for (name, x) in [("a", 1.0), ("b", 3.0), ("c", 7.0)] {
        driver.run(Edit::AddCandidate(Candidate {
            amounts: Default::default(),
            name: name.to_owned(),
            position: Position::new(x, 4.0),
            cost: None,
            fields: Vec::new(),
            ..crate::study::Candidate::at("", Default::default())
        }));
    }
    let [b, c] = [1, 2].map(|id| SiteRef::Candidate(CandidateId(id)));
    driver.run(Command::Select(Selection {
        focus: b,
        versus: Some(c),
        ..Selection::default()
    }));
    let explained = |driver: &Driver| {
        driver
            .answer()
            .why
            .reasons
            .iter()
            .map(|reasons| driver.answer().site_name(reasons.site))
            .collect::<Vec<_>>()
    };
    driver.run(Edit::RemoveCandidate(CandidateId(0)));
    assert_eq!(explained(&driver), ["b", "c"]);
    driver.run(Edit::RemoveCandidate(CandidateId(1)));
    assert_eq!(explained(&driver), ["Best site", "c"]);
}

#[test]
fn selecting_or_renaming_runs_no_search_and_the_bars_come_with_the_answer() {
    let mut driver = Driver::open(Demo::Helsinki);
    driver.run(Edit::Top(2));
    let before = driver.answer().clone();
    let key = before.places.tagged[0].key;
    driver.run(Command::SelectPlace(Some(key)));
    assert!(Arc::ptr_eq(
        &before.why.reasons,
        &driver.answer().why.reasons
    ));
    driver.run(Edit::RenamePlace(key, "Renamed".to_owned()));
    driver.run(Command::Select(Selection {
        focus: SiteRef::Shortlist(1),
        ..Selection::default()
    }));
    assert!(Arc::ptr_eq(
        &before.found.trace,
        &driver.answer().found.trace
    ));
    let bars = driver
        .session
        .scene()
        .unwrap()
        .bars
        .iter()
        .map(|bar| bar.part.0)
        .sum::<f64>();
    assert!((bars - before.found.sites[1].score.0).abs() < 1e-6);
}

#[test]
fn opening_a_study_does_not_wait_for_the_autosave() {
    let mut driver = Driver::open(Demo::WorkedExample);
    driver.run(make_p2_negative());
    driver.wait_for_backup();
    let slow_disk = driver.session.autosave.stall();
    driver.run(Command::Leave(Destination::Open(StudySource::Demo(
        Demo::SanDiego,
    ))));
    driver.run(Reply::No);
    assert_eq!(
        (driver.answer().study.title.as_str(), driver.backups()),
        ("San Diego", 1)
    );
    drop(slow_disk);
    driver.poll_until(|driver| driver.backups() == 0);
}

#[test]
fn quitting_saves_first_if_asked_to_and_leaves_no_backup() {
    let mut driver = Driver::open(Demo::WorkedExample);
    driver.run(make_p2_negative());
    driver.wait_for_backup();
    driver.run(Command::Leave(Destination::Quit));
    driver.run(Reply::Yes);
    assert!(!driver.session.has_quit());
    driver.run(Reply::Paths(vec![driver.home.path().join("mine")]));
    assert!(driver.session.has_quit() && driver.home.path().join("mine.cornerlot").exists());
    driver.poll_until(|driver| driver.backups() == 0);
}

#[test]
fn an_export_never_replaces_a_file_that_was_imported() {
    let mut driver = Driver::open(Demo::WorkedExample);
    let path = driver.home.path().join("more.csv");
    std::fs::write(&path, "x,y,role\n3,1,positive\n").unwrap();
    let dataset = crate::import::Dataset::read(&path, &Default::default()).unwrap();
    driver.run(Command::Import(vec![Item::new(dataset, None)]));
    driver.export_to(&path);
    assert!(
        driver.notice().contains("one of the inputs")
            && std::fs::read(path).unwrap().starts_with(b"x,y,role")
    );
}

#[test]
fn warnings_follow_the_choice_of_miles() {
    let mut driver = Driver::open(Demo::SanDiego);
    driver.run(Edit::Tour(None));
    driver.run(Edit::AddPlace(Position::new(-117.45, 32.8), None));
    driver.run(Edit::Top(50));
    driver.run(Edit::Spacing(Length::metres(80_000.0)));
    for (units, unit) in [(UnitSystem::Metric, " km"), (UnitSystem::Imperial, " mi")] {
        driver.run(Command::UseUnits(Some(units)));
        for kind in [WarningKind::FarFromRoad, WarningKind::FewerSites] {
            let warning = crate::words::of_solving(driver.answer())
                .into_iter()
                .find(|warning| warning.kind == kind)
                .unwrap();
            assert!(warning.message.contains(unit), "{}", warning.message);
        }
    }
}

impl Session {
    /// For the picture of a job's progress.
    pub fn run_until_cancelled(
        &mut self,
        title: &'static str,
        wait: impl FnOnce(&crate::base::progress::Progress) -> Result<(), Failure> + Send + 'static,
    ) {
        self.jobs.load(title, Subject::None, |progress| {
            wait(progress).map(|()| Outcome::Wrote(String::new()))
        });
    }
}

#[test]
fn marking_enough_stores_limits_the_sites_once_and_a_saved_question_keeps_its_answer() {
    use crate::engine::market::Side;
    use crate::study::{LookalikeSettings, Selector};
    let like_mine = |driver: &Driver| driver.session.study().unwrap().question.lookalike.like_mine;
    let cafes = |side| Edit::Side(Selector::Category("cafe".to_owned()), side);
    let mut driver = Driver::open(Demo::Helsinki);
    driver.session.apply(cafes(Some(Side::Own)));
    assert_eq!(like_mine(&driver), Some(0.25));
    let notice = driver.session.notice.as_ref().unwrap();
    assert!(notice.text.starts_with("“Only sites like mine” is now on"));
    driver.session.apply(Edit::Lookalike(LookalikeSettings {
        like_mine: Some(0.0),
        ..Default::default()
    }));
    driver.session.apply(cafes(None));
    driver.session.apply(cafes(Some(Side::Own)));
    assert_eq!(like_mine(&driver), Some(0.0));

    let mut driver = Driver::open(Demo::SanDiego);
    driver
        .session
        .apply(Edit::Side(Selector::All, Some(Side::Rival)));
    assert_eq!(like_mine(&driver), None);
}
