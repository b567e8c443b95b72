//! What a [`Look`](crate::draw::Look) may add to the map: a masked store, the pin's trail, and the thresholds with their rings.

use crate::draw::Rect;
use geo::Buffer;

use super::Overlay;
use crate::answer::Threshold;
use crate::draw::map::labels::Labeller;
use crate::draw::shapes::markers;
use crate::draw::shapes::palette::Colour;
use crate::draw::shapes::shape::{Point, Shape, Stroke};

/// With more stores than this in view, their labels and rings would hide the map.
const MOST_STORES: usize = 150;
const RING_RADIUS: f32 = 13.0;
/// Stores share a ring only if one is among the other's few nearest, and within this share of all the stores' span.
const NEIGHBOURS: usize = 3;
const FARTHEST: f32 = 0.15;

impl Overlay<'_> {
    fn thresholds_on_screen(&self) -> Vec<(Threshold, Point)> {
        let placed = |store: &Threshold| {
            Some((
                *store,
                self.camera
                    .point(self.study.data.places.get(store.key)?.position),
            ))
        };
        let mut stores: Vec<_> = self.look.thresholds.iter().filter_map(placed).collect();
        stores.sort_by(|a, b| a.0.influence.total_cmp(&b.0.influence));
        stores
    }

    /// Rings the neighbouring stores of like threshold, the lowest third most boldly, as the paper's Figure 22 does.
    pub(super) fn threshold_rings(&self, shapes: &mut Vec<Shape>) {
        if self.look.thresholds.is_empty() || self.look.thresholds.len() > MOST_STORES {
            return;
        }
        let points: Vec<Point> = self
            .thresholds_on_screen()
            .into_iter()
            .map(|(_, at)| at)
            .collect();
        for third in (0..3).rev() {
            for ring in linked(&points, third).buffer(RING_RADIUS) {
                let rings = vec![
                    ring.exterior()
                        .coords()
                        .map(|&corner| corner.into())
                        .collect(),
                ];
                let (fill, stroke) = markers::threshold_ring(self.palette, third);
                shapes.push(Shape::Area {
                    rings,
                    fill,
                    stroke,
                });
            }
        }
    }

    pub(super) fn trail(&self, shapes: &mut Vec<Shape>) {
        let ([_, ..], [site, ..]) = (&self.look.trail[..], &self.answer.found.sites[..]) else {
            return;
        };
        let stops: Vec<Point> = self
            .look
            .trail
            .iter()
            .map(|&stop| self.camera.point(stop))
            .collect();
        let points = [&stops[..], &[self.camera.point(site.position)]].concat();
        for stroke in [
            Stroke(6.0, self.palette.panel),
            Stroke(3.0, self.palette.accent),
        ] {
            shapes.push(Shape::Line {
                points: points.clone(),
                stroke,
            });
        }
        for centre in stops {
            markers::trail_stop(shapes, self.palette, centre);
        }
    }

    pub(super) fn annotation_labels(&self, labeller: &mut Labeller) {
        let palette = self.palette;
        let strong: [Colour; 2] = [palette.accent, palette.on_accent];
        let plain = [palette.panel, palette.ink];
        let mut stores = self.thresholds_on_screen();
        stores.retain(|&(_, at)| self.camera.frame.contains(at));
        stores.truncate(MOST_STORES);
        // A figure that touched another store's ring would pass for that store's.
        for &(_, at) in &stores {
            labeller.reserve(Rect::around(at, [2.0 * RING_RADIUS; 2]));
        }
        for (store, at) in stores {
            let colours = if self.selected == Some(store.key) {
                strong
            } else {
                plain
            };
            labeller.plate(
                at,
                RING_RADIUS,
                &format!("{:.1}", store.influence.0),
                colours,
            );
        }
        if let Some((key, label)) = &self.look.masked
            && let Some(place) = self.study.data.places.get(*key)
        {
            labeller.plate(self.camera.point(place.position), 16.0, label, strong);
        }
        if let [start, _, ..] = self.look.trail[..] {
            labeller.plate(self.camera.point(start), 6.0, "The pin began here", plain);
        }
    }
}

/// The stores of one third, each with a line to its near neighbours of that third. `points` come by rising threshold.
fn linked(points: &[Point], third: usize) -> geo::GeometryCollection<f32> {
    let apart = |a: Point, b: Point| (a[0] - b[0]).hypot(a[1] - b[1]);
    let span = points
        .iter()
        .flat_map(|&a| points.iter().map(move |&b| apart(a, b)))
        .fold(0.0, f32::max);
    let is_in = |index: usize| 3 * index / points.len() == third;
    let mut parts: Vec<geo::Geometry<f32>> = Vec::new();
    for (_, &at) in points.iter().enumerate().filter(|&(index, _)| is_in(index)) {
        parts.push(geo::Point::from(at).into());
        let mut nearest: Vec<usize> = (0..points.len())
            .filter(|&other| points[other] != at)
            .collect();
        nearest.sort_by(|&a, &b| apart(at, points[a]).total_cmp(&apart(at, points[b])));
        for &other in nearest.iter().take(NEIGHBOURS) {
            if is_in(other) && apart(at, points[other]) < FARTHEST * span {
                parts.push(geo::Line::new(at, points[other]).into());
            }
        }
    }
    geo::GeometryCollection(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_neighbours_of_like_threshold_share_a_ring() {
        let points = [
            [0.0, 0.0],
            [60.0, 0.0],
            [0.0, 60.0],
            [900.0, 0.0],
            [0.0, 900.0],
            [60.0, 900.0],
        ];
        let rings = [0, 1, 2].map(|third| linked(&points, third).buffer(RING_RADIUS).0.len());
        assert_eq!(rings, [1, 2, 1]);
    }
}
