//! The symbols. A tag has a shape as well as a colour.

use std::f32::consts::{PI, TAU};

use crate::draw::{Align, Colour, Palette, Point, Rect, Shape, Stroke, Text};
use crate::engine::market::Side;
use crate::study::{AreaRole, Mark};
use crate::words;

fn around([x, y]: Point, radius: f32, angle: f32) -> Point {
    [x + radius * angle.sin(), y - radius * angle.cos()]
}

/// A circle with a plus, a diamond with a minus, or a star.
pub fn mark(shapes: &mut Vec<Shape>, palette: &Palette, mark: Mark, at: Point, radius: f32) {
    let fill = palette.mark(mark);
    let stroke = Stroke((radius / 5.0).clamp(0.8, 1.5), palette.panel);
    let bar = |size: Point| {
        Shape::filled(
            Rect::around(at, size.map(|side| side * radius)),
            0.0,
            palette.on_accent,
        )
    };
    // On a smaller marker, the bars would be about a point thick or less.
    let has_glyph = radius >= 4.5;
    match mark {
        Mark::POSITIVE => {
            shapes.push(Shape::Circle {
                centre: at,
                radius,
                fill,
                stroke,
            });
            if has_glyph {
                shapes.extend([[1.0, 0.24], [0.24, 1.0]].map(bar));
            }
        }
        Mark::NEGATIVE => {
            shapes.push(Shape::Convex {
                points: (0..4)
                    // A diamond looks smaller than a circle of the same radius.
                    .map(|corner| around(at, radius * 1.25, corner as f32 * TAU / 4.0))
                    .collect(),
                fill,
                stroke,
            });
            if has_glyph {
                shapes.push(bar([1.0, 0.24]));
            }
        }
        Mark::Reference => {
            let corner = |index: u8| {
                around(
                    at,
                    radius * if index.is_multiple_of(2) { 1.35 } else { 0.64 },
                    f32::from(index) * TAU / 10.0,
                )
            };
            // A star is concave, so it cannot be a `Convex`.
            shapes.push(Shape::Area {
                rings: vec![(0..10).map(corner).collect()],
                fill,
                stroke,
            });
        }
    }
}

/// A ring with a bar: a place to keep a distance from.
pub fn keep_away(shapes: &mut Vec<Shape>, palette: &Palette, at: Point, radius: f32) {
    let ink = palette.mark(Mark::NEGATIVE);
    shapes.push(Shape::Circle {
        centre: at,
        radius,
        fill: palette.panel,
        stroke: Stroke(radius / 3.5, ink),
    });
    shapes.push(Shape::filled(
        Rect::around(at, [radius, radius / 3.5]),
        0.0,
        ink,
    ));
}

/// A store that exists: a square for the analyst's own, and a triangle for a rival's.
pub fn store(shapes: &mut Vec<Shape>, palette: &Palette, side: Side, at: Point, radius: f32) {
    let stroke = Stroke((radius / 5.0).clamp(0.8, 1.5), palette.panel);
    shapes.push(match side {
        Side::Own => Shape::Box {
            rect: Rect::around(at, [1.8 * radius; 2]),
            radius: radius / 3.0,
            fill: palette.mark(Mark::NEGATIVE),
            stroke,
        },
        Side::Rival => Shape::Convex {
            points: [0.0, 1.0, 2.0]
                .map(|corner| around(at, 1.1 * radius, corner * TAU / 3.0))
                .to_vec(),
            fill: palette.mark(Mark::POSITIVE),
            stroke,
        },
    });
}

/// A small sign at a marker's shoulder that something about it needs a look.
pub fn flag(shapes: &mut Vec<Shape>, palette: &Palette, at: Point) {
    shapes.push(Shape::Circle {
        centre: at,
        radius: 5.5,
        fill: palette.caution,
        stroke: Stroke(1.0, palette.panel),
    });
    shapes.push(
        Text::new("!", at, 9.0, palette.on_accent)
            .bold()
            .aligned(Align::Centre)
            .into(),
    );
}

/// From a pin's tip to the middle of its head, in radii.
const PIN_HEIGHT: f32 = 2.0;

/// The room that a pin takes.
pub fn pin_room([x, y]: Point, radius: f32) -> Rect {
    Rect {
        min: [x - radius, y - (PIN_HEIGHT + 1.0) * radius],
        max: [x + radius, y + 3.0],
    }
}

/// A pin whose tip is at `tip`, with a number or a dot in its head.
pub fn pin(
    shapes: &mut Vec<Shape>,
    palette: &Palette,
    fill: Colour,
    tip: Point,
    radius: f32,
    number: Option<usize>,
) {
    let head = [tip[0], tip[1] - PIN_HEIGHT * radius];
    // The sides leave the head where they are tangent to it.
    let sweep = PI - PIN_HEIGHT.recip().acos();
    let outline = (0..=24)
        .map(|step| around(head, radius, sweep * (step as f32 / 12.0 - 1.0)))
        .chain([tip]);
    shapes.push(Shape::Circle {
        centre: tip,
        radius: radius * 0.75,
        fill: fill.faded(0.22),
        stroke: Stroke::NONE,
    });
    shapes.push(Shape::Convex {
        points: outline.collect(),
        fill,
        stroke: Stroke(radius / 7.0, palette.panel),
    });
    shapes.push(match number {
        Some(number) => Text::new(
            number.to_string(),
            head,
            radius * if number > 99 { 0.8 } else { 1.1 },
            palette.on_accent,
        )
        .bold()
        .aligned(Align::Centre)
        .into(),
        None => Shape::Circle {
            centre: head,
            radius: radius * 0.38,
            fill: palette.on_accent,
            stroke: Stroke::NONE,
        },
    });
}

/// One that is ruled out recedes.
pub fn candidate_colour(palette: &Palette, is_running: bool) -> Colour {
    if is_running {
        palette.accent
    } else {
        palette.muted.faded(0.7)
    }
}

pub fn candidate(
    shapes: &mut Vec<Shape>,
    palette: &Palette,
    at: Point,
    index: usize,
    is_running: bool,
) -> Rect {
    let colour = candidate_colour(palette, is_running);
    let text = Text::new(words::letter(index), at, 11.0, colour)
        .bold()
        .aligned(Align::Centre);
    let rect = Rect::around(at, [(text.width() + 8.0).max(18.0), 18.0]);
    shapes.extend([
        Shape::Box {
            rect,
            radius: 4.0,
            fill: palette.panel,
            stroke: Stroke(1.75, colour),
        },
        text.into(),
    ]);
    rect
}

/// The fill and the outline of a trade area. It is neutral, so that the pin stands out in it.
pub fn trade_area_paint(palette: &Palette) -> (Colour, Stroke) {
    (
        palette.ink.faded(0.045),
        Stroke(1.25, palette.ink.faded(0.55)),
    )
}

/// The fill and the outline of an area.
pub fn area_paint(palette: &Palette, role: AreaRole) -> (Colour, Stroke) {
    let (colour, opacity) = match role {
        AreaRole::Within => (palette.accent, 0.07),
        AreaRole::Avoid => (palette.muted, 0.3),
    };
    (colour.faded(opacity), Stroke(1.5, colour))
}

/// An own store that the fair test found, as a solid disc, or missed, as a ring with a cross in it.
pub fn hidden_store(
    shapes: &mut Vec<Shape>,
    palette: &Palette,
    is_found: bool,
    at @ [x, y]: Point,
    radius: f32,
) {
    if is_found {
        shapes.push(Shape::Circle {
            centre: at,
            radius,
            fill: palette.mark(Mark::POSITIVE),
            stroke: Stroke(1.25, palette.panel),
        });
        let tick = [[-0.45, 0.0], [-0.12, 0.35], [0.45, -0.32]]
            .map(|[dx, dy]| [x + dx * radius, y + dy * radius]);
        return shapes.push(Shape::Line {
            points: tick.to_vec(),
            stroke: Stroke(1.5, palette.panel),
        });
    }
    let stroke = Stroke(1.5, palette.mark(Mark::NEGATIVE));
    shapes.push(Shape::Circle {
        centre: at,
        radius: radius - 0.5,
        fill: palette.panel,
        stroke,
    });
    let arm = 0.35 * radius;
    shapes.push(Shape::line([x - arm, y - arm], [x + arm, y + arm], stroke));
    shapes.push(Shape::line([x - arm, y + arm], [x + arm, y - arm], stroke));
}

/// An own store that the question closes: its square, hollow and crossed out.
pub fn closed_store(shapes: &mut Vec<Shape>, palette: &Palette, [x, y]: Point, radius: f32) {
    let stroke = Stroke(1.75, palette.caution);
    shapes.push(Shape::Box {
        rect: Rect::around([x, y], [2.0 * radius; 2]),
        radius: radius / 3.0,
        fill: palette.panel,
        stroke,
    });
    let arm = 0.5 * radius;
    shapes.push(Shape::line([x - arm, y - arm], [x + arm, y + arm], stroke));
    shapes.push(Shape::line([x - arm, y + arm], [x + arm, y - arm], stroke));
}

/// The tour's masked store: the ghost of its diamond.
pub fn masked(shapes: &mut Vec<Shape>, palette: &Palette, at: Point, radius: f32) {
    let corner = |index: u8| around(at, radius * 1.25, f32::from(index) * TAU / 4.0);
    let ink = palette.mark(Mark::NEGATIVE);
    shapes.push(Shape::Convex {
        points: (0..4).map(corner).collect(),
        fill: palette.panel,
        stroke: Stroke(radius / 5.0, ink),
    });
    shapes.push(
        Text::new("?", at, 1.25 * radius, ink)
            .bold()
            .aligned(Align::Centre)
            .into(),
    );
}

pub fn trail_stop(shapes: &mut Vec<Shape>, palette: &Palette, centre: Point) {
    shapes.push(Shape::Circle {
        centre,
        radius: 4.0,
        fill: palette.panel,
        stroke: Stroke(2.0, palette.accent),
    });
}

/// The fill and the outline of a ring around stores whose thresholds are in this third, from the lowest.
pub fn threshold_ring(palette: &Palette, third: usize) -> (Colour, Stroke) {
    (
        palette.ramp[1].faded([0.2, 0.08, 0.0][third]),
        Stroke([3.75, 1.75, 0.75][third], palette.ramp[1]),
    )
}
