//! The scene's shapes, on egui's painter.

use egui::epaint::TextShape;
use egui::{FontId, Mesh, Painter, Pos2, StrokeKind, vec2};
use geo::TriangulateEarcut;

use super::theme::{bold, colour};
use crate::draw::{Align, Point, Rect, Shape, Stroke, Text, in_visual_order};

pub fn to_egui(rect: Rect) -> egui::Rect {
    egui::Rect::from_min_max(rect.min.into(), rect.max.into())
}

pub fn to_scene(rect: egui::Rect) -> Rect {
    Rect {
        min: rect.min.into(),
        max: rect.max.into(),
    }
}

fn stroke(Stroke(width, ink): Stroke) -> egui::Stroke {
    egui::Stroke::new(width, colour(ink))
}

/// The points without consecutive repeats, at which egui's line joins would shoot off.
fn path(points: &[Point]) -> Vec<Pos2> {
    let mut path: Vec<Pos2> = points.iter().map(Pos2::from).collect();
    path.dedup();
    path
}

pub fn paint(painter: &Painter, shapes: impl IntoIterator<Item = Shape>) {
    let mut all = Vec::new();
    for shape in shapes {
        match shape {
            Shape::Circle {
                centre,
                radius,
                fill,
                stroke: edge,
            } => {
                // egui strokes a circle on the outside, and SVG on the middle.
                all.push(
                    egui::epaint::CircleShape {
                        center: centre.into(),
                        radius: radius - edge.0 / 2.0,
                        fill: colour(fill),
                        stroke: stroke(edge),
                    }
                    .into(),
                );
            }
            Shape::Box {
                rect,
                radius,
                fill,
                stroke: edge,
            } => {
                all.push(
                    egui::epaint::RectShape::new(
                        to_egui(rect),
                        radius,
                        colour(fill),
                        stroke(edge),
                        StrokeKind::Middle,
                    )
                    // Snapping to pixels would visibly shift or distort a small symbol.
                    .with_round_to_pixels(rect.size()[0] > 12.0)
                    .into(),
                );
            }
            Shape::Convex {
                points,
                fill,
                stroke: edge,
            } => all.push(egui::Shape::convex_polygon(
                path(&points),
                colour(fill),
                stroke(edge),
            )),
            Shape::Line {
                points,
                stroke: edge,
            } => all.push(egui::Shape::line(path(&points), stroke(edge))),
            Shape::Area {
                rings,
                fill,
                stroke: edge,
            } => {
                let mut outlines = rings
                    .iter()
                    .map(|ring| ring.iter().copied().collect::<geo::LineString<f32>>());
                let Some(shell) = outlines.next() else {
                    continue;
                };
                // egui fills only convex polygons, and an area may be concave or have holes.
                let triangles = geo::Polygon::new(shell, outlines.collect()).earcut_triangulation();
                let mut mesh = Mesh::default();
                for corner in &triangles.vertices {
                    mesh.colored_vertex(corner.into(), colour(fill));
                }
                mesh.indices
                    .extend(triangles.triangle_indices.iter().map(|&index| index as u32));
                all.push(mesh.into());
                // `closed_line` joins the ends itself, so a repeated first point is dropped.
                let open = |ring: &Vec<Point>| {
                    path(&ring[usize::from(ring.len() > 1 && ring.first() == ring.last())..])
                };
                all.extend(
                    rings
                        .iter()
                        .map(|ring| egui::Shape::closed_line(open(ring), stroke(edge))),
                );
            }
            Shape::Text(text) => add_text(painter, text, &mut all),
        }
    }
    painter.extend(all);
}

fn add_text(
    painter: &Painter,
    Text {
        text,
        at,
        size,
        colour: ink,
        bold: is_bold,
        align,
        halo,
        angle,
    }: Text,
    all: &mut Vec<egui::Shape>,
) {
    let galley = painter.layout_no_wrap(
        in_visual_order(&text).into_owned(),
        if is_bold {
            bold(size)
        } else {
            FontId::proportional(size)
        },
        colour(ink),
    );
    let before = match align {
        Align::Left => 0.0,
        Align::Centre => 0.5,
        Align::Right => 1.0,
    };
    // egui turns text about its top left corner, so the offset to that is turned too.
    let corner = Pos2::from(at)
        - egui::emath::Rot2::from_angle(angle)
            * vec2(galley.size().x * before, galley.size().y / 2.0);
    let copy =
        |offset| TextShape::new(corner + offset, galley.clone(), colour(ink)).with_angle(angle);
    if let Some(halo) = halo {
        // egui has no outlined text, so the halo is eight shifted copies underneath.
        let around = [
            [1.0, 1.0],
            [-1.0, 1.0],
            [1.0, -1.0],
            [-1.0, -1.0],
            [1.0, 0.0],
            [-1.0, 0.0],
            [0.0, 1.0],
            [0.0, -1.0],
        ];
        all.extend(around.map(|offset| {
            copy(offset.into())
                .with_override_text_color(colour(halo))
                .into()
        }));
    }
    all.push(copy(egui::Vec2::ZERO).into());
}
