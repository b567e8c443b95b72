//! The map: tiles, roads, places and the controls that float over them.

mod controls;
mod gestures;
mod gpu;
mod hover;
mod messages;
mod navigate;
mod tiles;

use std::sync::{Arc, mpsc};

use egui::{Role, Sense, Ui, WidgetInfo};

pub use tiles::TileSource;

use super::App;
use super::paint::{paint, to_scene};
use super::theme::colour;
use super::worker::Picture;
use crate::network::{Bounds, Position, Space};
use crate::scene::{Camera, Overlay, Rect, focus_bounds};
use crate::study::{AreaRole, Mark, Study, View};

/// What a click on the map does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Inspect,
    Tag(Mark),
    AddPlace,
    AddCandidate,
    Draw(AreaRole),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Screenshot {
    File,
    Clipboard,
}

enum Capture {
    /// With when to take it: a moment on, once a menu has faded.
    Wanted(Screenshot, f64),
    Taking(Screenshot, mpsc::Receiver<egui::ColorImage>),
}

pub struct MapView {
    /// `None` until the map has been laid out.
    pub camera: Option<Camera>,
    pub tool: Tool,
    pub shows_search: bool,
    saved_view: Option<View>,
    gesture: gestures::Gesture,
    /// The corners of the area that is being drawn.
    corners: Vec<Position>,
    tiles: tiles::Tiles,
    has_gpu: bool,
    capture: Option<Capture>,
    /// Where the floating controls were, for labels to keep clear of.
    covered: Vec<Rect>,
}

impl MapView {
    pub fn new(graphics: Option<&eframe::egui_wgpu::RenderState>) -> Self {
        Self {
            camera: None,
            tool: Tool::Tag(Mark::POSITIVE),
            shows_search: false,
            saved_view: None,
            gesture: gestures::Gesture::None,
            corners: Vec::new(),
            tiles: tiles::Tiles::default(),
            has_gpu: graphics.map(gpu::install).is_some(),
            capture: None,
            covered: Vec::new(),
        }
    }

    /// Starts over, on a new study.
    pub fn reset(&mut self, study: &Study) {
        self.camera = None;
        self.saved_view = study.view;
        self.pick(if study.case_study.is_some() {
            Tool::Inspect
        } else {
            Tool::Tag(Mark::POSITIVE)
        });
    }

    pub fn pick(&mut self, tool: Tool) {
        self.tool = tool;
        self.corners.clear();
    }

    pub fn zoom_by(&mut self, factor: f64) {
        self.camera
            .iter_mut()
            .for_each(|camera| camera.scale *= factor);
    }

    pub fn fit(&mut self, bounds: Bounds) {
        self.camera = self
            .camera
            .map(|camera| fitted(camera.space, camera.frame, bounds));
    }

    /// Why a map that could have tiles has none.
    pub fn tile_notice(&self) -> Option<&'static str> {
        self.tiles.notice
    }

    pub fn capture(&mut self, target: Screenshot, now: f64) {
        self.capture
            .get_or_insert(Capture::Wanted(target, now + 0.25));
    }
}

impl App {
    /// Centres the map on a position, and zooms in if it is far out.
    pub(super) fn go_to(&mut self, position: Position) {
        if let (Some(camera), Some(picture)) = (&mut self.map.camera, &self.picture) {
            camera.centre = camera.space.flatten(position);
            camera.scale = camera.scale.max(picture.ground.street_scale());
        }
    }

    /// Moves the map by as little as shows the position, clear of the edges and the floating controls.
    pub(super) fn bring_into_view(&mut self, position: Position) {
        if let Some(camera) = &mut self.map.camera {
            let at = camera.point(position);
            let clear = camera.frame.grown(-110.0);
            if is_hidden(at, camera.frame.grown(-30.0), &self.map.covered) {
                let nearest = [0, 1].map(|axis| at[axis].max(clear.min[axis]).min(clear.max[axis]));
                camera.centre =
                    camera.centre + camera.space.flatten(position) - camera.unproject(nearest);
            }
        }
    }
}

/// Whether a point is outside the frame, or under one of the floating controls.
fn is_hidden(at: crate::scene::Point, frame: Rect, covered: &[Rect]) -> bool {
    !frame.contains(at) || covered.iter().any(|rect| rect.contains(at))
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Map"));
    let painter = ui.painter_at(rect);
    painter.rect_filled(rect, 0.0, colour(app.palette().land));
    let Some(picture) = app.picture.clone() else {
        controls::empty_state(app, ui, rect);
        return messages::show(app, ui, rect, None);
    };

    let notice = app.map.tile_notice();
    let mut camera = laid_out(app, &picture, to_scene(rect));
    navigate::navigate(app, ui, &response, &picture, &mut camera);
    app.map.camera = Some(camera);
    let pointer_shapes = gestures::act(app, ui, &response, &picture, &camera);
    draw(app, &painter, &picture, &camera);
    if app.map.tile_notice() != notice {
        // The status bar was drawn before the tiles were tried.
        ui.ctx().request_repaint();
    }
    if app.map.capture.is_some() {
        take_screenshot(app, rect);
    } else {
        paint(&painter, pointer_shapes);
        app.map.covered.clear();
        controls::show(app, ui, rect);
        messages::show(app, ui, rect, Some(&picture));
    }
}

/// Shows `bounds` below the tools that float at the top.
fn fitted(space: Space, frame: Rect, bounds: Bounds) -> Camera {
    let clear = Camera::fitting(
        space,
        Rect {
            min: [frame.min[0], frame.min[1] + 76.0],
            ..frame
        },
        bounds,
        40.0,
    );
    Camera {
        frame,
        centre: clear.unproject(frame.centre()),
        ..clear
    }
}

fn laid_out(app: &App, picture: &Picture, frame: Rect) -> Camera {
    let space = picture.answer.map.network.space;
    match (
        app.map.camera.filter(|camera| camera.space == space),
        app.map.saved_view,
    ) {
        (Some(camera), _) => Camera { frame, ..camera },
        (None, Some(view)) => Camera::from_view(space, frame, view),
        (None, None) => fitted(space, frame, focus_bounds(&picture.answer)),
    }
}

fn draw(app: &mut App, painter: &egui::Painter, picture: &Arc<Picture>, camera: &Camera) {
    let palette = app.palette();
    let [backdrop, roads] = gpu::layers(picture, camera, palette, app.ctx.pixels_per_point());
    painter.extend(app.map.has_gpu.then_some(backdrop));
    let tiles = app.map.tiles.draw(
        painter,
        camera,
        palette,
        app.preferences.tiles,
        &app.outside,
    );
    painter.extend(app.map.has_gpu.then_some(roads));
    let is_capturing = app.map.capture.is_some();
    let overlay = Overlay {
        study: app.study().unwrap_or(&picture.answer.study),
        answer: &picture.answer,
        ground: &picture.ground,
        dots: &picture.dots,
        scale: picture.scale.as_ref(),
        camera,
        palette,
        miles: app.preferences.miles,
        selected: app.selected,
        search_areas: picture.search_areas.as_deref(),
        tiles,
        covered: if is_capturing { &[] } else { &app.map.covered },
    };
    paint(painter, overlay.shapes());
}

/// The floating controls stay hidden from the request until the picture is in.
fn take_screenshot(app: &mut App, rect: egui::Rect) {
    app.ctx.request_repaint();
    app.map.capture = match app.map.capture.take() {
        Some(Capture::Wanted(target, time)) if time <= app.ctx.time() => {
            let (sender, taken) = mpsc::channel();
            let pixels_per_point = app.ctx.pixels_per_point();
            app.ctx.request_screenshot(move |window| {
                _ = sender.send(window.region(&rect.shrink(1.0), Some(pixels_per_point)))
            });
            Some(Capture::Taking(target, taken))
        }
        Some(Capture::Taking(target, taken)) => match (taken.try_recv(), target) {
            (Err(mpsc::TryRecvError::Empty), _) => Some(Capture::Taking(target, taken)),
            (Err(mpsc::TryRecvError::Disconnected), _) => {
                return app
                    .complain("The graphics driver gave no screenshot. Export a figure instead.");
            }
            (Ok(image), Screenshot::File) => return app.save_screenshot(image),
            (Ok(image), Screenshot::Clipboard) => {
                app.ctx.copy_image(image);
                return app.tell("The map is on the clipboard.");
            }
        },
        waiting => waiting,
    };
}
