//! The one way to a picture: a preview that can be moved, its few choices, and Copy beside Save.

use egui::{Sense, Ui, Vec2, vec2};

use super::modal::{DialogChoice, modal};
use super::picture_preview::{Preview, Sketch};
use crate::app::command::{Commands, Delivery, WindowCommand};
use crate::app::map::tiles::Tiles;
use crate::app::preferences::{PictureChoices, Preferences};
use crate::app::theme::{GAP, colour};
use crate::app::view::View;
use crate::app::{number_box, widgets};
use crate::draw::{Camera, Palette};
use crate::engine::network::{Bounds, Space};
use crate::export::{Format, Layout, Options, Size};
use crate::session::{Command, Export};

const SIZES: [(&str, Size); 3] = [
    ("Slide", Size([1920, 1080])),
    ("Page", Size([2480, 3508])),
    ("4K", Size([3840, 2160])),
];
const CHOICES_WIDTH: f32 = 190.0;
/// Seconds after which a picture goes out with the tiles that have come.
const PATIENCE: f64 = 5.0;

/// What has been chosen so far.
pub struct PictureForm {
    choices: PictureChoices,
    title: String,
    is_dark: bool,
    /// What the map must show.
    bounds: Bounds,
    /// Where the picture goes once its preview is whole.
    delivery: Option<Delivery>,
    waiting_since: Option<f64>,
    pub preview: Preview,
}

impl PictureForm {
    pub fn new(view: &View, delivery: Option<Delivery>) -> Option<Self> {
        Some(Self {
            choices: view.preferences.picture,
            title: view.scene()?.title(),
            is_dark: view
                .preferences
                .picture
                .dark
                .unwrap_or(view.palette.is_dark),
            bounds: view.screen.camera?.visible(),
            delivery,
            waiting_since: None,
            preview: Preview::default(),
        })
    }

    fn options(&self) -> Options {
        Options {
            size: self.choices.size,
            parts: self.choices.parts,
            dark: self.is_dark,
            title: Some(self.title.clone()),
            bounds: Some(self.bounds),
            ..Options::default()
        }
    }

    /// Returns whether it stays open.
    pub fn show(
        &mut self,
        ctx: &egui::Context,
        view: &View,
        out: &mut Commands,
        tiles: &mut Tiles,
    ) -> bool {
        let window = ctx.content_rect().size();
        let width = (window.x - 120.0).min(1400.0);
        let room = vec2(
            width - CHOICES_WIDTH - 3.0 * GAP,
            (window.y - 190.0).min(0.56 * width),
        );
        let mut whole = None;
        let outcome = modal(ctx, "Picture", width, &["Copy", "Save…", "Cancel"], |ui| {
            ui.horizontal_top(|ui| {
                whole = self.preview(ui, view, tiles, room);
                ui.vertical(|ui| self.choices(ui, tiles.are_in_use(view)));
            });
            self.choices.size.check().is_ok()
        });
        if let DialogChoice::Chose(button) = outcome {
            self.delivery = Some([Delivery::Clipboard, Delivery::NamedFile][button]);
        }
        if self.choices != view.preferences.picture && self.choices.size.check().is_ok() {
            out.send(WindowCommand::Prefer(Preferences {
                picture: self.choices,
                ..view.preferences.clone()
            }));
        }
        let Some((delivery, options)) = self.delivery.zip(whole) else {
            return outcome != DialogChoice::Dismissed;
        };
        out.send(match delivery {
            Delivery::Clipboard => Command::CopyPicture(options),
            Delivery::NamedFile => Command::Export(Export::File(self.choices.format, options)),
            Delivery::NextFile => Command::SavePicture(self.choices.format, options),
        });
        false
    }

    /// Returns the options of the picture, once it shows all that it is going to.
    fn preview(
        &mut self,
        ui: &mut Ui,
        view: &View,
        tiles: &mut Tiles,
        room: Vec2,
    ) -> Option<Options> {
        let (well, _) = ui.allocate_exact_size(room, Sense::hover());
        ui.painter()
            .rect_filled(well, 4.0, colour(view.palette.well));
        let scene = view.scene()?;
        let layout = Layout::of(&self.options());
        let scale = (room / Vec2::from(layout.size)).min_elem();
        let rect = egui::Rect::from_center_size(well.center(), scale * Vec2::from(layout.size));
        let camera = self.steer(ui, rect, &layout, scene.answer.map.network.space);

        let density = ui.ctx().pixels_per_point();
        let densities = [
            scale * density,
            self.choices.size.0[0] as f32 / layout.size[0],
        ];
        let mosaic = if self.choices.has_tiles && tiles.are_in_use(view) {
            tiles.mosaic(ui.ctx(), Palette::of(self.is_dark), &camera, densities)
        } else {
            None
        };
        let now = ui.ctx().time();
        let has_waited =
            self.delivery.is_some() && now - *self.waiting_since.get_or_insert(now) > PATIENCE;
        let is_loading = mosaic.as_ref().is_some_and(|mosaic| mosaic.is_loading) && !has_waited;
        if is_loading {
            ui.ctx().request_repaint_after_secs(0.1);
        }
        let has_failed = mosaic.as_ref().map_or(tiles.have_failed(), |mosaic| {
            mosaic.is_loading && has_waited
        });
        let lacks_tiles = self.choices.has_tiles && has_failed;
        let pixels = Size(
            [rect.width(), rect.height()].map(|side| (side * density).round().max(1.0) as u32),
        );
        let options = self.preview.follow(
            ui.ctx(),
            &Sketch {
                scene: scene.clone(),
                options: Options {
                    lacks_tiles,
                    ..self.options()
                },
                mosaic,
                pixels,
            },
        );
        self.preview.paint(ui, rect, &camera);
        ui.painter().rect_stroke(
            rect,
            0.0,
            (1.0, colour(view.palette.hairline)),
            egui::StrokeKind::Inside,
        );
        if is_loading { None } else { options }
    }

    /// Pans and zooms by the pointer and the keys. The camera is in the picture's own points.
    fn steer(&mut self, ui: &Ui, rect: egui::Rect, layout: &Layout, space: Space) -> Camera {
        let response = ui
            .interact(rect, egui::Id::unique("picture"), Sense::DRAG)
            .on_hover_cursor(egui::CursorIcon::Grab);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Preview"));
        let mut camera = Camera::fitting(space, layout.map, self.bounds, 0.0);
        let per_point = layout.size[0] / rect.width();
        let mut shift = response.drag_delta() * per_point;
        let mut zoom = 1.0;
        let mut anchor = camera.centre;
        if let Some(pointer) = response.hover_pos() {
            zoom = ui.input_mut(|input| {
                input.zoom_delta()
                    * (std::mem::take(&mut input.smooth_scroll_delta).y / 140.0).exp()
            });
            anchor = camera.unproject(((pointer - rect.min) * per_point).into());
        }
        if ui.memory(|memory| memory.focused().is_none()) {
            let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
            shift += 60.0
                * vec2(
                    presses(egui::Key::ArrowLeft) - presses(egui::Key::ArrowRight),
                    presses(egui::Key::ArrowUp) - presses(egui::Key::ArrowDown),
                );
            zoom *= 1.25_f32.powf(
                presses(egui::Key::Plus) + presses(egui::Key::Equals) - presses(egui::Key::Minus),
            );
        }
        if shift != Vec2::ZERO || zoom != 1.0 {
            let centre = camera.unproject((egui::Pos2::from(layout.map.centre()) - shift).into());
            camera.centre = anchor + (centre - anchor) / f64::from(zoom);
            camera.scale *= f64::from(zoom);
            self.bounds = camera.visible();
        }
        Camera::fitting(space, layout.map, self.bounds, 0.0)
    }

    fn choices(&mut self, ui: &mut Ui, has_tiles: bool) {
        let PictureChoices {
            size,
            parts,
            has_tiles: wants_tiles,
            dark,
            format,
        } = &mut self.choices;
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.horizontal(|ui| {
            for (name, usual) in SIZES {
                ui.selectable_value(size, usual, name);
            }
        });
        ui.horizontal(|ui| {
            for (side, name) in size.0.iter_mut().zip(["Width", "Height"]) {
                widgets::named(
                    ui.add(number_box::pixels(ui, side).range(Size::SIDES)),
                    name,
                );
                ui.label(if name == "Width" { "×" } else { "pixels" });
            }
        });
        ui.add_space(GAP);
        switch(
            ui,
            "Map tiles",
            wants_tiles,
            has_tiles,
            "This map has no tiles",
        );
        ui.checkbox(&mut parts.title, "Title");
        ui.add_enabled_ui(parts.title, |ui| {
            widgets::text_box(
                ui,
                &mut self.title,
                "The title's text",
                CHOICES_WIDTH - 2.0 * GAP,
            )
        });
        switch(
            ui,
            "Side column",
            &mut parts.side,
            Layout::has_room_for_a_side(*size),
            "It needs a wide picture",
        );
        ui.checkbox(&mut parts.legend, "Legend");
        ui.checkbox(&mut parts.labels, "Labels");
        ui.checkbox(&mut parts.untagged, "Untagged places");
        if ui.checkbox(&mut self.is_dark, "Dark").changed() {
            *dark = Some(self.is_dark);
        }
        ui.add_space(GAP);
        ui.horizontal(|ui| {
            for own in Format::ALL.into_iter().filter(|own| own.is_picture()) {
                ui.selectable_value(format, own, own.extension().to_uppercase());
            }
        });
        widgets::hint(
            ui,
            "Drag and zoom the preview. On the map, C copies and S saves with these choices.",
        );
    }
}

/// A switch that shows as off, and keeps its value, where it cannot apply.
fn switch(ui: &mut Ui, name: &str, is_on: &mut bool, applies: bool, why_not: &str) {
    let mut off = false;
    ui.add_enabled(
        applies,
        egui::Checkbox::new(if applies { is_on } else { &mut off }, name),
    )
    .on_disabled_hover_text(why_not);
}
