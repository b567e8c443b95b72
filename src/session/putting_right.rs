//! What the window does for a new study without being asked. Each is said in one line, is done once,
//! and can be undone. A study that was opened from its file keeps its answer.

use super::Session;
use super::edit::Edit;
use super::notice::{NoticeButton, NoticeKind};
use crate::answer::{Answer, Caveat, Straying};

impl Session {
    /// Puts right a question whose answer would mislead. Returns whether it did, so that the answer is not shown.
    pub(super) fn put_right(&mut self, answer: &Answer) -> bool {
        self.study() == Some(&answer.study)
            && (self.set_a_reach(answer) || self.search_among_the_places(answer))
    }

    /// Where the negatives would win, the paper's score throws the pin to the remotest dead end.
    fn set_a_reach(&mut self, answer: &Answer) -> bool {
        // The automatic reach was chosen on real towns. A map in its own units gets the warning and the choice.
        if self.unasked.has_set_a_reach
            || !answer.caveats.contains(&Caveat::PushOutweighsPull)
            || !answer.map.network.space.is_globe()
        {
            return false;
        }
        self.unasked.has_set_a_reach = true;
        self.edit(Edit::AutomaticReach);
        let text =
            "The places to avoid outweigh the rest, so only places close to a site now count.";
        self.notify_with(NoticeKind::Hint, text, NoticeButton::Undo);
        true
    }

    fn search_among_the_places(&mut self, answer: &Answer) -> bool {
        let strays = answer
            .caveats
            .iter()
            .any(|caveat| matches!(caveat, Caveat::BeyondThePlaces(Straying::Sites(_))));
        if self.unasked.has_limited_the_search || !strays {
            return false;
        }
        let Some(outline) = answer.outline_of_places() else {
            return false;
        };
        self.unasked.has_limited_the_search = true;
        self.edit(Edit::StayWithin(outline));
        let text = "Many people live beyond your places, so the search keeps among those.";
        self.notify_with(NoticeKind::Hint, text, NoticeButton::Undo);
        true
    }

    /// Takes the last edit back for good, with any reach that it brought on.
    pub(super) fn retract(&mut self) {
        let Some(document) = &mut self.document else {
            return;
        };
        if document.history.undo_label() == Some(Edit::AutomaticReach.label()) {
            document.history.retract();
            self.unasked.has_set_a_reach = false;
            self.notice = None;
        }
        document.history.retract();
    }
}
