//! The streets around a few sites, all at one scale.

use super::camera::Camera;
use super::labels::Labeller;
use super::scale_bar;
use crate::answer::Answer;
use crate::draw::layers::ground::Ground;
use crate::draw::shapes::markers;
use crate::draw::shapes::palette::Palette;
use crate::draw::shapes::shape::{Rect, Shape, Stroke};
use crate::engine::network::{Position, RoadClass};

/// On a map with geography, the metres to a point. Side streets are named at this scale.
const METRES_PER_POINT: f64 = 3.4;
const MOST_NAMED: usize = 8;

/// One site's close-up. It spills over its frame, so the caller clips it.
pub fn close_up(
    palette: &Palette,
    frame: Rect,
    answer: &Answer,
    ground: &Ground,
    site: Position,
) -> Vec<Shape> {
    let network = &answer.map.network;
    let space = network.space;
    let centre = space.flatten(site);
    let scale = if space.is_globe() {
        space.ground_per_flat(centre) / METRES_PER_POINT
    } else {
        ground.street_scale()
    };
    let camera = Camera {
        space,
        frame,
        centre,
        scale,
    };
    let mut shapes = vec![Shape::filled(frame, 0.0, palette.land)];
    for (_, leaf) in answer
        .map
        .tree
        .root
        .leaves()
        .filter(|(node, _)| node.bounds.touches(camera.visible()))
    {
        for edge in &leaf.edges {
            let width = match network.kind(edge.id).class {
                class if class <= RoadClass::Secondary => 4.0,
                RoadClass::Path | RoadClass::Service => 1.0,
                _ => 2.0,
            };
            let points = network
                .shape(edge.id)
                .map(|corner| camera.point(corner))
                .collect();
            shapes.push(Shape::Line {
                points,
                stroke: Stroke(width, palette.road),
            });
        }
    }

    let mut labeller = Labeller::new(&camera, palette);
    labeller.reserve(markers::pin_room(frame.centre(), 10.5));
    let mut scale_bar = Vec::new();
    for rect in scale_bar::credits_and_scale(
        &mut scale_bar,
        palette,
        &camera,
        "",
        answer.units,
        &answer
            .stores
            .iter()
            .map(|store| camera.point(store.position))
            .collect::<Vec<_>>(),
    ) {
        labeller.reserve(rect);
    }
    labeller.streets(network, &ground.streets);
    let stores = answer
        .stores
        .iter()
        .map(|existing| (existing, camera.point(existing.position)));
    for (index, (existing, at)) in stores.filter(|&(_, at)| frame.contains(at)).enumerate() {
        markers::store(&mut shapes, palette, existing.store.side, at, 5.0);
        if index < MOST_NAMED
            && let Some(place) = answer.study.data.places.get(existing.key)
        {
            labeller.name(at, 7.0, &place.info.short_label());
        }
    }
    shapes.extend(labeller.shapes);
    markers::pin(
        &mut shapes,
        palette,
        palette.accent,
        frame.centre(),
        10.5,
        None,
    );
    shapes.extend(scale_bar);
    shapes
}
