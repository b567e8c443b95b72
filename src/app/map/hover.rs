//! What the map says about the spot under the pointer.

use egui::Pos2;

use super::target::{NEAR, Target};
use crate::answer::Answer;
use crate::app::View;
use crate::base::quantity::Score;
use crate::base::wording::humanised;
use crate::draw::{Camera, Colour, HeatScale, Point, Rect, Shape, Stroke, Text};
use crate::engine::network::Snap;
use crate::session::Scene;
use crate::study::SiteRef;
use crate::words;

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
    let mut more = Vec::new();
    let under_pointer = || {
        view.session
            .probe()
            .map(|probe| words::at_a_glance(answer, &probe.capture))
            .unwrap_or_default()
    };
    let (centre, title, detail) = match target {
        Some((Target::Planned(index), at)) => {
            let site = answer.found.sites.get(index)?;
            if let Some(figures) = &site.figures {
                more = words::at_a_glance(answer, &figures.capture);
            }
            (
                at.into(),
                site.name.clone(),
                "Drag it to see what the plan loses".to_owned(),
            )
        }
        Some((Target::Site(index), at)) => {
            let site = answer.found.sites.get(index)?;
            (
                at.into(),
                site.name.clone(),
                answer.site_name(SiteRef::Shortlist(index)),
            )
        }
        Some((Target::Place(key), at)) => {
            let info = &study.data.places.get(key)?.info;
            if answer.goal.goes_by_people() && !study.is_own_store(key) {
                more = under_pointer();
                if !more.is_empty() {
                    more.insert(0, "A new store on the road here:".to_owned());
                }
            }
            let influence = answer.places.tagged.find(key).map(|place| {
                if place.unknown {
                    "no customer data".to_owned()
                } else {
                    format!(
                        "{} of all the influence",
                        words::percent(
                            place.influence.0.abs()
                                / answer.places.tagged.total.0.max(f64::MIN_POSITIVE)
                        )
                    )
                }
            });
            // A label that begins with the category need not have it repeated.
            let category = Some(humanised(&info.category))
                .filter(|category| !category.is_empty() && !info.label().starts_with(category));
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
            let rated = answer.found.candidate(id)?;
            (
                at.into(),
                rated.name.clone(),
                format!(
                    "Better than {} of the roads",
                    words::percent(scene.scale.as_ref()?.ranking.beats(rated.location.score))
                ),
            )
        }
        None => {
            let scale = scene.scale.as_ref()?;
            let heat = answer.found.heat.as_ref()?;
            let snap = road_under(answer, camera, pointer)?;
            more = under_pointer();
            let score = heat.near(&answer.map, snap.spot);
            let detail = humanised(&standing(answer, scale, &snap, score.0));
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
    let lines = [vec![detail], more].concat();
    let mut shapes = vec![ring(view, centre, target.is_some())];
    shapes.extend(tip(view, camera, pointer, &title, &lines));
    Some(shapes)
}

/// How a store at a point of road would do, in words, given the heat's `score` there.
fn standing(answer: &Answer, scale: &HeatScale, snap: &Snap, score: f64) -> String {
    match answer.seems_open(snap.spot) {
        true if scale.is_territories => "a store here, apart from the plan:".to_owned(),
        true if scale.ranking.is_unreached(score) && answer.goal.goes_by_people() => {
            "a store here gains nothing".to_owned()
        }
        true if scale.ranking.is_unreached(score) => "no tagged place reaches here".to_owned(),
        true => format!(
            "better than {} of the roads",
            words::percent(scale.ranking.beats(Score(score)))
        ),
        false => "no store may go here".to_owned(),
    }
}

/// The marked spot's ring, which is wider around a marker than on a bare road.
fn ring(view: &View, centre: Point, is_marker: bool) -> Shape {
    Shape::Circle {
        centre,
        radius: if is_marker { 11.0 } else { 4.5 },
        fill: Colour::CLEAR,
        stroke: Stroke(1.5, view.palette.ink),
    }
}

/// The point of a road that the pointer is on.
pub fn road_under(answer: &Answer, camera: &Camera, pointer: Pos2) -> Option<Snap> {
    // The bounding box is a cheap test that spares the search for the nearest road.
    let is_near_roads = answer
        .map
        .network
        .bounds
        .distance_to(camera.unproject(pointer.into()))
        * camera.scale
        < f64::from(NEAR);
    let snap = is_near_roads.then(|| answer.map.snap(camera.position(pointer.into())))??;
    (pointer.distance(camera.point(snap.at).into()) <= NEAR).then_some(snap)
}

/// A title and some lines beside the pointer, kept inside the map.
pub fn tip(
    view: &View,
    camera: &Camera,
    pointer: Pos2,
    title: &str,
    lines: &[String],
) -> Vec<Shape> {
    let palette = view.palette;
    let title = Text::new(title, [10.0, 14.0], 12.5, palette.ink).bold();
    let lines = lines
        .iter()
        .filter(|line| !line.is_empty())
        .zip(0_u8..)
        .map(|(line, row)| {
            Text::new(
                line,
                [10.0, 31.0 + 16.0 * f32::from(row)],
                11.5,
                palette.muted,
            )
        });
    let texts: Vec<Text> = [title]
        .into_iter()
        .chain(lines)
        .map(|text| text.within(300.0))
        .collect();
    let size = [
        texts.iter().map(Text::width).fold(0.0, f32::max) + 20.0,
        12.0 + 16.0 * texts.len() as f32,
    ];
    // The card flips to the pointer's other side where it would leave the map.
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
    [card]
        .into_iter()
        .chain(texts.into_iter().map(|text| {
            Text {
                at: [x + text.at[0], y + text.at[1]],
                ..text
            }
            .into()
        }))
        .collect()
}
