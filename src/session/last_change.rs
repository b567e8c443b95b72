//! What the last edit did to the pin, for the map to show and say.

use std::time::Duration;

use super::scene::Scene;
use crate::engine::network::Position;
use crate::words;

/// Answers to one kind of edit that come closer together than this are of one drag.
const ONE_GESTURE: Duration = Duration::from_millis(400);

/// It stays until the question changes again.
pub struct LastChange {
    /// Where the pin was, if it has moved.
    pub pin_was: Option<Position>,
    /// In one line.
    pub text: String,
    edit: Option<&'static str>,
    at: Duration,
}

impl LastChange {
    /// What to say once `after` has replaced `before`. `edit` is the undo menu's name for what was last done.
    pub(super) fn next(
        last: Option<Self>,
        [before, after]: [&Scene; 2],
        edit: Option<&'static str>,
        now: Duration,
    ) -> Option<Self> {
        let slides = [before, after].map(|scene| scene.slide.as_ref());
        if before.study.question == after.study.question
            && before.study.data.places == after.study.data.places
        {
            let is_current = before.study.data.candidates == after.study.data.candidates;
            return if is_current { last } else { None };
        }
        let [before, after] = [&*before.answer, &*after.answer];
        if let ([Some(slide), None], Some(best)) = (slides, after.found.sites.first()) {
            let pin_was = before
                .found
                .sites
                .first()
                .map(|site| site.position)
                .filter(|&was| was != best.position);
            return Some(Self {
                pin_was,
                text: crate::tour::after_the_tour(&slide.case),
                edit,
                at: now,
            });
        }
        // A plan has no one pin, the tour tells its own story, and a scorecard cannot move the pin.
        if before.study.question.scorecard != after.study.question.scorecard
            || [before, after]
                .iter()
                .any(|answer| answer.found.plan().is_some())
            || slides.iter().any(Option::is_some)
            || before.map.network.space != after.map.network.space
        {
            return None;
        }
        let drag = last.filter(|last| {
            last.edit == edit
                && now.saturating_sub(last.at) < ONE_GESTURE
                && before
                    .study
                    .question
                    .tags
                    .iter()
                    .map(|(_, tag)| tag.role)
                    .eq(after.study.question.tags.iter().map(|(_, tag)| tag.role))
        });
        let from = drag.and_then(|drag| drag.pin_was).or(before
            .found
            .sites
            .first()
            .map(|site| site.position))?;
        let to = after.found.sites.first()?.position;
        let space = after.map.network.space;
        let moved = (from != to).then(|| space.length(space.ground(from, to)));
        Some(Self {
            pin_was: moved.map(|_| from),
            text: words::what_changed(before, after, moved, edit),
            edit,
            at: now,
        })
    }
}
