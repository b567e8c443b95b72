//! Panning and zooming.

use egui::{Key, Response, Ui, Vec2};

use crate::app::View;
use crate::draw::Camera;
use crate::engine::network::{Bounds, Flat, WORLD_WIDTH};

pub fn navigate(
    ui: &Ui,
    view: &View,
    response: &Response,
    bounds: Bounds,
    is_panning: bool,
    camera: &mut Camera,
) {
    let mut shift = if is_panning {
        response.drag_delta()
    } else {
        Vec2::ZERO
    };
    let mut zoom = 1.0;
    if response.contains_pointer() {
        let (pinch, wheel, touch) = ui.input(|input| {
            (
                input.zoom_delta(),
                input.smooth_scroll_delta.y,
                input.multi_touch(),
            )
        });
        // The exponential makes equal turns in and out cancel exactly.
        zoom = f64::from(pinch * (wheel / 140.0).exp());
        shift = touch.map_or(shift, |touch| touch.translation_delta);
    }
    // A widget that has the focus needs the arrow keys for itself.
    if ui.memory(|memory| memory.focused().is_none())
        && !view.has_dialog
        && view.session.job().is_none()
    {
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
        shift += 80.0
            * Vec2::new(
                presses(Key::ArrowLeft) - presses(Key::ArrowRight),
                presses(Key::ArrowUp) - presses(Key::ArrowDown),
            );
    }
    camera.centre = camera.centre
        - Flat {
            x: shift.x.into(),
            // The screen's y runs down, and the plane's runs up.
            y: (-shift.y).into(),
        } / camera.scale;

    let size = bounds.diagonal().max(f64::MIN_POSITIVE);
    // A globe zooms out until the world is 512 points wide. A plane has no known unit, so its
    // limits go by the size of the roads.
    let (least, most) = if camera.space.is_globe() {
        (512.0 / WORLD_WIDTH, 20.0)
    } else {
        (40.0 / size, 2e6 / size)
    };
    let anchor = match response.hover_pos() {
        Some(pointer) if zoom != 1.0 => camera.unproject(pointer.into()),
        _ => camera.centre,
    };
    let scale = (camera.scale * zoom).clamp(least, most);
    // This keeps the anchor at the same spot on the screen, even when the zoom is clamped.
    camera.centre = anchor + (camera.centre - anchor) * (camera.scale / scale);
    camera.scale = scale;
}
