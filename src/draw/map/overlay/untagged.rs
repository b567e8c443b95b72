//! The untagged places on a map that can be clicked: icons and names as room allows, and counts from afar.

use super::Overlay;
use crate::base::wording::grouped;
use crate::draw::map::labels::Labeller;
use crate::draw::shapes::palette::Colour;
use crate::draw::shapes::shape::{Align, Point, Rect, Shape, Stroke, Text};
use crate::engine::network::Flat;
use crate::study::PlaceKey;

/// At most one icon stands in a square at least this wide, and one count in a square of twice that.
const ICON_ROOM: f64 = 34.0;
const ICON_RADIUS: f32 = 8.5;
/// With more places than this in view, or from farther off, they are counted.
const MOST_WITH_ICONS: usize = 4000;
const FARTHEST_METRES_PER_POINT: f64 = 8.0;
const LEAST_COUNTED: usize = 5;
/// Places are named only while at most this many are in view.
const MOST_NAMED: usize = 160;
const MOST_LIT: usize = 3000;

/// The places in one square of the map.
#[derive(Clone)]
struct Square {
    count: usize,
    first: PlaceKey,
    sum: [f64; 2],
}

impl Overlay<'_> {
    /// The squares are fixed to the ground and double in size, so that panning does not shuffle them.
    fn squares(
        &self,
        places: impl Iterator<Item = (PlaceKey, Flat)>,
        least_width: f64,
    ) -> Vec<Square> {
        let per_flat = (self.camera.scale / least_width).log2().floor().exp2();
        let visible = self.camera.visible();
        let corner = [visible.min.x, visible.min.y].map(|value| (value * per_flat).floor());
        let [across, up] =
            [visible.size().x, visible.size().y].map(|size| (size * per_flat) as usize + 2);
        let mut squares: Vec<Option<Square>> = vec![None; across * up];
        for (key, at) in places {
            let index = (at.y * per_flat - corner[1]) as usize * across
                + (at.x * per_flat - corner[0]) as usize;
            if let Some(square) = squares.get_mut(index) {
                let square = square.get_or_insert(Square {
                    count: 0,
                    first: key,
                    sum: [0.0; 2],
                });
                square.count += 1;
                square.sum = [square.sum[0] + at.x, square.sum[1] + at.y];
            }
        }
        let mut squares: Vec<Square> = squares.into_iter().flatten().collect();
        squares.sort_by_key(|square| square.first);
        squares
    }

    fn untagged_in_view(&self) -> impl Iterator<Item = (PlaceKey, Flat)> {
        self.dots
            .untagged_inside(self.ground.origin, self.camera.visible())
    }

    /// Draws them in the room that the markers and their names have left.
    pub(super) fn untagged(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let Some(browsing) = self.browsing else {
            return;
        };
        if !self.study.question.goes_by_tags() {
            return;
        }
        let mut places: Vec<_> = self.untagged_in_view().take(MOST_WITH_ICONS + 1).collect();
        let is_far = self.camera.space.is_globe()
            && self.camera.ground_per_point() > FARTHEST_METRES_PER_POINT;
        if is_far || places.len() > MOST_WITH_ICONS {
            return self.counts(shapes, labeller);
        }

        let has_names = places.len() <= MOST_NAMED;
        let place = |key| self.study.data.places.get(key);
        if !has_names {
            places.retain(|&(key, _)| place(key).is_some_and(|place| place.info.kind().is_some()));
            let firsts: Vec<PlaceKey> = self
                .squares(places.iter().copied(), ICON_ROOM)
                .into_iter()
                .map(|square| square.first)
                .collect();
            places.retain(|(key, _)| firsts.binary_search(key).is_ok());
        }
        let mut named = Vec::new();
        for (place, at) in places
            .into_iter()
            .filter_map(|(key, at)| Some((place(key)?, self.camera.project(at))))
        {
            if let Some(kind) = place.info.kind()
                && labeller.take_if_free(Rect::around(at, [2.0 * ICON_RADIUS; 2]))
            {
                self.disc(
                    shapes,
                    at,
                    ICON_RADIUS,
                    Text::new((browsing.icon)(kind), at, 11.5, self.palette.kind(kind)),
                );
                named.push((at, ICON_RADIUS, place));
            } else if place.info.kind().is_none() {
                named.push((at, 3.0, place));
            }
        }
        for (at, radius, place) in named
            .into_iter()
            .filter(|(.., place)| has_names && !place.info.name.is_empty())
        {
            labeller.quiet_name(at, radius, &place.info.short_label());
        }
    }

    fn counts(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        for square in self
            .squares(self.untagged_in_view(), 2.0 * ICON_ROOM)
            .into_iter()
            .filter(|square| square.count >= LEAST_COUNTED)
        {
            let at = self
                .camera
                .project(square.sum.map(|sum| sum / square.count as f64).into());
            let text = Text::new(grouped(square.count), at, 10.0, self.palette.muted).bold();
            let radius = (text.width() / 2.0 + 4.0).max(9.0);
            if labeller.take_if_free(Rect::around(at, [2.0 * radius; 2])) {
                self.disc(shapes, at, radius, text);
            }
        }
    }

    fn disc(&self, shapes: &mut Vec<Shape>, centre: Point, radius: f32, text: Text) {
        shapes.push(Shape::Circle {
            centre,
            radius,
            fill: self.palette.panel.faded(0.92),
            stroke: Stroke(0.75, self.palette.road),
        });
        shapes.push(text.aligned(Align::Centre).into());
    }

    /// Marks the places that are being pointed at in the list. A tagged one has its mark already.
    pub(super) fn lit(&self, shapes: &mut Vec<Shape>) {
        let keys = self.browsing.map_or(&[][..], |browsing| browsing.lit);
        // An even sample shows where a large group lies.
        let sample = keys
            .iter()
            .step_by(keys.len() / MOST_LIT + 1)
            .filter_map(|&key| Some((key, self.study.data.places.get(key)?)));
        let sample = sample
            .filter(|(key, _)| !self.is_tagged(*key))
            .map(|(_, place)| place);
        let in_view: Vec<Point> = sample
            .map(|place| self.camera.point(place.position))
            .filter(|&at| self.camera.frame.contains(at))
            .collect();
        let radius = if in_view.len() > 300 { 3.0 } else { 5.5 };
        for centre in in_view {
            shapes.push(Shape::Circle {
                centre,
                radius: radius + 4.0,
                fill: self.palette.accent.faded(0.25),
                stroke: Stroke::NONE,
            });
            shapes.push(Shape::Circle {
                centre,
                radius: radius - 1.0,
                fill: self.palette.accent,
                stroke: Stroke(1.0, self.palette.panel),
            });
        }
    }

    /// Where the pin was before the last change, with a line to where it is.
    pub(super) fn pin_before(&self, shapes: &mut Vec<Shape>) {
        let Some((before, now)) = self.pin_was.zip(self.answer.found.sites.first()) else {
            return;
        };
        let centre = self.camera.point(before);
        let colour = self.palette.accent.faded(0.7);
        shapes.push(Shape::line(
            centre,
            self.camera.point(now.position),
            Stroke(1.5, colour),
        ));
        shapes.push(Shape::Circle {
            centre,
            radius: 6.0,
            fill: Colour::CLEAR,
            stroke: Stroke(2.0, colour),
        });
    }
}
