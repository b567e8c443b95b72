//! What the map says about the spot under the pointer.

use egui::Pos2;

use super::target::{NEAR, Target};
use crate::app::View;
use crate::scene::{Camera, Colour, Rect, Shape, Stroke, Text};
use crate::session::Scene;
use crate::wording::{humanised, number, signed};

/// The place under the pointer, or else the score of the road there.
pub fn hover(
    view: &View,
    scene: &Scene,
    camera: &Camera,
    pointer: Pos2,
    target: Option<(Target, Pos2)>,
) -> Option<Vec<Shape>> {
    let answer = &scene.answer;
    let study = view.study()?;
    let (centre, title, detail) = match target {
        Some((Target::Place(key), at)) => {
            let info = &study.data.places.get(key)?.info;
            let influence = answer.tagged.find(key).map(|place| {
                if place.unknown {
                    "no customer data".to_owned()
                } else {
                    format!("influence {}", signed(place.influence))
                }
            });
            let category = Some(humanised(&info.category))
                .filter(|category| !category.is_empty() && *category != info.label());
            (
                at.into(),
                info.label(),
                category
                    .into_iter()
                    .chain(influence)
                    .collect::<Vec<_>>()
                    .join(" · "),
            )
        }
        Some((Target::Candidate(id), at)) => {
            let rated = answer.candidate(id)?;
            (
                at.into(),
                rated.name.clone(),
                format!(
                    "Rank {} · score {}",
                    rated.rank,
                    number(rated.location.score)
                ),
            )
        }
        None => {
            let scale = scene.scale.as_ref()?;
            let heat = answer.heat.as_ref()?;
            let position = camera.position(pointer.into());
            let is_near_roads = answer
                .map
                .network
                .bounds
                .distance_to(camera.unproject(pointer.into()))
                * camera.scale
                < f64::from(NEAR);
            let snap = answer
                .map
                .snap(Some(position).filter(|_| is_near_roads)?)
                .filter(|snap| pointer.distance(camera.point(snap.at).into()) <= NEAR)?;
            let score = heat.near(&answer.map, snap.spot);
            let standing = match answer.seems_open(snap.spot) {
                true if scale.is_unreached(score.0) => "no tagged place reaches here".to_owned(),
                true => format!(
                    "beats {:.0}% of the roads",
                    (100.0 - 100.0 * scale.rank(scale.share(score.0)))
                        .floor()
                        .min(99.0)
                ),
                false => "no store may go here".to_owned(),
            };
            let detail = format!("Score {} · {standing}", number(score));
            (
                camera.point(snap.at),
                answer
                    .map
                    .network
                    .street(snap.spot)
                    .unwrap_or("Unnamed road")
                    .to_owned(),
                detail,
            )
        }
    };
    let ring = Shape::Circle {
        centre,
        radius: if target.is_some() { 11.0 } else { 4.5 },
        fill: Colour::CLEAR,
        stroke: Stroke(1.5, view.palette.ink),
    };
    Some(
        [ring]
            .into_iter()
            .chain(tip(view, camera, pointer, &title, &detail))
            .collect(),
    )
}

/// One or two lines beside the pointer, kept inside the map.
pub fn tip(view: &View, camera: &Camera, pointer: Pos2, title: &str, detail: &str) -> [Shape; 3] {
    let palette = view.palette;
    let title = Text::new(title, [0.0; 2], 12.5, palette.ink)
        .bold()
        .within(280.0);
    let detail = Text::new(detail, [0.0; 2], 11.5, palette.muted).within(280.0);
    let size = [
        title.width().max(detail.width()) + 20.0,
        if detail.text.is_empty() { 28.0 } else { 44.0 },
    ];
    let [x, y] = [0, 1].map(|axis| {
        if pointer[axis] + 16.0 + size[axis] < camera.frame.max[axis] {
            pointer[axis] + 16.0
        } else {
            pointer[axis] - 12.0 - size[axis]
        }
    });
    let card = Shape::Box {
        rect: Rect::at([x, y], size),
        radius: 7.0,
        fill: palette.panel,
        stroke: Stroke(1.0, palette.road),
    };
    [
        card,
        Text {
            at: [x + 10.0, y + 14.0],
            ..title
        }
        .into(),
        Text {
            at: [x + 10.0, y + 31.0],
            ..detail
        }
        .into(),
    ]
}
