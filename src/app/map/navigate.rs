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
        zoom = f64::from(pinch * (wheel / 140.0).exp());
        shift = touch.map_or(shift, |touch| touch.translation_delta);
    }
    if ui.memory(|memory| memory.focused().is_none()) && !view.has_dialog {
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
            y: (-shift.y).into(),
        } / camera.scale;

    let size = bounds.diagonal().max(f64::MIN_POSITIVE);
    let (least, most) = if camera.space.is_globe() {
        (512.0 / WORLD_WIDTH, 20.0)
    } else {
        (40.0 / size, 2e6 / size)
    };
    let anchor = response
        .hover_pos()
        .filter(|_| zoom != 1.0)
        .map_or(camera.centre, |pointer| camera.unproject(pointer.into()));
    let scale = (camera.scale * zoom).clamp(least, most);
    camera.centre = anchor + (camera.centre - anchor) * (camera.scale / scale);
    camera.scale = scale;
}
