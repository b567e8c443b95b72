//! What the pointer and the keys do on the map.

use std::sync::Arc;

use egui::{CursorIcon, Key, PointerButton, Pos2, Response, Ui, Vec2};

use super::Tool;
use super::hover::{hover, tip};
use crate::app::App;
use crate::app::panels::Section;
use crate::app::worker::Picture;
use crate::network::{Bounds, Flat, Position};
use crate::scene::{Camera, Shape, Stroke};
use crate::study::{
    Area, AreaRole, Candidate, Evidence, Mark, Place, PlaceInfo, PlaceKey, SiteRef, Tag,
};
use crate::wording::counted;

/// How near, in points, the pointer must be to what it means.
pub const REACH: f32 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gesture {
    None,
    /// The press tagged a place. That is taken back if the press turns out to begin a pan.
    Tagged,
    Pan,
    Box(Mark, Flat),
    /// With the offset from the pointer to what it holds.
    Move(Target, Vec2),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Place(PlaceKey),
    Candidate(usize),
}

fn target_at(
    app: &App,
    picture: &Picture,
    camera: &Camera,
    pointer: Pos2,
) -> Option<(Target, Pos2)> {
    let study = app.study()?;
    let lots = study.candidates_in_force().iter().enumerate();
    let lots = lots.map(|(index, lot)| {
        (
            Target::Candidate(index),
            Pos2::from(camera.point(lot.position)),
            6.0,
        )
    });
    let near = Bounds::from_iter([camera.unproject(pointer.into())])
        .grown(f64::from(2.0 * REACH) / camera.scale);
    let places = picture
        .dots
        .inside(picture.ground.origin, near, 0)
        .filter_map(|(key, _)| {
            let place = study.places.get(key)?;
            // A marker is larger than a dot, and hides the dots beneath it.
            Some((
                Target::Place(key),
                Pos2::from(camera.point(place.position)),
                if place.tag.is_set() || app.selected == Some(key) {
                    4.0
                } else {
                    0.0
                },
            ))
        });
    let distances = lots
        .chain(places)
        .map(|(target, at, size)| (target, at, at.distance(pointer) - size));
    distances
        .filter(|found| found.2 <= REACH)
        .min_by(|a, b| a.2.total_cmp(&b.2))
        .map(|(target, at, _)| (target, at))
}

/// Acts on presses, clicks and drags, and returns what to draw at the pointer.
pub fn act(
    app: &mut App,
    ui: &Ui,
    response: &Response,
    picture: &Picture,
    camera: &Camera,
) -> Vec<Shape> {
    let (pointer, origin, is_pressed, shift) = ui.input(|input| {
        (
            input.pointer.latest_pos(),
            input.pointer.press_origin(),
            input.pointer.primary_pressed(),
            input.modifiers.shift,
        )
    });
    take_keys(app, ui);
    let Some(pointer) = pointer else {
        return Vec::new();
    };
    let position = |at: Pos2| camera.position(at.into());
    let picks = matches!(
        app.map.tool,
        Tool::Inspect | Tool::Tag(_) | Tool::AddCandidate
    );
    let target = |app: &App, at| {
        target_at(app, picture, camera, at).filter(|(target, _)| {
            picks && (app.map.tool != Tool::AddCandidate || matches!(target, Target::Candidate(_)))
        })
    };
    let tag_of = |app: &App, key| {
        app.study()
            .and_then(|study| study.places.get(key))
            .map(|place| place.tag)
            .unwrap_or_default()
    };

    // Tagging on the press has the answer there before the button is up.
    if is_pressed
        && response.contains_pointer()
        && !shift
        && let (Tool::Tag(mark), Some((Target::Place(key), _))) =
            (app.map.tool, target(app, origin.unwrap_or(pointer)))
        && !tag_of(app, key).is_set()
    {
        app.set_mark(mark, &[key], true);
        app.map.gesture = Gesture::Tagged;
    }
    if response.drag_started() {
        if app.map.gesture == Gesture::Tagged {
            app.document
                .iter_mut()
                .for_each(|document| document.history.retract());
        }
        let origin = origin.unwrap_or(pointer);
        let is_primary = response.dragged_by(PointerButton::Primary);
        let can_move = |app: &App, target| !matches!(target, Target::Place(key) if !tag_of(app, key).is_set() && app.selected != Some(key));
        app.map.gesture = match (app.map.tool, target(app, origin)) {
            (Tool::Tag(mark), _) if shift && is_primary => {
                Gesture::Box(mark, camera.unproject(origin.into()))
            }
            (_, Some((target, at))) if is_primary && can_move(app, target) => {
                Gesture::Move(target, at - origin)
            }
            _ => {
                // The map catches up with the way the pointer has come since the press.
                app.map.camera = Some(Camera {
                    centre: camera.centre + camera.unproject(origin.into())
                        - camera.unproject(pointer.into()),
                    ..*camera
                });
                Gesture::Pan
            }
        };
    }
    if response.clicked() {
        let clicked = target(app, pointer).map(|(target, _)| target);
        click(
            app,
            picture,
            camera,
            clicked,
            pointer,
            response.double_clicked(),
        );
    }

    let mut shapes = sketch(app, camera, response.hover_pos());
    match app.map.gesture {
        Gesture::Move(Target::Place(key), offset) => {
            app.edit("moving a place", |study| {
                study
                    .places
                    .edit(key, |place| place.position = position(pointer + offset))
            });
            app.selected = Some(key);
        }
        Gesture::Move(Target::Candidate(index), offset) => {
            app.edit("moving a candidate", |study| {
                Arc::make_mut(&mut study.candidates)
                    .iter_mut()
                    .skip(index)
                    .take(1)
                    .for_each(|lot| lot.position = position(pointer + offset))
            });
        }
        Gesture::Box(mark, from) => {
            let bounds = Bounds::from_iter([from, camera.unproject(pointer.into())]);
            let keys: Vec<PlaceKey> = picture
                .dots
                .inside(picture.ground.origin, bounds, 0)
                .map(|(key, _)| key)
                .collect();
            let rect = egui::Rect::from_two_pos(camera.project(from).into(), pointer);
            let colour = app.palette().mark(mark);
            shapes.push(Shape::Box {
                rect: crate::app::paint::to_scene(rect),
                radius: 2.0,
                fill: colour.faded(0.12),
                stroke: Stroke(1.5, colour),
            });
            shapes.extend(tip(app, camera, pointer, &counted(keys.len(), "place"), ""));
            if response.drag_stopped() {
                app.toggle_mark(mark, &keys);
            }
        }
        Gesture::Pan => ui.ctx().set_cursor_icon(CursorIcon::Grabbing),
        Gesture::None | Gesture::Tagged if response.hovered() => {
            let hovered = target(app, pointer);
            ui.ctx().set_cursor_icon(if hovered.is_some() {
                CursorIcon::PointingHand
            } else if matches!(app.map.tool, Tool::Inspect | Tool::Tag(_)) {
                CursorIcon::Default
            } else {
                CursorIcon::Crosshair
            });
            shapes.extend(
                hover(app, picture, camera, pointer, hovered)
                    .into_iter()
                    .flatten(),
            );
        }
        Gesture::None | Gesture::Tagged => {}
    }
    if !ui.input(|input| input.pointer.any_down()) {
        app.map.gesture = Gesture::None;
    }
    shapes
}

fn take_keys(app: &mut App, ui: &Ui) {
    let is_pressed = |key| {
        app.dialog.is_none() && !app.keys_are_taken && ui.input(|input| input.key_pressed(key))
    };
    match (
        app.map.tool,
        is_pressed(Key::Enter),
        is_pressed(Key::Escape),
    ) {
        (Tool::Draw(role), true, _) => finish_area(app, role),
        (Tool::Draw(_) | Tool::AddPlace | Tool::AddCandidate, _, true) => {
            app.map.pick(Tool::Inspect)
        }
        (_, _, true) => (app.selected, app.notice, app.panels.notes_from) = (None, None, None),
        _ => {}
    }
}

fn click(
    app: &mut App,
    picture: &Picture,
    camera: &Camera,
    target: Option<Target>,
    pointer: Pos2,
    is_double: bool,
) {
    let position = camera.position(pointer.into());
    match (app.map.tool, target) {
        (Tool::Draw(role), _) => {
            let is_on = |corner: Option<&Position>| {
                corner.is_some_and(|&corner| pointer.distance(camera.point(corner).into()) < REACH)
            };
            let closes = is_on(app.map.corners.first());
            let repeats = is_on(app.map.corners.last());
            if closes || (repeats && is_double) {
                finish_area(app, role)
            } else if !repeats {
                app.map.corners.push(position)
            }
        }
        (Tool::AddPlace, _) => {
            let mut added = None;
            app.edit("adding a place", |study| {
                let number = study
                    .places
                    .iter()
                    .filter(|(_, place)| place.info.id.starts_with("added-"))
                    .filter_map(|(_, place)| place.info.id[6..].parse::<u32>().ok())
                    .max()
                    .unwrap_or(0)
                    .saturating_add(1);
                let info = PlaceInfo {
                    id: format!("added-{number}"),
                    name: format!("New place {number}"),
                    category: "added".to_owned(),
                    fields: Vec::new(),
                };
                // The customer data cannot know it, so it starts with a typical weight.
                let weight =
                    (study.evidence != Evidence::None).then(|| picture.answer.typical_weight());
                added = Some(study.places.add(Place {
                    position,
                    tag: Tag {
                        role: Some(crate::study::Role::Positive),
                        reference: false,
                        weight,
                    },
                    info: Arc::new(info),
                }));
            });
            app.selected = added;
        }
        (_, Some(Target::Candidate(index))) => app.focus_on(SiteRef::Candidate(index)),
        (Tool::AddCandidate, _) => {
            let street = picture
                .answer
                .map
                .snap(position)
                .and_then(|snap| picture.answer.map.network.street(snap.spot));
            let name =
                |count: usize| street.map_or_else(|| format!("Lot {}", count + 1), str::to_owned);
            app.edit("adding a candidate", |study| {
                let name = name(study.candidates.len());
                Arc::make_mut(&mut study.candidates).push(Candidate {
                    name,
                    position,
                    cost: None,
                });
            });
            app.panels.reveal(Section::Candidates);
        }
        (tool, Some(Target::Place(key))) => {
            app.selected = Some(key);
            match tool {
                Tool::Tag(mark) if app.map.gesture != Gesture::Tagged => {
                    app.toggle_mark(mark, &[key])
                }
                Tool::Inspect => app.mask_if_touring(key),
                _ => {}
            }
        }
        (_, None) if is_double => {
            app.map.camera = Some(Camera {
                centre: (camera.centre + camera.unproject(pointer.into())) / 2.0,
                scale: camera.scale * 2.0,
                ..*camera
            })
        }
        (_, None) => app.selected = None,
    }
}

fn finish_area(app: &mut App, role: AreaRole) {
    if app.map.corners.len() >= 3 {
        let outlines = vec![vec![std::mem::take(&mut app.map.corners)]];
        app.edit("drawing an area", |study| {
            let name = format!("Area {}", study.areas.len() + 1);
            Arc::make_mut(&mut study.areas).push(Area {
                name,
                role,
                outlines,
                cost: None,
            });
        });
        app.map.pick(Tool::Inspect);
        app.panels.reveal(Section::Where);
    }
}

/// The area that is being drawn, up to the pointer.
fn sketch(app: &App, camera: &Camera, pointer: Option<Pos2>) -> Vec<Shape> {
    let palette = app.palette();
    let corners = app.map.corners.iter().map(|&corner| camera.point(corner));
    let line = Shape::Line {
        points: corners.clone().chain(pointer.map(Into::into)).collect(),
        stroke: Stroke(2.0, palette.accent),
    };
    [line]
        .into_iter()
        .chain(corners.map(|centre| Shape::Circle {
            centre,
            radius: 4.5,
            fill: palette.panel,
            stroke: Stroke(2.0, palette.accent),
        }))
        .collect()
}
