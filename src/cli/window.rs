//! `cornerlot` with no command: the window, or where there can be none, its answer as text.

use std::io::Write;
use std::path::PathBuf;

use super::{Failure, solve};
use crate::demo::Demo;

pub fn run(
    files: Vec<PathBuf>,
    demo: Option<Demo>,
    offline: bool,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let is_first_screen = demo.is_none() && files.is_empty();
    let demo = demo.or(files.is_empty().then_some(Demo::Helsinki));
    let Some(why) = open(&files, demo, offline, is_first_screen)? else {
        return Ok(());
    };
    let what = if demo == Some(Demo::Helsinki) {
        "the Helsinki sample"
    } else {
        "the study"
    };
    _ = writeln!(
        std::io::stderr(),
        "{why}, so here is the answer for {what}. `cornerlot --help` lists the commands."
    );
    solve::without_window(demo, &files, out)
}

/// Runs the window until it is closed, or returns why there is nowhere to show it.
#[cfg(feature = "window")]
fn open(
    files: &[PathBuf],
    demo: Option<Demo>,
    offline: bool,
    is_first_screen: bool,
) -> Result<Option<String>, Failure> {
    use crate::app::{Launch, NoWindow, open_window};
    match open_window(Launch {
        files: files.to_vec(),
        demo,
        offline,
        is_first_screen,
    }) {
        Ok(()) => Ok(None),
        Err(why @ NoWindow::NoDisplay(_)) => Ok(Some(why.to_string())),
        Err(why) => Err(why.into()),
    }
}

#[cfg(not(feature = "window"))]
fn open(_: &[PathBuf], _: Option<Demo>, _: bool, _: bool) -> Result<Option<String>, Failure> {
    Ok(Some("This build has no window".to_owned()))
}
