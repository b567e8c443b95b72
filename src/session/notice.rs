//! A message over the map.

use std::time::Duration;

/// How long a [`NoticeKind::Done`] stays.
const SHOWN_FOR: Duration = Duration::from_secs(6);

/// What kind of news a notice is, which decides how long it stays.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoticeKind {
    /// It goes away by itself.
    Done,
    /// Advice, which goes away by itself.
    Hint,
    /// Something typed was not taken. It goes away with the next edit.
    Refusal,
    /// It stays until it is dismissed.
    Error,
}

/// The button that a notice has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NoticeButton {
    /// It takes back what was done unasked.
    Undo,
    /// It opens the notes, from the one with this number on.
    Details(usize),
}

/// The one message that is on screen.
#[derive(Debug)]
pub struct Notice {
    /// What it says.
    pub text: String,
    /// How long it stays.
    pub kind: NoticeKind,
    pub button: Option<NoticeButton>,
    pub(super) since: Duration,
}

impl Notice {
    pub(super) fn time_left(&self, now: Duration) -> Option<Duration> {
        // There is more to read in one with a button, and something to decide.
        let shown_for = if self.button.is_some() {
            2 * SHOWN_FOR
        } else {
            SHOWN_FOR
        };
        matches!(self.kind, NoticeKind::Done | NoticeKind::Hint)
            .then(|| (self.since + shown_for).saturating_sub(now))
    }
}
