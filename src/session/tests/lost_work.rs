//! Saves and edits that must lose nothing.

use std::path::Path;

use super::Driver;
use crate::demo::Demo;
use crate::engine::goal::Goal;
use crate::engine::network::Position;
use crate::export::{Format, Options, Size};
use crate::session::{Command, Edit, Prompt, Reply};
use crate::study::{Candidate, WhatIf, file};

fn add(driver: &mut Driver, name: &str) {
    driver.run(Edit::AddCandidate(Candidate::at(
        name,
        Position::new(1.0, 4.0),
    )));
}

fn candidates_in(path: &Path) -> Vec<String> {
    let study = file::decode(&std::fs::read(path).unwrap()).unwrap();
    study
        .data
        .candidates
        .iter()
        .map(|(_, candidate)| candidate.name.clone())
        .collect()
}

#[test]
fn a_study_that_another_window_has_saved_is_asked_about_and_both_are_kept() {
    let [mut first, mut second] = [Demo::WorkedExample; 2].map(Driver::open);
    let path = first.home.path().join("shared.cornerlot");
    first.run(Command::SaveAs);
    first.run(Reply::Paths(vec![path.clone()]));
    second.run(Command::OpenFiles(vec![path.clone()], None));
    for name in ["one", "two"] {
        add(&mut first, name);
        first.run(Command::Save);
        assert!(
            first.session.prompt().is_none(),
            "a window's own save is no change"
        );
    }
    add(&mut second, "three");
    second.run(Command::Save);
    assert!(matches!(
        second.session.prompt(),
        Some(Prompt::ChangedOnDisk(..))
    ));
    second.run(Reply::Yes);
    assert_eq!(candidates_in(&path), ["one", "two"]);
    assert_eq!(
        candidates_in(&path.with_file_name("shared (2).cornerlot")),
        ["three"]
    );
    assert!(!second.session.has_unsaved_changes());
}

#[test]
fn a_study_that_was_opened_and_not_touched_on_disk_is_saved_unasked() {
    let mut driver = Driver::open(Demo::WorkedExample);
    let path = driver.home.path().join("old.cornerlot");
    std::fs::copy("tests/studies/version-1.cornerlot", &path).unwrap();
    driver.run(Command::OpenFiles(vec![path], None));
    driver.run(Command::Save);
    assert!(driver.notice().starts_with("Saved"));
}

#[test]
fn two_quick_pictures_are_two_files() {
    let mut driver = Driver::open(Demo::WorkedExample);
    let options = Options {
        size: Size([320, 200]),
        ..Options::default()
    };
    driver
        .session
        .apply(Command::SavePicture(Format::Png, options.clone()));
    driver.run(Command::SavePicture(Format::Png, options));
    for name in ["cornerlot-1.png", "cornerlot-2.png"] {
        assert!(driver.home.path().join(name).exists(), "{name}");
    }
}

#[test]
fn removing_the_people_leaves_an_answer_and_a_goal_that_needs_none() {
    let mut driver = Driver::open(Demo::SanDiego);
    driver.run(Edit::Tour(None));
    driver.run(Edit::Goal(Goal::Lookalike));
    driver.run(Edit::WhatIf(WhatIf {
        close_best: 1,
        ..WhatIf::default()
    }));
    driver.run(Edit::RemovePeople);
    assert_eq!(driver.answer().goal, Goal::Lookalike);
    assert_eq!(driver.answer().found.sites.len(), 1);
    let warnings = crate::words::of_solving(driver.answer());
    assert!(
        warnings
            .iter()
            .all(|warning| !warning.kind.leaves_no_answer())
    );
}
