//! What a session can be told to do, and what it tells the window in return.

use super::files::destination::StudySource;
use std::path::PathBuf;

use super::{Destination, Edit, Export, NoticeKind, Reply};
use crate::base::quantity::UnitSystem;
use crate::engine::customers::EvalNs;
use crate::engine::network::{Bounds, Extent, Spot};
use crate::import::{Crs, Item, Purpose, TextEncoding};
use crate::study::{PlaceKey, Selection};

/// One thing for the session to do.
pub enum Command {
    Edit(Edit),
    /// The drag or the typing is over, so the next edit is an undo step of its own.
    EndGesture,
    /// Takes the last edit back for good.
    Retract,
    Undo,
    Redo,
    SelectPlace(Option<PlaceKey>),
    Select(Selection),
    /// Whether the map shows what the search looked at.
    ShowSearch(bool),
    UseUnits(Option<UnitSystem>),
    UseServers(crate::download::Servers),
    /// Opens the table of places in this order, or closes it.
    Table(Option<super::lists::listing::Order>),

    /// Opens the table of sites, or closes it.
    ShowSites(bool),
    /// Ends the search for a better plan, and keeps the best so far.
    StopImproving,
    /// Takes that search up again.
    ResumeImproving,
    /// The pointer is on this point of a road, or on none.
    Probe(Option<Spot>),
    /// Adds the US Census's people for the states in a box.
    DownloadPeople(Extent),
    /// Asks for files under a title, and opens them.
    ChooseFiles(&'static str, Option<Purpose>),
    /// With no purpose, each file's is guessed.
    OpenFiles(Vec<PathBuf>, Option<Purpose>),
    /// Reads a file under review again, in another encoding.
    Reread(PathBuf, Purpose, TextEncoding),
    /// Rows from a spreadsheet, to be reviewed like a file.
    Paste(String),
    /// Takes files whose guesses have been reviewed.
    Import(Vec<Item>),
    /// Has the columns of the people chosen again.
    ReviewPeople,
    /// Leaves the open study, once any unsaved work is dealt with.
    Leave(Destination),
    /// The same for a new question, with its title if one was typed. With no source, it asks for files.
    New(Option<StudySource>, Option<String>),
    /// Gives a map with no geography its coordinate system.
    Reproject(Crs),
    /// Gives every place synthetic customers, so that a reference can be tried.
    MakeUpCustomers,
    SuggestClustering,
    Save,
    SaveAs,
    /// Asks where to, and writes the answer there.
    Export(Export),
    /// Saves a picture in the folder for them, under the next free name.
    SavePicture(crate::export::Format, crate::export::Options),
    CopyPicture(crate::export::Options),
    /// Answers the open prompt.
    Reply(Reply),
    CancelJob,
    Notify(NoticeKind, String),
    DismissNotice,
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}

impl From<Reply> for Command {
    fn from(reply: Reply) -> Self {
        Self::Reply(reply)
    }
}

/// What the window has to follow.
pub enum Event {
    /// The map shows other ground: another study, or this one in another place.
    NewGround,
    /// Another study was opened, or none.
    NewStudy,
    /// Many places were added or tagged at once, and this is where the question now is.
    NewFocus(Bounds),
    /// The tour has taken a step, and this is what it talks about.
    NewStep(Bounds),

    /// Something was guessed about these files, and the user should check it.
    Review(Vec<Item>),
    /// The curves that k and n were chosen by.
    Suggested(Box<EvalNs>),
    /// A picture for the clipboard.
    Copy(crate::export::Picture),
    /// A file for the list of recent ones.
    Used(PathBuf),
    Quit,
}
