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
    /// A pin of the shortlist, by its place in it.
    Site(usize),
    /// A store of the plan, by its place in it.
    Planned(usize),
}

/// Something near the pointer.
struct Hit {
    target: Target,
    at: Pos2,
    layer: Layer,
}

/// What the map draws, from the bottom up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Dot,
    Marker,
    Rival,
    Own,
    Candidate,
}

/// What is drawn on top at the pointer, or else the nearest target, and where on the screen it is.
pub fn target_at(
    study: &Study,
    selected: Option<PlaceKey>,
    scene: &Scene,
    camera: &Camera,
    pointer: Pos2,
) -> Option<(Target, Pos2)> {
    /// Of a marker, a store or a candidate.
    const RADIUS: f32 = 9.0;
    if let Some(pin) = pin_at(scene, camera, pointer) {
        return Some(pin);
    }
    let mut hits = places_near(study, selected, scene, camera, pointer);
    for (id, candidate) in study.data.candidates.iter() {
        hits.push(Hit {
            target: Target::Candidate(id),
            at: camera.point(candidate.position).into(),
            layer: Layer::Candidate,
        });
    }
    let apart = |hit: &Hit| hit.at.distance(pointer);
    hits.retain(|hit| {
        apart(hit)
            <= NEAR
                + if hit.layer == Layer::Dot {
                    0.0
                } else {
                    RADIUS / 2.0
                }
    });
    // A marker hides what lies under it, and only that.
    let covering = |hit: &Hit| {
        if apart(hit) <= RADIUS {
            hit.layer
        } else {
            Layer::Dot
        }
    };
    let top = hits.into_iter().max_by(|a, b| {
        covering(a)
            .cmp(&covering(b))
            .then(apart(b).total_cmp(&apart(a)))
    })?;
    Some((top.target, top.at))
}

fn pin_at(scene: &Scene, camera: &Camera, pointer: Pos2) -> Option<(Target, Pos2)> {
    if !scene.look.has_sites {
        return None;
    }
    let is_plan = scene.answer.found.plan().is_some();
    for (index, site) in scene.answer.found.sites.iter().enumerate() {
        let at = Pos2::from(camera.point(site.position));
        // A pin is taken by its head, which stands above its site. One that can be dragged is taken by its tip too.
        if is_plan && (at - egui::vec2(0.0, 17.0)).distance(pointer) < 20.0 {
            return Some((Target::Planned(index), at));
        }
        if (at - egui::vec2(0.0, 24.0)).distance(pointer) < 13.0 {
            return Some((Target::Site(index), at));
        }
    }
    None
}

fn places_near(
    study: &Study,
    selected: Option<PlaceKey>,
    scene: &Scene,
    camera: &Camera,
    pointer: Pos2,
) -> Vec<Hit> {
    let near = Bounds::from_iter([camera.unproject(pointer.into())])
        .grown(f64::from(2.0 * NEAR) / camera.scale);
    let stores = scene.answer.as_it_is().0;
    let mut hits = Vec::new();
    for (key, _) in scene.dots.inside(scene.ground.origin, near, 0) {
        let Some(place) = study.data.places.get(key) else {
            continue;
        };
        let side = stores
            .binary_search_by_key(&key, |store| store.key)
            .ok()
            .map(|index| stores[index].store.side);
        let layer = match side {
            Some(Side::Own) => Layer::Own,
            Some(Side::Rival) => Layer::Rival,
            None if study.question.tag_in_force(key).is_set() || selected == Some(key) => {
                Layer::Marker
            }
            None => Layer::Dot,
        };
        hits.push(Hit {
            target: Target::Place(key),
            at: camera.point(place.position).into(),
            layer,
        });
    }
    hits
}
