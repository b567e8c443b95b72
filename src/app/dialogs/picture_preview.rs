//! A picture as it will be exported, drawn on a thread of its own so that it can be moved about meanwhile.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use egui::{Color32, Pos2, Rect, Ui};

use crate::app::map::tiles::Mosaic;
use crate::app::paint::to_egui;
use crate::app::theme::colour;
use crate::draw::{Camera, Palette};
use crate::export::{self, Basemap, Layout, Options, Picture, Size};
use crate::session::Scene;

/// All that a preview depends on.
#[derive(Clone)]
pub struct Sketch {
    pub scene: Arc<Scene>,
    /// With no basemap, which is made from the `mosaic`.
    pub options: Options,
    pub mosaic: Option<Mosaic>,
    pub pixels: Size,
}

impl Sketch {
    fn has_the_tiles_of(&self, other: &Self) -> bool {
        match (&self.mosaic, &other.mosaic) {
            (Some(own), Some(theirs)) => own.looks_like(theirs),
            (own, theirs) => own.is_none() && theirs.is_none(),
        }
    }

    fn looks_like(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.scene, &other.scene)
            && (&self.options, self.pixels) == (&other.options, other.pixels)
            && self.has_the_tiles_of(other)
    }
}

struct Drawn {
    sketch: Sketch,
    basemap: Option<Arc<Basemap>>,
    picture: Result<egui::TextureHandle, String>,
}

/// The newest picture, and the one that is being drawn.
#[derive(Default)]
pub struct Preview {
    shown: Option<Drawn>,
    coming: Option<Receiver<Drawn>>,
}

impl Preview {
    #[cfg(test)]
    pub fn is_drawing(&self) -> bool {
        self.coming.is_some()
    }

    /// Catches up with `sketch`. Once it shows just that, it returns the options that would export it.
    pub fn follow(&mut self, ctx: &egui::Context, sketch: &Sketch) -> Option<Options> {
        match self.coming.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return None,
            Some(Ok(drawn)) => self.shown = Some(drawn),
            Some(Err(TryRecvError::Disconnected)) => {
                self.shown = Some(Drawn {
                    sketch: sketch.clone(),
                    basemap: None,
                    picture: Err("the preview stopped unexpectedly".to_owned()),
                })
            }
            None => {}
        }
        self.coming = None;
        if let Some(shown) = self
            .shown
            .as_ref()
            .filter(|shown| shown.sketch.looks_like(sketch))
        {
            return Some(Options {
                basemap: shown.basemap.clone(),
                ..sketch.options.clone()
            });
        }
        let kept = self
            .shown
            .as_ref()
            .filter(|shown| shown.sketch.has_the_tiles_of(sketch))
            .and_then(|shown| shown.basemap.clone());
        let (sender, coming) = mpsc::channel();
        let ctx = ctx.clone();
        let sketch = sketch.clone();
        std::thread::spawn(move || {
            _ = sender.send(draw(&ctx, sketch, kept));
            ctx.request_repaint();
        });
        self.coming = Some(coming);
        None
    }

    /// `camera` is the present one, in the picture's own points. Until a picture for it has come, the last one's map is moved.
    pub fn paint(&self, ui: &Ui, rect: Rect, camera: &Camera) {
        let painter = ui.painter_at(rect);
        let Some(Drawn {
            sketch, picture, ..
        }) = &self.shown
        else {
            return;
        };
        let texture = match picture {
            Ok(texture) => texture.id(),
            Err(why) => {
                painter.text(
                    rect.center(),
                    egui::Align2::CENTER_CENTER,
                    why,
                    egui::FontId::proportional(11.0),
                    ui.visuals().warn_fg_color,
                );
                return;
            }
        };
        painter.image(
            texture,
            rect,
            Rect::from_min_max(Pos2::ZERO, Pos2::new(1.0, 1.0)),
            Color32::WHITE,
        );
        let Layout { size, map } = Layout::of(&sketch.options);
        let Some(then) = sketch
            .options
            .bounds
            .map(|bounds| Camera::fitting(camera.space, map, bounds, 0.0))
        else {
            return;
        };
        if then != *camera && map == camera.frame {
            let share = |[x, y]: [f32; 2]| Pos2::new(x / size[0], y / size[1]);
            let on_screen = |corners: [[f32; 2]; 2]| {
                Rect::from_points(&corners.map(|corner| rect.lerp_inside(share(corner).to_vec2())))
            };
            let painter = painter.with_clip_rect(on_screen([map.min, map.max]));
            painter.rect_filled(rect, 0.0, colour(Palette::of(sketch.options.dark).land));
            let moved =
                on_screen([map.min, map.max].map(|corner| camera.project(then.unproject(corner))));
            let part = to_egui(map);
            painter.image(
                texture,
                moved,
                Rect::from_min_max(share(part.min.into()), share(part.max.into())),
                Color32::WHITE,
            );
        }
    }
}

fn draw(ctx: &egui::Context, sketch: Sketch, kept: Option<Arc<Basemap>>) -> Drawn {
    let basemap = kept.or_else(|| sketch.mosaic.as_ref()?.basemap().map(Arc::new));
    let options = Options {
        basemap: basemap.clone(),
        ..sketch.options.clone()
    };
    let picture = export::picture(
        &sketch.scene.answer,
        &sketch.scene.told(options),
        sketch.pixels,
    )
    .map(|Picture { size, rgba, .. }| {
        let image =
            egui::ColorImage::from_rgba_premultiplied(size.map(|side| side as usize), &rgba);
        ctx.load_texture("preview", image, egui::TextureOptions::LINEAR)
    });
    Drawn {
        sketch,
        basemap,
        picture,
    }
}
