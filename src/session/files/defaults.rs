//! How a new study begins in the window. The commands keep the file's own lengths and spacing.

use crate::base::quantity::UnitSystem;
use crate::engine::network::Lengths;
use crate::study::Study;

/// Lengths on the ground where the map has geography, and round defaults that follow the tagged places.
pub fn for_the_window(mut study: Study, units: UnitSystem) -> Study {
    let question = &mut study.question;
    if study.data.roads.space.is_globe() {
        question.rules.lengths = Lengths::Ground;
    }
    question.spacing_follows_places = Some(units);
    study
}
