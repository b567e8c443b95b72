//! The map with no mouse: a cross at its centre stands for the pointer, and Shift with an arrow drags.

use egui::{Event, Key, Modifiers, Ui, Vec2, vec2};

use super::gestures::Pointer;
use super::target::Target;
use crate::app::command::Commands;
use crate::app::screen::Tool;
use crate::app::view::View;
use crate::draw::{Camera, Shape, Stroke};
use crate::engine::network::Position;
use crate::study::SiteRef;

/// How far one press drags, in points.
const STEP: f32 = 10.0;
const ARM: f32 = 11.0;

/// Whether the keys were used more lately than the pointer, if either was used in this frame.
pub fn was_used_last(ui: &Ui) -> Option<bool> {
    ui.input(|input| {
        input.events.iter().rev().find_map(|event| match event {
            Event::Key { .. } => Some(true),
            Event::PointerMoved(_) => Some(false),
            _ => None,
        })
    })
}

fn places_something(tool: Tool) -> bool {
    !matches!(tool, Tool::Inspect | Tool::Tag(_))
}

/// Where Space would click.
pub fn cross(view: &View, camera: &Camera) -> Vec<Shape> {
    let mut shapes = Vec::new();
    if places_something(view.tool()) {
        let [x, y] = camera.frame.centre();
        for stroke in [
            Stroke(4.0, view.palette.panel),
            Stroke(1.5, view.palette.ink),
        ] {
            shapes.push(Shape::line([x - ARM, y], [x + ARM, y], stroke));
            shapes.push(Shape::line([x, y - ARM], [x, y + ARM], stroke));
        }
    }
    shapes
}

/// `centre` is a pointer that rests on the cross.
pub fn act(ui: &Ui, out: &mut Commands, centre: &Pointer) {
    // A control that has the focus needs these keys for itself.
    if centre.view.has_dialog || ui.memory(|memory| memory.focused().is_some()) {
        return;
    }
    let take =
        |modifiers, key| ui.input_mut(|input| input.count_and_consume_key(modifiers, key)) as f32;
    if places_something(centre.view.tool()) && take(Modifiers::NONE, Key::Space) > 0.0 {
        centre.tap(out);
    }
    let [left, right, up, down] = [
        Key::ArrowLeft,
        Key::ArrowRight,
        Key::ArrowUp,
        Key::ArrowDown,
    ]
    .map(|key| take(Modifiers::SHIFT, key));
    let way = STEP * vec2(right - left, down - up);
    if way != Vec2::ZERO
        && let Some((target, position)) = held(centre)
    {
        let from = egui::Pos2::from(centre.camera.point(position));
        centre.drag(out, target, from + way - centre.at);
    }
}

/// What the arrows drag: the selected place, or else the candidate or the planned store in focus.
fn held(pointer: &Pointer) -> Option<(Target, Position)> {
    let Pointer {
        view, study, scene, ..
    } = pointer;
    if let Some(key) = view.session.selected()
        && view.tool() == Tool::Inspect
    {
        let moved = study.question.what_if.position_of(key);
        return Some((
            Target::Place(key),
            moved.unwrap_or(study.data.places.get(key)?.position),
        ));
    }
    match study.selection.focus {
        SiteRef::Candidate(id) => Some((
            Target::Candidate(id),
            study.data.candidates.get(id)?.position,
        )),
        SiteRef::Shortlist(index) if scene.answer.found.plan().is_some() => Some((
            Target::Planned(index),
            scene.answer.found.sites.get(index)?.position,
        )),
        SiteRef::Shortlist(_) => None,
    }
}
