//! Imports point down only, inside a folder too, and each outside crate stays in the layer that needs it.

mod imports;

use std::collections::BTreeMap;

use imports::{CRATE, SourceFile, find_circle, uses};

/// From the bottom up. A module may use only those in earlier rows.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["engine/network"],
    &["engine/gtree", "engine/towns", "engine/land"],
    &["engine/search", "engine/customers"],
    &["engine/catchment"],
    &["engine/lookalike", "engine/trade_area"],
    &["engine/market"],
    &["engine/planning", "engine/evidence", "engine/goal"],
    &["engine"],
    &["study"],
    &["answer"],
    &["compare"],
    &["words", "import"],
    &["tables"],
    &["solver"],
    &["download"],
    &["demo"],
    &["draw"],
    &["export"],
    &["tour"],
    &["session"],
    &["app"],
    &["cli", "api"],
];

/// The name that a module has among the layers. Each part of the engine has its own.
fn part(module: &[String]) -> String {
    let depth = if module.first().is_some_and(|top| top == "engine") {
        2
    } else {
        1
    };
    module[..depth.min(module.len())].join("/")
}

/// The library's root is above all.
fn layer(module: &[String]) -> usize {
    if module.is_empty() {
        return LAYERS.len();
    }
    let part = part(module);
    LAYERS
        .iter()
        .position(|row| row.contains(&part.as_str()))
        .unwrap_or_else(|| panic!("`{part}` has no layer"))
}

/// The files that name a path which begins with one of `starts`.
fn files_naming(starts: &[&str]) -> Vec<String> {
    let is_named = |path: &Vec<String>| {
        starts.iter().any(|start| {
            (path.join("::") + "::").starts_with(&format!("{start}::")) && path.len() > 1
        })
    };
    let files = CRATE
        .iter()
        .filter(|(_, file)| file.paths.iter().any(is_named));
    files.map(|(module, _)| module.join("/")).collect()
}

#[track_caller]
fn assert_only_in(starts: &[&str], allowed: &[&str]) {
    let files = files_naming(starts);
    let strays: Vec<_> = files
        .iter()
        .filter(|file| !allowed.iter().any(|folder| file.starts_with(folder)))
        .collect();
    assert!(
        !files.is_empty() && strays.is_empty(),
        "{starts:?} in {strays:?}"
    );
}

#[test]
fn imports_point_down() {
    for (module, used) in uses(&CRATE) {
        for other in used {
            assert!(
                part(&other) == part(&module) || layer(&other) < layer(&module),
                "{module:?} uses {other:?}"
            );
        }
    }
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    assert_eq!(find_circle(&uses(&CRATE)), None);
}

#[test]
fn a_circle_through_a_re_export_is_found() {
    let folder = |second: &str| {
        let files = [
            ("app", "pub use jobs::Job; pub use dialogs::Dialog;"),
            ("app/jobs", "use super::Dialog; pub struct Job(Dialog);"),
            ("app/dialogs", second),
            ("", ""),
        ];
        let parsed = files.map(|(path, code)| {
            (
                path.split_terminator('/').map(str::to_owned).collect(),
                SourceFile::parse(code),
            )
        });
        find_circle(&uses(&BTreeMap::from(parsed))).map(|circle| circle.len())
    };
    assert_eq!(folder("pub struct Dialog(Box<crate::app::Job>);"), Some(2));
    assert_eq!(folder("pub struct Dialog;"), None);
}

#[test]
fn only_the_window_knows_egui_and_only_the_commands_know_clap() {
    assert_only_in(&["egui", "eframe", "walkers", "rfd"], &["app"]);
    assert_only_in(&["clap"], &["cli"]);
}

#[test]
fn the_engine_touches_no_file() {
    let outer = [
        "base/disk",
        "study/file",
        "import",
        "download",
        "export",
        "tour/slides",
        "session",
        "app",
        "cli",
        "api",
    ];
    assert_only_in(&["std::fs", "std::path", "std::net"], &outer);
}

#[test]
fn every_file_is_written_through_the_one_guarded_function() {
    let ways = [
        "File::create",
        "File::create_new",
        "File::options",
        "OpenOptions",
        "fs::write",
        "std::fs::write",
        "std::fs::File::create",
        "std::fs::OpenOptions",
    ];
    // Autosave opens its own lock, which has to stay the same file.
    assert_only_in(&ways, &["base/disk", "session/files/autosave"]);
}

#[test]
fn no_panel_can_reach_the_app() {
    let app = vec!["app".to_owned()];
    let users = uses(&CRATE)
        .into_iter()
        .filter(|(module, used)| module.starts_with(&app) && used.contains(&app));
    assert_eq!(
        users
            .map(|(module, _)| module.join("/"))
            .collect::<Vec<_>>(),
        ["app/frame_timing", "app/launch"]
    );
}

#[test]
fn no_folder_has_over_sixteen_files_of_its_own() {
    let mut folders = vec![std::path::PathBuf::from("src")];
    while let Some(folder) = folders.pop() {
        let paths = folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let (below, files): (Vec<_>, Vec<_>) = paths.partition(|path| path.is_dir());
        assert!(files.len() <= 16, "{folder:?} has {}", files.len());
        folders.extend(below);
    }
}

#[test]
fn the_packages_optimise_every_crate_that_the_release_build_does_not() {
    let manifest = std::fs::read_to_string("Cargo.toml").unwrap();
    let (_, exceptions) = manifest.split_once("[profile.release.package]").unwrap();
    let (release, dist) = exceptions.split_once("[profile.dist.package]").unwrap();
    let lowered: Vec<_> = release
        .lines()
        .filter_map(|line| line.split_once(".opt-level"))
        .collect();
    assert!(!lowered.is_empty());
    for (name, _) in lowered {
        assert!(dist.contains(&format!("\n{name}.opt-level = 3")), "{name}");
    }
}

#[test]
fn nothing_that_answers_or_draws_knows_of_the_tour() {
    let words = [
        "crate::study::CaseStudy",
        "crate::study::TourStep",
        "crate::tour",
    ];
    assert_only_in(
        &words,
        &["study", "demo", "tour", "session", "app", "cli", "api"],
    );
}
