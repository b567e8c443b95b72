//! A move on two maps: the store where it is, and where it would be.

use super::material::Material;
use super::page::{Inset, PALETTE};
use crate::compare::Compared;
use crate::draw::{
    Camera, Look, Margins, Rect, Shape, SheetMap, SheetMapKind, Text, bounds_of_move,
    bounds_of_sites,
};
use crate::engine::trade_area::TradeArea;

const CAPTION: f32 = 22.0;
const GAP: f32 = 10.0;
/// A view of both ends that is this many times a site's own would show nothing of either, so each gets its own.
const FARTHEST: f64 = 3.0;

impl Material<'_> {
    /// The maps, and their captions. `None` unless the answer is a move.
    pub fn before_and_after(&self, frame: Rect) -> Option<(Vec<Inset>, Vec<Shape>)> {
        let both = bounds_of_move(self.answer)?;
        let rows = self.advised_rows();
        let halves = [
            ("Before", *rows.first()?, SheetMapKind::BeforeAMove),
            ("After", *rows.last()?, SheetMapKind::AfterAMove),
        ];
        let width = (frame.size()[0] - GAP) / 2.0;
        let mut left = frame.min[0];
        let mut maps = Vec::new();
        let mut captions = Vec::new();
        for (when, row, kind) in halves {
            let caption = format!("{when}: {}", self.name(row));
            let caption = Text::new(caption, [left, frame.min[1] + 9.0], 12.0, PALETTE.ink);
            captions.push(caption.bold().within(width).into());
            let half = Rect {
                min: [left, frame.min[1] + CAPTION],
                max: [left + width, frame.max[1]],
            };
            let site = &self.sites.comparison.rows[row];
            let own = bounds_of_sites(self.answer, [site.position].into_iter(), site.spot);
            let is_far = both.diagonal() > FARTHEST * own.diagonal();
            let bounds = if is_far { own } else { both };
            maps.push(Inset {
                camera: Camera::fitting(self.answer.map.network.space, half, bounds, 8.0),
                look: self.with_its_reach(site, kind),
                margins: Margins::ScaleOnly,
            });
            left += width + GAP;
        }
        Some((maps, captions))
    }

    fn with_its_reach(&self, site: &Compared, kind: SheetMapKind) -> Look {
        let answer = self.answer;
        let reach = TradeArea::new(&answer.map, site.spot, answer.scope.counted_reach);
        self.sheet_look(SheetMap {
            site: site.position,
            trade_areas: vec![reach],
            kind,
        })
    }
}
