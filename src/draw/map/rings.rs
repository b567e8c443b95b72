//! A site's trade areas, as pale fills that deepen towards it.

use super::camera::Camera;
use super::labels::Labeller;
use crate::answer::Answer;
use crate::base::quantity::UnitSystem;
use crate::draw::Look;
use crate::draw::shapes::markers;
use crate::draw::shapes::palette::Palette;
use crate::draw::shapes::shape::{Point, Shape};
use crate::engine::network::Spot;
use crate::engine::trade_area::TradeArea;

/// A ring that is narrower than this on the screen has no room for its label.
const LEAST_LABELLED: f32 = 70.0;

/// All the question's rings around a site, from the inside out. `spot` is where its door meets the road.
pub fn around(
    answer: &Answer,
    spot: Spot,
    door: crate::engine::network::Position,
) -> Vec<TradeArea> {
    TradeArea::nested(&answer.map, spot, door, &answer.rings())
}

/// All its rings, or else only its reach. A plan's colours show that already.
pub fn of_site_in_focus(answer: &Answer, look: &Look, has_all: bool) -> Vec<TradeArea> {
    let Some(spot) = look.explained.first().map(|reasons| reasons.location.spot) else {
        return Vec::new();
    };
    match answer.shown_reach() {
        _ if has_all => around(answer, spot, answer.map.network.position(spot)),
        Some(reach) if answer.found.plan().is_none() => {
            vec![TradeArea::new(&answer.map, spot, reach)]
        }
        _ => Vec::new(),
    }
}

pub fn draw(shapes: &mut Vec<Shape>, palette: &Palette, camera: &Camera, areas: &[TradeArea]) {
    let (fill, stroke) = markers::trade_area_paint(palette);
    for area in areas.iter().rev().filter(|area| !area.outline.is_empty()) {
        let rings = area
            .outline
            .iter()
            .map(|ring| ring.iter().map(|&corner| camera.point(corner)).collect())
            .collect();
        shapes.push(Shape::Area {
            rings,
            fill,
            stroke,
        });
    }
}

/// Each ring's reach, at its top. A single one is in the legend.
pub fn label(
    labeller: &mut Labeller,
    palette: &Palette,
    camera: &Camera,
    areas: &[TradeArea],
    units: UnitSystem,
) {
    if areas.len() < 2 {
        return;
    }
    for area in areas {
        let corners: Vec<Point> = area
            .outline
            .iter()
            .flatten()
            .map(|&corner| camera.point(corner))
            .collect();
        if let Some(&top) = corners.iter().min_by(|a, b| a[1].total_cmp(&b[1]))
            && corners
                .iter()
                .any(|corner| corner[1] > top[1] + LEAST_LABELLED)
        {
            labeller.plate(
                top,
                0.0,
                &units.show(area.reach),
                [palette.panel, palette.ink],
            );
        }
    }
}
