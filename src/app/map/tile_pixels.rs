//! The tiles' pixels, for a picture. walkers hands out only textures, so they are noted on their way to the graphics card.

use std::sync::Arc;

use egui::{Color32, ColorImage, TextureId};
use rustc_hash::FxHashMap;

use crate::engine::network::Bounds;
use crate::export::Basemap;

/// Of a tile, in pixels.
const SIDE: usize = 256;

/// Every texture that has a tile's shape, for as long as it lives.
#[derive(Default)]
pub struct TilePixels(
    pub FxHashMap<TextureId, Arc<ColorImage>>,
    /// The same for the dark theme, where they have been needed.
    FxHashMap<TextureId, egui::TextureHandle>,
);

/// Light becomes dark and each hue stays, so that black lettering turns white. Dimming would leave it black.
fn inverted(pixel: Color32) -> Color32 {
    let [red, green, blue, _] = pixel.to_array();
    let shift = 255 - i16::from(red.max(green).max(blue)) - i16::from(red.min(green).min(blue));
    let [red, green, blue] = [red, green, blue].map(|channel| (i16::from(channel) + shift) as u8);
    Color32::from_rgb(red, green, blue)
}

/// A tile's texture for the dark theme. A new tile has none until the next frame.
pub fn dark_twin(ctx: &egui::Context, tile: TextureId) -> Option<TextureId> {
    let plugin = ctx.plugin::<TilePixels>();
    if let Some(twin) = plugin.lock().1.get(&tile) {
        return Some(twin.id());
    }
    let Some(image) = plugin.lock().0.get(&tile).cloned() else {
        ctx.request_repaint();
        return None;
    };
    let dark = ColorImage::new(
        image.size,
        image.pixels.iter().copied().map(inverted).collect(),
    );
    let twin = ctx.load_texture("dark tile", dark, egui::TextureOptions::LINEAR);
    let id = twin.id();
    plugin.lock().1.insert(tile, twin);
    Some(id)
}

impl egui::Plugin for TilePixels {
    fn debug_name(&self) -> &'static str {
        "TilePixels"
    }

    fn output_hook(&mut self, _: &egui::Context, output: &mut egui::FullOutput) {
        for (&id, deltas) in &output.textures_delta.set {
            for delta in deltas {
                let egui::ImageData::Color(image) = &delta.image;
                if delta.pos.is_none()
                    && image.width() == image.height()
                    && image.width() <= 2 * SIDE
                {
                    self.0.insert(id, image.clone());
                }
            }
        }
        self.0
            .retain(|id, _| !output.textures_delta.free.contains(id));
        self.1.retain(|id, _| self.0.contains_key(id));
    }
}

/// A grid of tiles, row by row from the north-west. Each is some part of an image, unless it has not come.
#[derive(Clone)]
pub struct Mosaic {
    pub bounds: Bounds,
    pub columns: usize,
    pub cells: Vec<Option<(Arc<ColorImage>, egui::Rect)>>,
    pub tint: Color32,
    pub is_dark: bool,
    pub credit: String,
    /// More tiles are on their way.
    pub is_loading: bool,
}

impl Mosaic {
    pub fn looks_like(&self, other: &Self) -> bool {
        let marks = |mosaic: &Self| -> Vec<_> {
            mosaic
                .cells
                .iter()
                .map(|cell| cell.as_ref().map(|(image, _)| Arc::as_ptr(image)))
                .collect()
        };
        (self.bounds, self.tint) == (other.bounds, other.tint) && marks(self) == marks(other)
    }

    /// `None` where no tile has come.
    pub fn basemap(&self) -> Option<Basemap> {
        self.cells.iter().flatten().next()?;
        let [width, height] =
            [self.columns, self.cells.len() / self.columns].map(|tiles| tiles * SIDE);
        let mut pixels = vec![[0; 4]; width * height];
        for (index, cell) in self.cells.iter().enumerate() {
            let Some((image, part)) = cell else { continue };
            let corner = (index / self.columns * width + index % self.columns) * SIDE;
            for row in 0..SIDE {
                for column in 0..SIDE {
                    let at = part.lerp_inside(
                        egui::vec2(column as f32 + 0.5, row as f32 + 0.5) / SIDE as f32,
                    );
                    let [x, y] = [at.x, at.y].map(|share| {
                        ((share * image.width() as f32) as usize).min(image.width() - 1)
                    });
                    let pixel = if self.is_dark {
                        inverted(image[(x, y)])
                    } else {
                        image[(x, y)]
                    };
                    pixels[corner + row * width + column] =
                        (pixel * self.tint).to_srgba_unmultiplied();
                }
            }
        }
        Basemap::new(
            self.bounds,
            [width as u32, height as u32],
            pixels.as_flattened(),
            self.credit.clone(),
        )
        .ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_the_dark_black_lettering_is_white_and_water_stays_blue() {
        assert_eq!(
            [Color32::BLACK, Color32::WHITE].map(inverted),
            [Color32::WHITE, Color32::BLACK]
        );
        assert_eq!(
            inverted(Color32::from_rgb(170, 211, 223)),
            Color32::from_rgb(32, 73, 85)
        );
    }
}
