//! The commands that panels give. A panel changes only its own drafts, such as half-typed text;
//! for anything else it sends a command.

use super::action::Action;
use super::preferences::Preferences;
use super::screen::Change;
use crate::session::{self, Edit, Reply};
use crate::study::PlaceKey;

/// One thing for the window to do.
pub enum WindowCommand {
    /// Stands for the commands that its menu item gives.
    Action(Action),
    Session(session::Command),
    Screen(Change),
    Prefer(Preferences),
    Open(DialogKind),
}

/// The dialogs that a command can open.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DialogKind {
    New,
    /// With a delivery, it closes by itself as soon as its preview is whole.
    Picture(Option<Delivery>),
    Tables,
    Settings,
    Report,
    Customers,
    CaseStudy,
    Crs,
    Palette,
    Manual,
    Shortcuts,
    About,
}

/// Where a picture goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    Clipboard,
    /// A file that the user names.
    NamedFile,
    /// The next free name in the folder for pictures.
    NextFile,
}

/// The commands of one frame, in the order they were given.
#[derive(Default)]
pub struct Commands(Vec<WindowCommand>);

impl Commands {
    pub fn send(&mut self, command: impl Into<WindowCommand>) {
        self.0.push(command.into());
    }

    pub fn select(&mut self, place: Option<PlaceKey>) {
        self.send(session::Command::SelectPlace(place));
    }
}

impl IntoIterator for Commands {
    type Item = WindowCommand;
    type IntoIter = std::vec::IntoIter<WindowCommand>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl From<Action> for WindowCommand {
    fn from(action: Action) -> Self {
        Self::Action(action)
    }
}

impl From<Change> for WindowCommand {
    fn from(change: Change) -> Self {
        Self::Screen(change)
    }
}

impl From<DialogKind> for WindowCommand {
    fn from(kind: DialogKind) -> Self {
        Self::Open(kind)
    }
}

impl From<session::Command> for WindowCommand {
    fn from(command: session::Command) -> Self {
        Self::Session(command)
    }
}

impl From<Edit> for WindowCommand {
    fn from(edit: Edit) -> Self {
        Self::Session(edit.into())
    }
}

impl From<Reply> for WindowCommand {
    fn from(reply: Reply) -> Self {
        Self::Session(reply.into())
    }
}
