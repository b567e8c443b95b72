//! Runs the window's frames without opening a window, so that the benchmark can time them.

use std::time::{Duration, Instant};

use eframe::App as _;
use egui::{Event, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};

use super::screen::Change;
use super::{App, Environment, Launch};
use crate::session::Failure;
use crate::study::Study;

/// The time of each frame while the map is dragged about at 1920×1080, tessellation included, and
/// whether the window asks for another frame once it is left alone.
pub fn pan(study: &Study, zoom: f64) -> Result<(Vec<Duration>, bool), Failure> {
    let ctx = egui::Context::default();
    let home = tempfile::tempdir()?;
    let outside = Environment::apart(home.path());
    let mut app = App::new(
        &eframe::CreationContext::_new_kittest(ctx.clone()),
        outside,
        Launch::default(),
    );
    app.session.open_now(Ok::<_, Failure>(study.clone()));
    let mut frame = eframe::Frame::_new_kittest();
    let mut clock = 0.0;
    let mut step = |app: &mut App, events: Vec<Event>| {
        clock += 1.0 / 60.0;
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0))),
            time: Some(clock),
            events,
            ..RawInput::default()
        };
        let started = Instant::now();
        let mut output = ctx.run_ui(input, |ui| {
            app.logic(&ctx, &mut frame);
            app.ui(ui, &mut frame);
        });
        output.textures_delta.clear();
        std::hint::black_box(ctx.tessellate(output.shapes, output.pixels_per_point));
        started.elapsed()
    };
    // The first frame lays the map out. Until then there is no camera to zoom.
    step(&mut app, Vec::new());
    app.apply(Change::Zoom(zoom).into());
    let start = Pos2::new(900.0, 700.0);
    let button = |pressed| Event::PointerButton {
        pos: start,
        // The middle button pans whatever is under it, and never tags a place.
        button: PointerButton::Middle,
        pressed,
        modifiers: Modifiers::NONE,
    };
    step(&mut app, vec![Event::PointerMoved(start)]);
    step(&mut app, vec![button(true)]);
    let times = (0..240)
        .map(|tick| {
            step(
                &mut app,
                vec![Event::PointerMoved(
                    start + 150.0 * egui::Vec2::angled(tick as f32 / 20.0),
                )],
            )
        })
        .collect();
    step(&mut app, vec![button(false), Event::PointerGone]);
    // Two seconds on the window's clock, for animations to end.
    for _ in 0..120 {
        step(&mut app, Vec::new());
    }
    Ok((times, ctx.has_requested_repaint() || app.session.is_busy()))
}
