//! The map: tiles, roads, places and the controls that float over them.

mod context_menu;
mod controls;
mod float;
mod gestures;
mod gpu;
mod hover;
mod keyboard;
mod messages;
mod navigate;
mod target;
mod tile_pixels;
mod tile_watch;
pub mod tiles;

use crate::app::icons;
use crate::draw::Browsing;
use std::sync::Arc;

use egui::{Response, Role, Sense, Ui, WidgetInfo};

use super::paint::{paint, to_scene};
use super::screen::{Change, fitted};
use super::theme::colour;
use super::{Commands, Environment, View};
use crate::app::screen::Part;
use crate::draw::{Camera, Layers, Margins, Overlay, Rect, Shape, focus_bounds};
use crate::session::{Preview, Scene};
use float::Floats;
use gestures::{Gesture, Pointer};

/// What the map keeps for itself.
pub struct Canvas {
    gesture: Gesture,
    /// What the pointer brings with it in this frame, such as a hover card.
    pointer_shapes: Vec<Shape>,
    pub tiles: tiles::Tiles,
    has_gpu: bool,
    /// Where the roads that are being opened are seen from, and whether the user has moved it.
    preview: Option<(Camera, bool)>,
    town_search: controls::TownSearch,

    right_clicked: Option<context_menu::Clicked>,
    /// The keys were used more lately than the pointer.
    is_keyed: bool,
}

/// Takes all the room that is left.
pub fn allocate(ui: &mut Ui) -> Response {
    let (_, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Map"));
    response
}

impl Canvas {
    pub fn new(
        ctx: &egui::Context,
        graphics: Option<&eframe::egui_wgpu::RenderState>,
        outside: &Environment,
    ) -> Self {
        Self {
            gesture: Gesture::None,
            pointer_shapes: Vec::new(),
            tiles: tiles::Tiles::new(ctx, outside),
            has_gpu: graphics.map(gpu::install).is_some(),

            right_clicked: None,
            is_keyed: false,
            preview: None,
            town_search: controls::TownSearch::default(),
        }
    }

    /// Turns what the pointer and the keys do on the map into commands.
    pub fn interact(&mut self, ui: &Ui, view: &View, out: &mut Commands, response: &Response) {
        if let Some(preview) = view.session.preview() {
            return self.move_over_preview(ui, view, response, preview);
        }
        let Some((scene, study)) = view.scene().zip(view.study()) else {
            return;
        };
        let frame = to_scene(response.rect);
        // The map stays where the user has taken it while it was being indexed.
        let moved = self.preview.take().filter(|&(camera, is_moved)| {
            is_moved
                && view.screen.camera.is_none()
                && camera.space == scene.answer.map.network.space
        });
        let mut camera = moved.map_or_else(
            || laid_out(view, scene, frame),
            |(camera, _)| Camera { frame, ..camera },
        );
        self.is_keyed = keyboard::was_used_last(ui).unwrap_or(self.is_keyed);
        // Before the panning, which takes the arrows that are left.
        keyboard::act(
            ui,
            out,
            &Pointer {
                view,
                study,
                scene,
                camera,
                at: response.rect.center(),
            },
        );
        navigate::navigate(
            ui,
            view,
            response,
            scene.answer.map.network.bounds,
            self.gesture == Gesture::Pan,
            &mut camera,
        );
        // Every command asks for another frame, so an unchanged camera must not be sent.
        if view.screen.camera != Some(camera) {
            out.send(Change::Camera(camera));
        }
        gestures::take_keys(ui, view, out);
        let on_road = if scene.answer.population.is_some() && self.gesture == Gesture::None {
            response.hover_pos()
        } else {
            None
        };
        let spot = on_road
            .and_then(|pointer| hover::road_under(&scene.answer, &camera, pointer))
            .map(|snap| snap.spot);
        if spot != view.session.probed_spot() {
            out.send(crate::session::Command::Probe(spot));
        }
        self.pointer_shapes.clear();
        // Not the hover position: a drag goes on when the pointer leaves the map.
        if let Some(at) = ui.input(gestures::pointer_position) {
            let pointer = Pointer {
                view,
                study,
                scene,
                camera,
                at,
            };
            self.pointer_shapes = pointer.act(ui, out, response, &mut self.gesture);
            if response.secondary_clicked() {
                let target = target::target_at(study, view.session.selected(), scene, &camera, at)
                    .map(|(target, _)| target);
                self.right_clicked = Some(context_menu::Clicked {
                    target,
                    position: camera.position(at.into()),
                });
            }
        }
        if self.is_keyed {
            self.pointer_shapes.extend(keyboard::cross(view, &camera));
        }
        if let Some(clicked) = self.right_clicked {
            response.context_menu(|ui| context_menu::show(ui, view, out, (study, scene), clicked));
        }
    }

    fn move_over_preview(&mut self, ui: &Ui, view: &View, response: &Response, preview: &Preview) {
        let frame = to_scene(response.rect);
        let (before, is_moved) = self
            .preview
            .unwrap_or_else(|| (fitted(preview.space, frame, preview.bounds), false));
        let mut camera = Camera { frame, ..before };
        navigate::navigate(
            ui,
            view,
            response,
            preview.bounds,
            response.dragged(),
            &mut camera,
        );
        self.preview = Some((
            camera,
            is_moved || (camera.centre, camera.scale) != (before.centre, before.scale),
        ));
    }

    pub fn show(&mut self, ui: &Ui, view: &View, out: &mut Commands, rect: egui::Rect) {
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 0.0, colour(view.palette.land));
        let mut floats = Floats::over(rect);
        if let Some((preview, (camera, _))) = view.session.preview().zip(self.preview) {
            if self.has_gpu {
                painter.extend(gpu::sketch(
                    &preview.ground,
                    &camera,
                    view.palette,
                    painter.pixels_per_point(),
                ));
            }
            return controls::indexing(ui, view, out, &mut floats, preview);
        }
        let Some((scene, camera)) = view.scene().zip(view.screen.camera) else {
            controls::empty_state(ui, view, out, &mut floats, &mut self.town_search);
            return messages::show(ui, view, out, &mut floats, None);
        };
        let legend = self.draw(&painter, view, scene, &camera);
        if self.tiles.notice != view.screen.tile_notice {
            out.send(Change::TileNotice(self.tiles.notice));
        }
        paint(&painter, self.pointer_shapes.drain(..));
        if !view.screen.is_presenting {
            controls::show(ui, view, out, &mut floats);
            controls::folds(ui, view, out, &mut floats, legend);
        }
        messages::show(ui, view, out, &mut floats, Some(scene));
        if floats.covered != view.screen.covered {
            out.send(Change::Covered(floats.covered));
        }
    }

    /// Returns where the legend is.
    fn draw(
        &mut self,
        painter: &egui::Painter,
        view: &View,
        scene: &Arc<Scene>,
        camera: &Camera,
    ) -> Option<Rect> {
        let palette = view.palette;
        let [backdrop, roads] = gpu::layers(
            scene,
            view.session.probe(),
            camera,
            palette,
            painter.pixels_per_point(),
        );
        // The tiles go between the two layers, so that they hide the backdrop but not the heat.
        if self.has_gpu {
            painter.add(backdrop);
        }
        let tiles = self.tiles.draw(painter, view, camera);
        if self.has_gpu {
            painter.add(roads);
        }
        let overlay = Overlay {
            // The tour asks another question than the study's.
            study: match view.study() {
                Some(study) if scene.slide.is_none() => study,
                _ => &scene.answer.study,
            },
            answer: &scene.answer,
            look: &scene.look,
            ground: &scene.ground,
            dots: &scene.dots,
            scale: scene.scale.as_ref(),
            camera,
            palette,
            margins: if view.screen.shows(Part::Legend) {
                Margins::Full
            } else {
                Margins::NoLegend
            },
            selected: view.session.selected(),
            search_areas: scene.search_areas.as_deref(),
            trade_areas: &scene.trade_areas,
            browsing: Some(Browsing {
                icon: icons::of_kind,
                lit: view.screen.lit.as_ref().map_or(&[], |lit| &lit.places),
            }),
            pin_was: view.session.last_change().and_then(|change| change.pin_was),
            tiles: tiles.as_deref(),
            covered: &view.screen.covered,
        };
        let Layers {
            beneath,
            labels,
            markers,
            corners,
            legend,
        } = overlay.layers();
        paint(
            painter,
            [beneath, labels, markers, corners].into_iter().flatten(),
        );
        legend
    }
}

fn laid_out(view: &View, scene: &Scene, frame: Rect) -> Camera {
    let space = scene.answer.map.network.space;
    match (
        // A camera's centre and scale mean nothing in another space.
        view.screen.camera.filter(|camera| camera.space == space),
        scene.answer.study.selection.viewport,
    ) {
        // A presentation changes the size of the window, and the step has to stay framed.
        (Some(camera), _)
            if view.screen.is_presenting
                && camera.frame != frame
                && let Some(slide) = &scene.slide =>
        {
            fitted(space, frame, slide.story.bounds)
        }

        (Some(camera), _) => Camera { frame, ..camera },
        (None, Some(saved)) => Camera::from_view(space, frame, saved),
        (None, None) => fitted(space, frame, focus_bounds(&scene.answer)),
    }
}
