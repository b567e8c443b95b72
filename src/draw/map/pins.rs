//! The shortlist's pins. One that would cover another stands aside, on a line to its site.

use std::f32::consts::TAU;

use crate::answer::Location;
use crate::draw::shapes::markers;
use crate::draw::{Camera, Colour, Palette, Point, Rect, Shape, Stroke};

/// Past this many in view, a site is a dot.
const MOST_PINS: usize = 60;
/// The directions and the distances that a pin tries.
const TURNS: u8 = 8;
const RINGS: u8 = 5;

/// One site on the screen.
pub struct Pin {
    /// Its place in the shortlist.
    pub index: usize,
    is_foremost: bool,
    site: Point,
    /// Where the pin's tip is. With no room for a pin, the site is a dot.
    tip: Option<Point>,
}

impl Pin {
    /// The radius of its head.
    pub fn radius(&self) -> f32 {
        if self.is_foremost { 13.0 } else { 10.5 }
    }

    pub fn room(&self) -> Option<Rect> {
        Some(markers::pin_room(self.tip?, self.radius()))
    }

    /// What goes under all the pins.
    pub fn draw_foot(&self, shapes: &mut Vec<Shape>, palette: &Palette) {
        // A pin that stands on its site needs nothing to show where that is.
        if self.tip == Some(self.site) {
            return;
        }
        shapes.extend(
            self.tip
                .map(|tip| Shape::line(self.site, tip, Stroke(1.5, palette.accent))),
        );
        shapes.push(Shape::Circle {
            centre: self.site,
            radius: 3.5,
            fill: palette.accent,
            stroke: Stroke(1.0, palette.panel),
        });
    }

    pub fn draw(
        &self,
        shapes: &mut Vec<Shape>,
        palette: &Palette,
        fill: Colour,
        is_numbered: bool,
    ) {
        if let Some(tip) = self.tip {
            markers::pin(
                shapes,
                palette,
                fill,
                tip,
                self.radius(),
                is_numbered.then_some(self.index + 1),
            );
        }
    }
}

/// The sites in view, the better ones choosing first. The `foremost` has a larger pin.
pub fn place(sites: &[Location], foremost: usize, camera: &Camera) -> Vec<Pin> {
    let mut taken: Vec<Rect> = Vec::new();
    let pins = sites.iter().enumerate().map(|(index, site)| Pin {
        index,
        is_foremost: index == foremost,
        site: camera.point(site.position),
        tip: None,
    });
    let find_room = |mut pin: Pin| {
        let is_free = |&tip: &Point| {
            !taken
                .iter()
                .any(|room| room.overlaps(markers::pin_room(tip, pin.radius())))
        };
        pin.tip = (taken.len() < MOST_PINS)
            .then(|| tips_around(pin.site).find(is_free))
            .flatten();
        taken.extend(pin.room());
        pin
    };
    // A pin's head can be in view when its site is not.
    pins.filter(|pin| camera.frame.grown(40.0).contains(pin.site))
        .map(find_room)
        .collect()
}

/// The site itself, and then ever wider circles.
fn tips_around([x, y]: Point) -> impl Iterator<Item = Point> {
    let circle = move |ring: u8| {
        (0..TURNS).map(move |turn| {
            let (sin, cos) = (f32::from(turn) * TAU / f32::from(TURNS)).sin_cos();
            [
                x + 14.0 * f32::from(ring) * cos,
                y - 14.0 * f32::from(ring) * sin,
            ]
        })
    };
    [[x, y]].into_iter().chain((1..=RINGS).flat_map(circle))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::quantity::Score;
    use crate::engine::network::{EdgeId, Flat, Position, Space, Spot};

    #[test]
    fn pins_on_one_spot_do_not_cover_each_other() {
        let site = Location {
            merit: crate::answer::Merit::Nearness,
            figures: None,
            resemblance: None,
            spot: Spot {
                edge: EdgeId(0),
                offset: 0,
            },
            position: Position::new(0.0, 0.0),
            score: Score(0.0),
            street: None,
            name: String::new(),
        };
        let camera = Camera {
            space: Space::Plane,
            frame: Rect::at([0.0; 2], [800.0; 2]),
            centre: Flat::default(),
            scale: 1.0,
        };
        let rooms: Vec<Rect> = place(&vec![site; 8], 0, &camera)
            .iter()
            .filter_map(Pin::room)
            .collect();
        assert_eq!(rooms.len(), 8);
        for (index, room) in rooms.iter().enumerate() {
            assert!(rooms[..index].iter().all(|other| !other.overlaps(*room)));
        }
    }
}
