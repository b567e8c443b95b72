//! What the pointer and the keys do on the map.

use egui::{CursorIcon, Key, PointerButton, Pos2, Response, Ui, Vec2};

use super::context_menu::{add_place, candidate_at};
use super::hover::{hover, tip};
use super::target::{NEAR, Target, target_at};
use crate::app::action::Action;
use crate::app::paint::to_scene;
use crate::app::screen::{Change, Section, Tool};
use crate::app::{Commands, View};
use crate::base::quantity::Weight;
use crate::base::wording::counted;
use crate::draw::{Camera, Shape, Stroke};
use crate::engine::network::{Bounds, Flat, Position};
use crate::session::{self, Edit, NoticeKind, Scene};
use crate::study::{AreaRole, CaseStudy, Mark, PlaceKey, Selection, SiteRef, Study};

/// What the button that is down is doing.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gesture {
    None,
    /// The press tagged a place. That is taken back if the press turns out to begin a pan.
    Tagged(PlaceKey),
    Pan,
    /// With the corner where it began.
    Box(Mark, Flat),
    /// With the offset from the pointer to what it holds.
    Move(Target, Vec2),
}

/// The pointer, with all that it is over.
pub struct Pointer<'a> {
    /// The window.
    pub view: &'a View<'a>,
    /// The study as it is now.
    pub study: &'a Study,
    /// What is drawn.
    pub scene: &'a Scene,
    /// The map in this frame.
    pub camera: Camera,
    /// Where the pointer is.
    pub at: Pos2,
}

impl Pointer<'_> {
    /// Acts on presses, clicks and drags, and returns what to draw at the pointer.
    pub fn act(
        &self,
        ui: &Ui,
        out: &mut Commands,
        response: &Response,
        gesture: &mut Gesture,
    ) -> Vec<Shape> {
        let origin = ui
            .input(|input| input.pointer.press_origin())
            .unwrap_or(self.at);
        let shift = ui.input(|input| input.modifiers.shift);
        // With Shift, a press may be the start of a box, so it tags nothing yet.
        if ui.input(|input| input.pointer.primary_pressed())
            && response.contains_pointer()
            && !shift
        {
            *gesture = self.press(out, origin);
        }
        if response.drag_started() {
            *gesture = self.begin_drag(out, response, origin, shift, *gesture);
        }
        if response.clicked() {
            self.click(out, *gesture, response.double_clicked());
        }

        let mut shapes = self.sketch(response.hover_pos());
        match *gesture {
            Gesture::Move(target, offset) => self.drag(out, target, offset),
            Gesture::Box(mark, from) => {
                shapes.extend(self.drag_box(out, mark, from, response.drag_stopped()))
            }
            Gesture::Pan => ui.ctx().set_cursor_icon(CursorIcon::Grabbing),
            Gesture::None | Gesture::Tagged(_) if response.hovered() => {
                shapes.extend(self.hover(ui))
            }
            Gesture::None | Gesture::Tagged(_) => {}
        }
        if !ui.input(|input| input.pointer.any_down()) {
            *gesture = Gesture::None;
        }
        shapes
    }

    /// What the tool in hand could take hold of there.
    fn target(&self, at: Pos2) -> Option<(Target, Pos2)> {
        let found = target_at(
            self.study,
            self.view.session.selected(),
            self.scene,
            &self.camera,
            at,
        );
        found.filter(|(target, _)| {
            matches!(
                (self.view.tool(), target),
                (Tool::Inspect | Tool::Tag(_) | Tool::AddCandidate, _)
            )
        })
    }

    fn is_tagged(&self, key: PlaceKey) -> bool {
        self.study.question.tags.get(key).is_set()
    }

    /// Tags on the press and not on the release, so that the answer is ready by the time the
    /// button is up.
    fn press(&self, out: &mut Commands, origin: Pos2) -> Gesture {
        match (self.view.tool(), self.target(origin)) {
            (Tool::Tag(mark), Some((Target::Place(key), _))) if !self.is_tagged(key) => {
                out.send(Edit::Mark {
                    mark,
                    places: vec![key],
                    on: true,
                });
                Gesture::Tagged(key)
            }
            _ => Gesture::None,
        }
    }

    fn begin_drag(
        &self,
        out: &mut Commands,
        response: &Response,
        origin: Pos2,
        shift: bool,
        before: Gesture,
    ) -> Gesture {
        if matches!(before, Gesture::Tagged(_)) {
            // The press was the start of a drag, so its tag was not meant.
            out.send(session::Command::Retract);
        }
        let is_primary = response.dragged_by(PointerButton::Primary);
        // A place moves only once it has been picked out with Inspect, so that a pan never drags one away.
        let can_move = |target| match target {
            Target::Place(key) => {
                self.view.tool() == Tool::Inspect && self.view.session.selected() == Some(key)
            }
            Target::Candidate(_) | Target::Planned(_) => true,
            Target::Site(_) => false,
        };
        let start = self.camera.unproject(origin.into());
        match (self.view.tool(), self.target(origin)) {
            (Tool::Tag(mark), _) if shift && is_primary => Gesture::Box(mark, start),
            (_, Some((target, at))) if is_primary && can_move(target) => {
                Gesture::Move(target, at - origin)
            }
            _ => {
                // The map catches up with the way the pointer has come since the press.
                let centre = self.camera.centre + start - self.camera.unproject(self.at.into());
                out.send(Change::Camera(Camera {
                    centre,
                    ..self.camera
                }));
                Gesture::Pan
            }
        }
    }

    /// A click that comes from the keyboard.
    pub fn tap(&self, out: &mut Commands) {
        self.click(out, Gesture::None, false);
    }

    pub fn drag(&self, out: &mut Commands, target: Target, offset: Vec2) {
        let position = self.camera.position((self.at + offset).into());
        match target {
            Target::Place(key)
                if !self.study.question.goes_by_tags() && self.study.is_own_store(key) =>
            {
                let mut what_if = self.study.question.what_if.clone();
                what_if.move_to(key, position);
                out.send(Edit::WhatIf(what_if));
            }
            Target::Place(key) => {
                out.send(Edit::MovePlace(key, position));
                out.select(Some(key));
            }
            Target::Candidate(id) => {
                out.send(Edit::MoveCandidate(id, position));
                out.send(session::Command::Select(Selection {
                    focus: SiteRef::Candidate(id),
                    ..self.study.selection
                }));
            }
            Target::Planned(index) => out.send(Edit::MovePlanned(index, position)),
            Target::Site(_) => {}
        }
    }

    fn drag_box(&self, out: &mut Commands, mark: Mark, from: Flat, is_done: bool) -> Vec<Shape> {
        let bounds = Bounds::from_iter([from, self.camera.unproject(self.at.into())]);
        let keys: Vec<PlaceKey> = self
            .scene
            .dots
            .inside(self.scene.ground.origin, bounds, 0)
            .map(|(key, _)| key)
            .collect();
        if is_done {
            out.send(Edit::toggle(self.study, mark, &keys));
        }
        let rect = to_scene(egui::Rect::from_two_pos(
            self.camera.project(from).into(),
            self.at,
        ));
        let colour = self.view.palette.mark(mark);
        let mut shapes = vec![Shape::Box {
            rect,
            radius: 2.0,
            fill: colour.faded(0.12),
            stroke: Stroke(1.5, colour),
        }];
        shapes.extend(tip(
            self.view,
            &self.camera,
            self.at,
            &counted(keys.len(), "place"),
            &[],
        ));
        shapes
    }

    fn hover(&self, ui: &Ui) -> Vec<Shape> {
        let target = self.target(self.at);
        ui.ctx().set_cursor_icon(match self.view.tool() {
            _ if target.is_some() => CursorIcon::PointingHand,
            Tool::Inspect | Tool::Tag(_) => CursorIcon::Default,
            _ => CursorIcon::Crosshair,
        });
        hover(self.view, self.scene, &self.camera, self.at, target).unwrap_or_default()
    }

    fn click(&self, out: &mut Commands, gesture: Gesture, is_double: bool) {
        let position = self.camera.position(self.at.into());
        match (
            self.view.tool(),
            self.target(self.at).map(|(target, _)| target),
        ) {
            (Tool::Draw(role), _) => self.click_corner(out, role, is_double),
            (Tool::Locate, _) => out.send(Edit::Locate(0, Some(position))),
            (Tool::AddPlace, _) => add_place(out, self.study, self.scene, position),
            (_, Some(Target::Candidate(id))) => self.view.focus_on(out, SiteRef::Candidate(id)),
            (_, Some(Target::Planned(index) | Target::Site(index))) => {
                self.view.focus_on(out, SiteRef::Shortlist(index))
            }
            (Tool::AddCandidate, target) => out.send(Edit::AddCandidate(candidate_at(
                self.study, target, position,
            ))),
            (Tool::Tag(mark), Some(Target::Place(key))) => {
                out.select(Some(key));
                // If the press has just tagged it, a toggle would take the tag off again.
                if !matches!(gesture, Gesture::Tagged(_)) {
                    out.send(Edit::toggle(self.study, mark, &[key]));
                }
            }
            (_, Some(Target::Place(key))) => self.inspect(out, key),
            (_, None) if is_double => {
                // The first click of the two may have raised a hint.
                out.send(session::Command::DismissNotice);
                // At twice the scale, this centre keeps the spot under the pointer where it is.
                let centre = (self.camera.centre + self.camera.unproject(self.at.into())) / 2.0;
                out.send(Change::Camera(Camera {
                    centre,
                    scale: self.camera.scale * 2.0,
                    ..self.camera
                }));
            }
            (_, None)
                if self.view.session.selected().is_none()
                    && self.view.can(Action::Use(Tool::AddCandidate)) =>
            {
                let advice = "To compare that point with the best site, right-click it, or choose Candidate.";
                out.send(session::Command::Notify(
                    NoticeKind::Hint,
                    advice.to_owned(),
                ));
            }
            (_, None) => out.select(None),
        }
    }

    /// While the tour has a store masked, a click on another masks that one instead.
    fn inspect(&self, out: &mut Commands, key: PlaceKey) {
        let is_own = Mark::NEGATIVE.is_on(self.study.question.tags.get(key));
        match self.study.question.case_study.clone() {
            Some(case) if is_own && case.masked_now().is_some() => {
                out.select(None);
                out.send(Change::Play(None));
                out.send(Edit::Tour(Some(CaseStudy {
                    masked: Some(key),
                    influence: Weight::ONE,
                    ..case
                })));
            }
            _ => out.select(Some(key)),
        }
    }

    fn click_corner(&self, out: &mut Commands, role: AreaRole, is_double: bool) {
        let corners = &self.view.screen.corners;
        let is_on = |corner: Option<&Position>| {
            corner.is_some_and(|&corner| self.at.distance(self.camera.point(corner).into()) < NEAR)
        };
        // The second click of a double click lands on the corner that the first one added.
        let repeats = is_on(corners.last());
        if is_on(corners.first()) || (repeats && is_double) {
            finish_area(self.view, out, role);
        } else if !repeats {
            out.send(Change::AddCorner(self.camera.position(self.at.into())));
        }
    }

    /// The area that is being drawn, up to the pointer.
    fn sketch(&self, pointer: Option<Pos2>) -> Vec<Shape> {
        let palette = self.view.palette;
        let stroke = Stroke(2.0, palette.accent);
        let corners = self
            .view
            .screen
            .corners
            .iter()
            .map(|&corner| self.camera.point(corner));
        let line = Shape::Line {
            points: corners.clone().chain(pointer.map(Into::into)).collect(),
            stroke,
        };
        [line]
            .into_iter()
            .chain(corners.map(|centre| Shape::Circle {
                centre,
                radius: 4.5,
                fill: palette.panel,
                stroke,
            }))
            .collect()
    }
}

/// Enter finishes an area. Esc leaves a placing or drawing tool, or else goes back to the best
/// site and clears the selection and the messages.
pub fn take_keys(ui: &Ui, view: &View, out: &mut Commands) {
    let is_pressed =
        |key| !view.has_dialog && !view.keys_are_taken && ui.input(|input| input.key_pressed(key));
    match (view.tool(), is_pressed(Key::Enter), is_pressed(Key::Escape)) {
        (Tool::Draw(role), true, _) => finish_area(view, out, role),
        (Tool::Draw(_) | Tool::AddPlace | Tool::Locate, _, true) => {
            out.send(Change::Pick(Tool::Inspect))
        }
        (tool, _, true) => {
            if tool == Tool::AddCandidate {
                out.send(Change::Pick(Tool::Inspect));
            }
            if view
                .study()
                .is_some_and(|study| study.selection.focus != SiteRef::BEST)
            {
                view.focus_on(out, SiteRef::BEST);
            }
            out.select(None);
            out.send(session::Command::DismissNotice);
            out.send(Change::Notes(None));
        }
        _ => {}
    }
}

fn finish_area(view: &View, out: &mut Commands, role: AreaRole) {
    if view.screen.corners.len() >= 3 {
        out.send(Edit::AddArea(role, vec![view.screen.corners.clone()]));
        out.send(Change::Pick(Tool::Inspect));
        out.send(Change::Reveal(Section::Where));
    }
}

/// In a slow frame the pointer may have moved on since a button came up, and a gesture ends where it did.
pub fn pointer_position(input: &egui::InputState) -> Option<Pos2> {
    let release = input.events.iter().rev().find_map(|event| match *event {
        egui::Event::PointerButton { pos, pressed, .. } => Some((!pressed).then_some(pos)),
        _ => None,
    });
    release.flatten().or(input.pointer.latest_pos())
}
