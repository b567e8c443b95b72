//! Cards that float over the map.

use egui::{Align2, Rect, Ui, Vec2};

use crate::app::paint::to_scene;

/// The map's rectangle, and what has been laid over it in this frame.
pub struct Floats {
    /// Where the map is.
    pub map: Rect,
    /// Where each card is.
    pub covered: Vec<crate::draw::Rect>,
}

impl Floats {
    pub fn over(map: Rect) -> Self {
        Self {
            map,
            covered: Vec::new(),
        }
    }

    /// A card with its `pivot` at the same corner of the map, moved by `offset`.
    pub fn add(
        &mut self,
        ui: &Ui,
        name: &str,
        pivot: Align2,
        offset: Vec2,
        contents: impl FnOnce(&mut Ui),
    ) {
        let area = egui::Area::new(egui::Id::unique(name))
            .pivot(pivot)
            .fixed_pos(pivot.pos_in_rect(&self.map) + offset)
            .constrain_to(self.map)
            .fade_in(false);
        self.covered
            .push(to_scene(area.show(ui.ctx(), contents).response.rect));
    }
}
