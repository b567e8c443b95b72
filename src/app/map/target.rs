//! What is under the pointer.

use crate::engine::market::Side;
use egui::Pos2;

use crate::draw::Camera;
use crate::engine::network::Bounds;
use crate::session::Scene;
use crate::study::{CandidateId, PlaceKey, Study};

/// How near, in points, the pointer must be to what it means.
pub const NEAR: f32 = 9.0;

/// Something on the map that can be clicked or dragged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Place(PlaceKey),
    Candidate(CandidateId),
    /// A store of the plan, by its place in it.
    Planned(usize),
}

/// The nearest target, and where on the screen it is.
pub fn target_at(
    study: &Study,
    selected: Option<PlaceKey>,
    scene: &Scene,
    camera: &Camera,
    pointer: Pos2,
) -> Option<(Target, Pos2)> {
    let candidates = study.candidates_in_force();
    let lots = candidates.iter().map(|(id, lot)| {
        (
            Target::Candidate(id),
            Pos2::from(camera.point(lot.position)),
            6.0,
        )
    });
    if scene.answer.found.plan().is_some() {
        for (index, site) in scene.answer.found.sites.iter().enumerate() {
            let at = Pos2::from(camera.point(site.position));
            // A pin is taken by its head, which stands above its site.
            if (at - egui::vec2(0.0, 17.0)).distance(pointer) < 20.0 {
                return Some((Target::Planned(index), at));
            }
        }
    }
    // Wider than `NEAR`, since a marker's size is taken off its distance below.
    let near = Bounds::from_iter([camera.unproject(pointer.into())])
        .grown(f64::from(2.0 * NEAR) / camera.scale);
    let places = scene
        .dots
        .inside(scene.ground.origin, near, 0)
        .filter_map(|(key, _)| {
            let at = Pos2::from(camera.point(study.data.places.get(key)?.position));
            // A marker is larger than a dot, and hides the dots beneath it.
            let has_marker = study.question.tags.get(key).is_set() || selected == Some(key);
            // The analyst's own stores are drawn over their rivals.
            let is_own = || {
                scene
                    .answer
                    .as_it_is()
                    .0
                    .of(Side::Own)
                    .any(|store| store.key == key)
            };
            let size = if has_marker { 4.0 } else { 0.0 } + if is_own() { 6.0 } else { 0.0 };
            Some((Target::Place(key), at, size))
        });
    let distances = lots
        .chain(places)
        .map(|(target, at, size)| (target, at, at.distance(pointer) - size));
    distances
        .filter(|found| found.2 <= NEAR)
        .min_by(|a, b| a.2.total_cmp(&b.2))
        .map(|(target, at, _)| (target, at))
}
