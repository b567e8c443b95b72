//! A saved study may have been edited or damaged, so all that the solver trusts is checked on opening.

use crate::base::quantity::Weight;
use crate::engine::network::Position;
use crate::study::MOST_RINGS;
use crate::study::{Evidence, MOST_SITES, Question, Reach, Study};

/// The name of the first part that holds a value out of range.
pub fn unsound_part(study: &Study) -> Option<&'static str> {
    let data = &study.data;
    let fits = |position: &Position| {
        position.is_usable() && (!data.roads.space.is_globe() || position.fits_degrees())
    };
    let backdrop_lines = data
        .backdrop
        .patches
        .iter()
        .flat_map(|patch| &patch.outline)
        .chain(&data.backdrop.shores);
    let questions = || study.scenarios.others().chain([&study.question]);
    let mut area_corners = questions()
        .flat_map(|question| question.areas.iter())
        .flat_map(|area| &area.outlines)
        .flatten()
        .flatten();
    let checks = [
        ("roads", data.roads.is_sound()),
        ("backdrop", backdrop_lines.flatten().all(fits)),
        (
            "places",
            data.places.iter().all(|(_, place)| fits(&place.position)),
        ),
        (
            "tags",
            questions()
                .flat_map(|question| question.tags.iter())
                .all(|(key, tag)| {
                    key < data.places.next_key() && tag.weight.is_none_or(Weight::is_size)
                }),
        ),
        ("areas", area_corners.all(fits)),
        (
            "candidates",
            data.candidates.is_sound()
                && data.candidates.iter().all(|(_, lot)| fits(&lot.position)),
        ),
        (
            "case study",
            questions()
                .flat_map(|question| &question.case_study)
                .all(|case| case.influence.is_size()),
        ),
        (
            "view",
            study
                .selection
                .viewport
                .is_none_or(|view| view.centre.is_usable() && view.scale > 0.0),
        ),
        ("settings", questions().all(has_sound_settings)),
        (
            "plan",
            questions().all(|question| {
                question.plan.is_sound(fits)
                    && question.what_if.moved.iter().all(|(_, to)| fits(to))
            }),
        ),
        (
            "addresses",
            data.addresses.iter().all(|address| fits(&address.position))
                && data
                    .unplaced
                    .iter()
                    .all(|row| row.tag.weight.is_none_or(Weight::is_size)),
        ),
        (
            "scenarios",
            study.scenarios.count() <= crate::study::MOST_SCENARIOS,
        ),
        (
            "people",
            data.homes.iter().all(|homes| homes.are_sound(fits)),
        ),
        ("customers", is_sound_evidence(&data.evidence)),
    ];
    checks
        .into_iter()
        .find(|(_, sound)| !sound)
        .map(|(part, _)| part)
}

fn has_sound_settings(question: &Question) -> bool {
    (1..=MOST_SITES).contains(&question.top)
        && question.clustering.groups > 0
        && question.clustering.traits > 0
        && question.rings.len() <= MOST_RINGS
        && question.rings.iter().all(|ring| ring.value() > 0.0)
        && question.groups.are_sound()
        && question.people.are_sound()
        && question
            .lookalike
            .like_mine
            .is_none_or(|share| (0.0..=1.0).contains(&share))
        && question
            .reach
            .and_then(Reach::fixed)
            .iter()
            .chain(&question.spacing)
            .all(|length| length.value() >= 0.0)
}

fn is_sound_evidence(evidence: &Evidence) -> bool {
    match evidence {
        Evidence::None => true,
        Evidence::Customers(customers) => customers.is_sound(),
        Evidence::Matrix(matrix) => {
            matrix.cells.len() == matrix.rows.len() * matrix.columns.len()
                && matrix.cells.iter().all(|&cell| Weight(cell).is_size())
        }
    }
}
