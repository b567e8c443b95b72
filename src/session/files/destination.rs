//! Where the user may go from the open study, and what they may take out of it.

use crate::demo::Demo;
use crate::demo::san_diego::AsOf;
use crate::download::Region;
use crate::export::{Format, Options};
use crate::import::Item;
use crate::study::Study;

/// What the open study is left for.
pub enum Destination {
    Open(StudySource),
    /// A study that was opened while this one was being edited.
    Opened,
    Close,
    Quit,
}

/// Where a new study comes from.
pub enum StudySource {
    Demo(Demo),
    /// San Diego's synthetic stand-in, even where the real county is kept.
    StandIn,
    /// A download of roads, places and people.
    Area(Region),
    SanDiego(AsOf),
    /// Among them are roads, or a saved study.
    Files(Vec<Item>),
    /// The open study's data, with nothing asked of it yet.
    SameMap(Box<Study>),
}

/// What to write the answer as.
pub enum Export {
    /// A figure or tables. The format is the one to suggest; the path's extension decides.
    File(Format, Options),
    Report(Options),
    /// One page on one site.
    SiteSheet(crate::export::SheetSubject),
    /// The tour as slides, to the end of the part that has this step.
    Tour(crate::study::TourStep, Options),
}
