//! The stores that exist, and what the question and its tests make of them.

use super::{MOST_MARKERS, MOST_NAMES, Overlay};
use crate::draw::map::labels::Labeller;
use crate::draw::shapes::markers;
use crate::draw::{Palette, Point, Rect, Shape, SheetMapKind, Stroke};
use crate::engine::market::Side;
use crate::words;

impl Overlay<'_> {
    /// The stores that have no tag to show them, the analyst's own on top.
    pub(super) fn stores(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let all = [Side::Rival, Side::Own]
            .into_iter()
            .flat_map(|side| self.answer.stores_of(side))
            .filter(|store| !self.is_tagged(store.key));
        let placed =
            all.map(|existing| (existing.store.side, self.camera.point(existing.position)));
        let in_view: Vec<_> = placed
            .filter(|&(_, at)| self.camera.frame.contains(at))
            .take(4 * MOST_MARKERS)
            .collect();
        let radius = (50.0 / (in_view.len() as f32).sqrt()).clamp(2.5, 7.0);
        for (side, at) in in_view {
            let size = if side == Side::Own {
                radius.max(4.0)
            } else {
                radius
            };
            if self.look.chains.is_some() {
                markers::mark(
                    shapes,
                    self.palette,
                    crate::draw::map::look::Chains::mark(side),
                    at,
                    size,
                );
            } else {
                markers::store(shapes, self.palette, side, at, size);
            }
            labeller.prefer_clear(Rect::around(at, [2.0 * radius; 2]));
        }
    }
    /// The own stores that the fair test found and missed, over their plain markers.
    pub(super) fn hidden_stores(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let Some(test) = &self.look.fair_test else {
            return;
        };
        let radius = if test.stores.len() > 100 { 5.5 } else { 8.0 };
        for store in &test.stores {
            let at = self.camera.point(store.position);
            if self.camera.frame.contains(at) {
                markers::hidden_store(shapes, self.palette, store.is_found, at, radius);
                labeller.prefer_clear(Rect::around(at, [2.0 * radius; 2]));
            }
        }
    }

    /// The own stores that are closed, and a line from where each moved one was.
    pub(super) fn changed_stores(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let Some(closings) = &self.answer.closings else {
            return;
        };
        let mut closed = Vec::new();
        for store in closings.as_they_are.of(Side::Own) {
            let at = self.camera.point(store.position);
            if closings.closed.contains(&store.key) {
                if closings.best_to_move == Some(store.key)
                    && let Some(site) = self.answer.found.sites.first()
                {
                    let to = self.camera.point(site.position);
                    arrow(shapes, self.palette, [at, to]);
                    keep_labels_off(labeller, [at, to]);
                }
                markers::closed_store(shapes, self.palette, at, 7.0);
                labeller.reserve(Rect::around(at, [14.0; 2]));
                closed.push((at, store.key));
            } else if let Some(to) = self.study.question.what_if.position_of(store.key) {
                shapes.push(Shape::line(
                    at,
                    self.camera.point(to),
                    Stroke(1.5, self.palette.caution),
                ));
            }
        }
        for (at, key) in closed
            .into_iter()
            .filter(|&(at, _)| self.camera.frame.contains(at))
            .take(MOST_NAMES)
        {
            labeller.name(at, 9.0, &words::store_name(self.answer, key));
        }
    }

    /// Marks the site that a page is about, and names the stores that are nearest.
    pub(super) fn site_of_the_sheet(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        const MOST: usize = 12;
        let Some(sheet) = &self.look.sheet else {
            return;
        };
        let centre = self.camera.point(sheet.site);
        shapes.push(Shape::Circle {
            centre,
            radius: 7.5,
            fill: self.palette.accent,
            stroke: Stroke(2.5, self.palette.panel),
        });
        labeller.reserve(Rect::around(centre, [18.0; 2]));
        if let SheetMapKind::BeforeAMove | SheetMapKind::AfterAMove = sheet.kind {
            let name = if sheet.kind == SheetMapKind::BeforeAMove {
                "Now here"
            } else {
                "New site"
            };
            labeller.plate(
                centre,
                10.0,
                name,
                [self.palette.panel, self.palette.accent],
            );
            return;
        }
        let stores = self
            .answer
            .stores
            .iter()
            .map(|store| (self.camera.point(store.position), store.key));
        let mut in_view: Vec<_> = stores
            .filter(|&(at, _)| self.camera.frame.contains(at))
            .collect();
        let apart = |at: crate::draw::Point| (at[0] - centre[0]).hypot(at[1] - centre[1]);
        in_view.sort_by(|a, b| apart(a.0).total_cmp(&apart(b.0)));
        for (at, key) in in_view.into_iter().take(MOST) {
            if let Some(place) = self.study.data.places.get(key) {
                labeller.name(at, 7.0, &place.info.short_label());
            }
        }
    }

    /// In a close-up, names the shops that are nearest to its centre.
    pub(super) fn neighbours(&self, labeller: &mut Labeller) {
        const MOST: usize = 10;
        let in_view = self
            .dots
            .untagged_inside(self.ground.origin, self.camera.visible());
        // The stores have their names already.
        let is_a_store = |key| self.answer.stores.iter().any(|store| store.key == key);
        let mut named: Vec<_> = in_view
            .filter(|&(key, _)| !is_a_store(key))
            .filter_map(|(key, at)| Some((self.study.data.places.get(key)?, at)))
            .filter(|(place, _)| {
                place.info.is_shop()
                    && !(place.info.name.is_empty() && place.info.category.is_empty())
            })
            .collect();
        let apart = |at: crate::engine::network::Flat| {
            (at.x - self.camera.centre.x).hypot(at.y - self.camera.centre.y)
        };
        named.sort_by(|a, b| apart(a.1).total_cmp(&apart(b.1)));
        for (place, at) in named.into_iter().take(MOST) {
            labeller.name(self.camera.project(at), 5.0, &place.info.short_label());
        }
    }

    /// Names the shops beside the site in focus, once they can be told apart from it.
    pub(super) fn neighbouring_shops(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        const METRES_PER_POINT: f64 = 15.0;
        if self.camera.ground_per_point() >= METRES_PER_POINT
            || self.margins == super::Margins::ScaleOnly
        {
            return;
        }
        let Some(resemblance) = self
            .look
            .explained
            .first()
            .and_then(|reasons| reasons.location.resemblance.as_ref())
        else {
            return;
        };
        for place in resemblance
            .beside
            .iter()
            .filter_map(|&key| self.study.data.places.get(key))
        {
            let centre = self.camera.point(place.position);
            shapes.push(Shape::Circle {
                centre,
                radius: 3.0,
                fill: self.palette.ink,
                stroke: Stroke(1.0, self.palette.panel),
            });
            labeller.name(centre, 5.0, &place.info.short_label());
        }
    }
}

/// In ink and on a casing, so that it is taken for no road. Its head stops short of the site's own mark.
fn arrow(shapes: &mut Vec<Shape>, palette: &Palette, [from, to]: [Point; 2]) {
    const SHORT: f32 = 11.0;
    const HEAD: f32 = 11.0;
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    if length < 2.0 * (SHORT + HEAD) {
        return shapes.push(Shape::line(from, to, Stroke(2.5, palette.ink)));
    }
    let [east, south] = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
    let at = |back: f32, aside: f32| {
        [
            to[0] - back * east - aside * south,
            to[1] - back * south + aside * east,
        ]
    };
    let neck = SHORT + HEAD;
    for stroke in [Stroke(5.5, palette.panel), Stroke(2.5, palette.ink)] {
        shapes.push(Shape::line(from, at(neck, 0.0), stroke));
    }
    shapes.push(Shape::Convex {
        points: vec![at(SHORT, 0.0), at(neck, 6.0), at(neck, -6.0)],
        fill: palette.ink,
        stroke: Stroke(1.0, palette.panel),
    });
}

/// Keeps labels off a line where they have another place to go.
fn keep_labels_off(labeller: &mut Labeller, [from, to]: [crate::draw::Point; 2]) {
    const STEPS: u8 = 60;
    for step in 0..=STEPS {
        let share = f32::from(step) / f32::from(STEPS);
        let at = [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
        labeller.prefer_clear(Rect::around(at, [4.0; 2]));
    }
}
