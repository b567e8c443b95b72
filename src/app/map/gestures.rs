//! What the pointer and the keys do on the map.

use std::sync::Arc;

use egui::{CursorIcon, Key, PointerButton, Pos2, Response, Ui, Vec2};

use super::Tool;
use crate::app::App;
use crate::app::panels::Section;
use crate::app::worker::Picture;
use crate::network::{Bounds, Flat, Position, WORLD_WIDTH};
use crate::scene::{Camera, Colour, Rect, Shape, Stroke, Text};
use crate::study::{Area, AreaRole, Candidate, Evidence, Mark, Place, PlaceInfo, PlaceKey, SiteRef, Tag};
use crate::wording::{counted, humanised, number, signed};

/// How near, in points, the pointer must be to what it means.
const REACH: f32 = 9.0;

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

/// Pans and zooms.
pub fn navigate(app: &App, ui: &Ui, response: &Response, picture: &Picture, camera: &mut Camera) {
    let mut shift = if app.map.gesture == Gesture::Pan { response.drag_delta() } else { Vec2::ZERO };
    let mut zoom = 1.0;
    if response.contains_pointer() {
        let (pinch, wheel, touch) =
            ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta.y, input.multi_touch()));
        zoom = f64::from(pinch * (wheel / 140.0).exp());
        shift = touch.map_or(shift, |touch| touch.translation_delta);
    }
    if ui.memory(|memory| memory.focused().is_none()) && app.dialog.is_none() {
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
        shift += 80.0
            * Vec2::new(
                presses(Key::ArrowLeft) - presses(Key::ArrowRight),
                presses(Key::ArrowUp) - presses(Key::ArrowDown),
            );
    }
    camera.centre = camera.centre - Flat { x: shift.x.into(), y: (-shift.y).into() } / camera.scale;

    let size = picture.answer.map.network.bounds.diagonal().max(f64::MIN_POSITIVE);
    let (least, most) =
        if camera.space.is_globe() { (512.0 / WORLD_WIDTH, 20.0) } else { (40.0 / size, 2e6 / size) };
    let anchor = response
        .hover_pos()
        .filter(|_| zoom != 1.0)
        .map_or(camera.centre, |pointer| camera.unproject(pointer.into()));
    let scale = (camera.scale * zoom).clamp(least, most);
    (camera.centre, camera.scale) = (anchor + (camera.centre - anchor) * (camera.scale / scale), scale);
}

fn target_at(app: &App, picture: &Picture, camera: &Camera, pointer: Pos2) -> Option<(Target, Pos2)> {
    let study = app.study()?;
    let lots = study.candidates.iter().enumerate().filter(|_| study.case_study.is_none());
    let lots =
        lots.map(|(index, lot)| (Target::Candidate(index), Pos2::from(camera.point(lot.position)), 6.0));
    let near =
        Bounds::from_iter([camera.unproject(pointer.into())]).grown(f64::from(2.0 * REACH) / camera.scale);
    let places = picture.dots.inside(picture.ground.origin, near, 0).filter_map(|(key, _)| {
        let place = study.places.get(key)?;
        // A marker is larger than a dot, and hides the dots beneath it.
        Some((
            Target::Place(key),
            Pos2::from(camera.point(place.position)),
            if place.tag.is_set() || app.selected == Some(key) { 4.0 } else { 0.0 },
        ))
    });
    let distances = lots.chain(places).map(|(target, at, size)| (target, at, at.distance(pointer) - size));
    distances
        .filter(|found| found.2 <= REACH)
        .min_by(|a, b| a.2.total_cmp(&b.2))
        .map(|(target, at, _)| (target, at))
}

/// Acts on presses, clicks and drags, and returns what to draw at the pointer.
pub fn act(app: &mut App, ui: &Ui, response: &Response, picture: &Picture, camera: &Camera) -> Vec<Shape> {
    let (pointer, origin, is_pressed, shift) = ui.input(|input| {
        (
            input.pointer.latest_pos(),
            input.pointer.press_origin(),
            input.pointer.primary_pressed(),
            input.modifiers.shift,
        )
    });
    take_keys(app, ui);
    let Some(pointer) = pointer else { return Vec::new() };
    let position = |at: Pos2| camera.position(at.into());
    let picks = matches!(app.map.tool, Tool::Inspect | Tool::Tag(_) | Tool::AddCandidate);
    let target = |app: &App, at| {
        target_at(app, picture, camera, at).filter(|(target, _)| {
            picks && (app.map.tool != Tool::AddCandidate || matches!(target, Target::Candidate(_)))
        })
    };
    let tag_of = |app: &App, key| {
        app.study().and_then(|study| study.places.get(key)).map(|place| place.tag).unwrap_or_default()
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
            app.document.iter_mut().for_each(|document| document.history.retract());
        }
        let (origin, is_primary) = (origin.unwrap_or(pointer), response.dragged_by(PointerButton::Primary));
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
        click(app, picture, camera, clicked, pointer, response.double_clicked());
    }

    let mut shapes = sketch(app, camera, response.hover_pos());
    match app.map.gesture {
        Gesture::Move(Target::Place(key), offset) => {
            app.edit("moving a place", |study| {
                study.places.edit(key, |place| place.position = position(pointer + offset))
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
            let keys: Vec<PlaceKey> =
                picture.dots.inside(picture.ground.origin, bounds, 0).map(|(key, _)| key).collect();
            let (rect, colour) =
                (egui::Rect::from_two_pos(camera.project(from).into(), pointer), app.palette().mark(mark));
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
            shapes.extend(hover(app, picture, camera, pointer, hovered).into_iter().flatten());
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
        app.dialog.is_none() && !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(key))
    };
    match (app.map.tool, is_pressed(Key::Enter), is_pressed(Key::Escape)) {
        (Tool::Draw(role), true, _) => finish_area(app, role),
        (Tool::Draw(_) | Tool::AddPlace | Tool::AddCandidate, _, true) => app.map.pick(Tool::Inspect),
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
            let (closes, repeats) = (is_on(app.map.corners.first()), is_on(app.map.corners.last()));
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
                let weight = (study.evidence != Evidence::None).then(|| picture.answer.typical_weight());
                added = Some(study.places.add(Place {
                    position,
                    tag: Tag { role: Some(crate::study::Role::Positive), reference: false, weight },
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
            let name = |count: usize| street.map_or_else(|| format!("Lot {}", count + 1), str::to_owned);
            app.edit("adding a candidate", |study| {
                let name = name(study.candidates.len());
                Arc::make_mut(&mut study.candidates).push(Candidate { name, position, cost: None });
            });
            app.panels.reveal(Section::Candidates);
        }
        (tool, Some(Target::Place(key))) => {
            app.selected = Some(key);
            match tool {
                Tool::Tag(mark) if app.map.gesture != Gesture::Tagged => app.toggle_mark(mark, &[key]),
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
            Arc::make_mut(&mut study.areas).push(Area { name, role, outlines, cost: None });
        });
        app.map.pick(Tool::Inspect);
        app.panels.reveal(Section::Where);
    }
}

/// The area that is being drawn, up to the pointer.
fn sketch(app: &App, camera: &Camera, pointer: Option<Pos2>) -> Vec<Shape> {
    let (palette, corners) = (app.palette(), app.map.corners.iter().map(|&corner| camera.point(corner)));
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

/// The place under the pointer, or else the score of the road there.
fn hover(
    app: &App,
    picture: &Picture,
    camera: &Camera,
    pointer: Pos2,
    target: Option<(Target, Pos2)>,
) -> Option<Vec<Shape>> {
    let (answer, study) = (&picture.answer, app.study()?);
    let (centre, title, detail) = match target {
        Some((Target::Place(key), at)) => {
            let info = &study.places.get(key)?.info;
            let influence = answer.member(key).map(|member| {
                if member.unknown {
                    "no customer data".to_owned()
                } else {
                    format!("influence {}", signed(member.influence))
                }
            });
            let category = Some(humanised(&info.category))
                .filter(|category| !category.is_empty() && *category != info.label());
            (at.into(), info.label(), category.into_iter().chain(influence).collect::<Vec<_>>().join(" · "))
        }
        Some((Target::Candidate(index), at)) => {
            let offer = answer.offer(index)?;
            (
                at.into(),
                offer.name.clone(),
                format!("Rank {} · score {}", offer.rank, number(offer.location.score)),
            )
        }
        None => {
            let (scale, heat, position) =
                (picture.scale.as_ref()?, answer.heat.as_ref()?, camera.position(pointer.into()));
            let is_near_roads = answer.map.network.bounds.distance_to(camera.unproject(pointer.into()))
                * camera.scale
                < f64::from(REACH);
            let snap = answer
                .map
                .snap(Some(position).filter(|_| is_near_roads)?)
                .filter(|snap| pointer.distance(camera.point(snap.at).into()) <= REACH)?;
            let score = heat.near(&answer.map, snap.spot);
            let standing = match answer.seems_open(snap.spot) {
                true => format!(
                    "best {:.0}% of the roads",
                    (100.0 * scale.rank(scale.share(score))).ceil().max(1.0)
                ),
                false => "no store may go here".to_owned(),
            };
            let detail = format!("Score {} · {standing}", number(score));
            (
                camera.point(snap.at),
                answer.map.network.street(snap.spot).unwrap_or("Unnamed road").to_owned(),
                detail,
            )
        }
    };
    let ring = Shape::Circle {
        centre,
        radius: if target.is_some() { 11.0 } else { 4.5 },
        fill: Colour::CLEAR,
        stroke: Stroke(1.5, app.palette().ink),
    };
    Some([ring].into_iter().chain(tip(app, camera, pointer, &title, &detail)).collect())
}

/// One or two lines beside the pointer, kept inside the map.
fn tip(app: &App, camera: &Camera, pointer: Pos2, title: &str, detail: &str) -> [Shape; 3] {
    let palette = app.palette();
    let (title, detail) = (
        Text::new(title, [0.0; 2], 12.5, palette.ink).bold().within(280.0),
        Text::new(detail, [0.0; 2], 11.5, palette.muted).within(280.0),
    );
    let size = [title.width().max(detail.width()) + 20.0, if detail.text.is_empty() { 28.0 } else { 44.0 }];
    let [x, y] = [0, 1].map(|axis| {
        if pointer[axis] + 16.0 + size[axis] < camera.frame.max[axis] {
            pointer[axis] + 16.0
        } else {
            pointer[axis] - 12.0 - size[axis]
        }
    });
    let card = Shape::Box {
        rect: Rect::at([x, y], size),
        radius: 7.0,
        fill: palette.panel,
        stroke: Stroke(1.0, palette.road),
    };
    [
        card,
        Text { at: [x + 10.0, y + 14.0], ..title }.into(),
        Text { at: [x + 10.0, y + 31.0], ..detail }.into(),
    ]
}
