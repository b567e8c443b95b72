//! The sites of the answer and of the scenario beside it, and the candidates.

use super::{MOST_MARKERS, Margins, Overlay};
use crate::draw::map::labels::Labeller;
use crate::draw::map::pins;
use crate::draw::shapes::markers;
use crate::draw::shapes::palette::Colour;
use crate::draw::shapes::shape::{Rect, Shape, Stroke};
use crate::study::SiteRef;

impl Overlay<'_> {
    /// The pins that the legend should not cover. There are none on a map with controls, which can
    /// be panned, so that its legend stays where the user expects it.
    pub(super) fn pins_to_keep_clear(&self) -> Vec<Rect> {
        if !self.covered.is_empty() {
            return Vec::new();
        }
        let explained =
            self.look.explained.iter().map(|reasons| {
                Rect::around(self.camera.point(reasons.location.position), [40.0; 2])
            });
        self.pins()
            .iter()
            .filter_map(pins::Pin::room)
            .chain(explained)
            .collect()
    }

    /// Where the scenario that this one is set beside puts its store, or all the stores of its plan.
    pub(super) fn other_scenario(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let Some(other) = self.answer.compared() else {
            return;
        };
        let opened = other.found.plan().map_or(1, |plan| plan.spots.len());
        for site in other.found.sites.iter().take(opened) {
            let centre = self.camera.point(site.position);
            shapes.push(Shape::Circle {
                centre,
                radius: 6.0,
                fill: self.palette.panel,
                stroke: Stroke(3.0, self.palette.ink),
            });
            labeller.plate(
                centre,
                8.0,
                &other.study.scenarios.name,
                [self.palette.ink, self.palette.panel],
            );
        }
    }

    /// The one in focus is drawn over the others. On a map with no pins it is also named.
    fn candidates(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let palette = self.palette;
        let focus = self.look.explained.first().map(|reasons| reasons.site);
        let candidates = &self.study.data.candidates;
        let mut lots: Vec<_> = candidates
            .iter()
            .map(|(id, lot)| (id, lot, self.camera.point(lot.position)))
            .filter(|&(.., at)| self.camera.frame.contains(at))
            .take(MOST_MARKERS)
            .collect();
        lots.sort_by_key(|&(id, ..)| focus == Some(SiteRef::Candidate(id)));
        for (id, lot, at) in lots {
            let is_running = !self.answer.found.is_ruled_out(id);
            labeller.reserve(markers::candidate(
                shapes, palette, at, lot.letter, is_running,
            ));
            if focus == Some(SiteRef::Candidate(id)) && !self.look.has_pins {
                labeller.plate(at, 16.0, &lot.name, [palette.panel, palette.accent]);
            }
        }
    }

    pub(super) fn sites(&self, shapes: &mut Vec<Shape>, labeller: &mut Labeller) {
        let palette = self.palette;
        let answer = self.answer;
        for &pin in answer
            .found
            .stability()
            .into_iter()
            .flat_map(|stability| &stability.pins)
        {
            shapes.push(Shape::Circle {
                centre: self.camera.point(pin),
                radius: 4.0,
                fill: palette.accent.faded(0.45),
                stroke: Stroke(1.0, palette.panel),
            });
        }
        self.candidates(shapes, labeller);
        if self.scale.is_none() {
            return;
        }
        for reasons in self
            .look
            .explained
            .iter()
            .filter(|reasons| reasons.site != SiteRef::BEST)
        {
            shapes.push(Shape::Circle {
                centre: self.camera.point(reasons.location.position),
                radius: 15.0,
                fill: Colour::CLEAR,
                stroke: Stroke(2.0, palette.accent),
            });
        }
        let pins = self.pins();

        // All the feet first, so that no pin's line crosses another's head.
        for pin in &pins {
            pin.draw_foot(shapes, palette);
        }
        for pin in &pins {
            pin.draw(
                shapes,
                palette,
                palette.accent,
                answer.found.sites.len() > 1,
            );
            if let Some(room) = pin.room() {
                labeller.reserve(room);
            }
        }
        let is_named = self.margins != Margins::ScaleOnly && self.look.masked.is_none();
        if is_named
            && let Some(reasons) = self.look.explained.first()
            && let Some(room) = pins
                .iter()
                .find(|pin| SiteRef::Shortlist(pin.index) == reasons.site)
                .and_then(pins::Pin::room)
        {
            let radius = room.size()[0] / 2.0;
            labeller.plate(
                [room.centre()[0], room.min[1] + radius],
                radius + 1.0,
                &reasons.location.name,
                [palette.panel, palette.accent],
            );
        }
    }
}
