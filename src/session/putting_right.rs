//! What the window does for a new study without being asked. Each is said in one line, is done once,
//! and can be undone. A study that was opened from its file keeps its answer.

use super::Session;
use super::edit::Edit;
use super::notice::{NoticeButton, NoticeKind};
use crate::answer::{Answer, Caveat, Straying};
use crate::study::{Reach, Role};

impl Session {
    /// Puts right a question whose answer would mislead. Returns whether it did, so that the answer is not shown.
    pub(super) fn put_right(&mut self, answer: &Answer) -> bool {
        self.study() == Some(&answer.study)
            && (self.set_a_reach(answer)
                || self.lift_the_reach(answer)
                || self.search_among_the_places(answer))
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
        self.unasked.negatives_then = answer.places.tagged.count(Role::Negative);
        self.edit(Edit::AutomaticReach);
        let text =
            "The places to avoid outweigh the rest, so only places close to a site now count.";
        self.notify_with(NoticeKind::Hint, text, NoticeButton::Undo);
        true
    }

    /// Untagging what brought the reach on gives the question back as it was.
    fn lift_the_reach(&mut self, answer: &Answer) -> bool {
        let tagged = &answer.places.tagged;
        let negatives = tagged.count(Role::Negative);
        let pull: f64 = tagged.iter().map(|place| place.influence.0).sum();
        if answer.study.question.reach != Some(Reach::Auto)
            || !answer.goal.goes_by_tags()
            || negatives >= self.unasked.negatives_then
            || (negatives > 0 && pull <= 0.0)
        {
            return false;
        }
        self.unasked.has_set_a_reach = false;
        // It is one step with the untagging, so that Undo never shows the tags without their reach.
        if let Some(document) = &mut self.document {
            document.history.amend(|study| study.question.reach = None);
        }
        if !tagged.is_empty() {
            self.notify(
                NoticeKind::Hint,
                "Places count at any distance again.".to_owned(),
            );
        }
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
