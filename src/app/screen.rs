//! What is on screen and no part of the study: where the map is, which tool is in hand, and what is unfolded.

use crate::draw::{Camera, Point, Rect};
use crate::engine::network::{Bounds, Position, Space};
use crate::session::Scene;
use crate::study::PlaceKey;
use crate::study::{AreaRole, Mark, Study, WarningKind};

/// What a click on the map does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Inspect,
    Tag(Mark),
    AddPlace,
    AddCandidate,
    /// Places the first of the rows whose address was not matched.
    Locate,
    Draw(AreaRole),
}

/// What can be folded away to give the map room.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Question,
    Answer,
    Legend,
}

/// A part of a side panel. All but the first stay folded until they are asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Why,
    Learnt,
    Score,
    Shortlist,
    Where,
    Travel,
    Candidates,
    HowSure,
    HowFound,
    Assumptions,
    People,
    Record,
    Compare,
}

impl Section {
    /// The parts of the question, on the left. One is open at a time.
    pub const QUESTION: [Self; 4] = [Self::People, Self::Travel, Self::Where, Self::Shortlist];
    /// The parts of the answer, on the right.
    pub const ANSWER: [Self; 9] = [
        Self::Compare,
        Self::Why,
        Self::Learnt,
        Self::Record,
        Self::Score,
        Self::Candidates,
        Self::HowSure,
        Self::HowFound,
        Self::Assumptions,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Why => "Why here",
            Self::Score => "Score and its parts",
            Self::Shortlist => "Shortlist",
            Self::Where => "Where a store may go",
            Self::Travel => "Reach and travel",
            Self::Candidates => "My candidates and rent",
            Self::HowSure => "How sure",
            Self::HowFound => "How it was found",
            Self::Assumptions => "Assumptions",
            Self::People => "People",
            Self::Record => "Evidence",
            Self::Learnt => "What it learnt",
            Self::Compare => "Compare scenarios",
        }
    }
}

/// Every panel may read this, and asks for a [`Change`] to it.
pub struct Screen {
    /// `None` until the map has been laid out.
    pub camera: Option<Camera>,
    /// What a click on the map does.
    pub tool: Tool,
    /// The corners of the area that is being drawn.
    pub corners: Vec<Position>,
    /// Where the floating controls are, for labels and pins to keep clear of.
    pub covered: Vec<Rect>,
    /// Why a map that could have tiles has none.
    pub tile_notice: Option<&'static str>,
    /// For each [`Part`], whether the analyst has it shown, if they have said.
    shown: [Option<bool>; 3],
    /// The sections that are unfolded.
    pub open: Vec<Section>,
    /// A section that has been asked for, until it is scrolled to.
    pub scroll_to: Option<Section>,
    /// The search box has been asked for, until it has the keyboard.
    pub wants_search: bool,
    /// The card of notes is open, and begins at this one.
    pub notes_from: Option<usize>,
    /// Warnings that were closed, until they next go away by themselves.
    pub dismissed: Vec<WarningKind>,
    /// When the masked store's influence began to rise by itself.
    pub playing_since: Option<f64>,
    /// The tour fills the screen, in large type.
    pub is_presenting: bool,
    /// The places that the list lights up on the map.
    pub lit: Option<Lit>,
}

/// Some places, under a name that tells whether they are still the same ones.
pub struct Lit {
    pub name: String,
    pub places: Vec<PlaceKey>,
}

/// One change to the [`Screen`].
pub enum Change {
    Camera(Camera),
    Zoom(f64),
    Fit(Bounds),
    /// Zooms to the bounds, if they span less than a quarter of the view.
    CloseIn(Bounds),
    /// Centres the map on a position, and zooms in if it is far out.
    GoTo(Position),
    Centre(Position),
    /// Moves the map by as little as shows the position.
    BringIntoView(Position),
    Pick(Tool),
    AddCorner(Position),
    Covered(Vec<Rect>),
    TileNotice(Option<&'static str>),
    Show(Part, bool),
    Reveal(Section),
    Fold(Section),
    Scrolled,
    WantSearch(bool),
    Notes(Option<usize>),
    Dismissed(Vec<WarningKind>),
    Play(Option<f64>),
    Present(bool),
    Light(Option<Lit>),
}

impl Screen {
    /// The screen as it is when a study has just been opened.
    pub fn new(study: Option<&Study>) -> Self {
        let is_tour = study.is_some_and(|study| study.question.case_study.is_some());
        Self {
            camera: None,
            tool: if is_tour {
                Tool::Inspect
            } else {
                Tool::Tag(Mark::POSITIVE)
            },
            corners: Vec::new(),
            covered: Vec::new(),
            tile_notice: None,
            shown: [None; 3],
            open: vec![Section::Why, Section::Learnt],
            scroll_to: None,
            wants_search: false,
            notes_from: None,
            dismissed: Vec::new(),
            playing_since: None,
            is_presenting: false,
            lit: None,
        }
    }

    pub fn shows(&self, part: Part) -> bool {
        /// On a smaller map the legend would cover too much, so it starts folded.
        const ROOM_FOR_A_LEGEND: [f32; 2] = [520.0, 420.0];
        let is_cramped = self.camera.is_some_and(|camera| {
            (0..2).any(|axis| camera.frame.size()[axis] < ROOM_FOR_A_LEGEND[axis])
        });
        self.shown[part as usize].unwrap_or(part != Part::Legend || !is_cramped)
    }

    pub fn apply(&mut self, change: Change, scene: Option<&Scene>) {
        match change {
            Change::Camera(camera) => self.camera = Some(camera),
            Change::Zoom(factor) => {
                if let Some(camera) = &mut self.camera {
                    camera.scale *= factor;
                }
            }
            Change::Fit(bounds) => {
                self.camera = self
                    .camera
                    .map(|camera| fitted(camera.space, camera.frame, bounds))
            }
            Change::CloseIn(bounds) => {
                if self
                    .camera
                    .is_some_and(|camera| camera.visible().diagonal() > 4.0 * bounds.diagonal())
                {
                    self.apply(Change::Fit(bounds), scene)
                }
            }
            Change::GoTo(position) => {
                if let Some((camera, scene)) = self.camera.as_mut().zip(scene) {
                    camera.centre = camera.space.flatten(position);
                    camera.scale = camera.scale.max(scene.ground.street_scale());
                }
            }
            Change::Centre(position) => {
                if let Some(camera) = &mut self.camera {
                    camera.centre = camera.space.flatten(position);
                }
            }
            Change::BringIntoView(position) => self.bring_into_view(position),
            Change::Pick(tool) => {
                self.tool = tool;
                // A half-drawn area is given up with its tool.
                self.corners.clear();
            }
            Change::AddCorner(corner) => self.corners.push(corner),
            Change::Covered(covered) => self.covered = covered,
            Change::TileNotice(notice) => self.tile_notice = notice,
            Change::Show(part, is_shown) => self.shown[part as usize] = Some(is_shown),
            Change::Reveal(section) => {
                let panel = if Section::QUESTION.contains(&section) {
                    Part::Question
                } else {
                    Part::Answer
                };
                self.shown[panel as usize] = Some(true);
                let are_rivals = |open| {
                    [open, section]
                        .iter()
                        .all(|one| Section::QUESTION.contains(one))
                };
                self.open
                    .retain(|&open| open != section && !are_rivals(open));
                self.open.push(section);
                self.scroll_to = Some(section);
            }
            Change::Fold(section) => self.open.retain(|&open| open != section),
            Change::Light(lit) => self.lit = lit,
            Change::Scrolled => self.scroll_to = None,
            Change::WantSearch(wants) => {
                self.shown[Part::Question as usize] = Some(true);
                self.wants_search = wants;
            }
            Change::Notes(first) => self.notes_from = first,
            Change::Dismissed(kinds) => self.dismissed = kinds,
            Change::Play(since) => self.playing_since = since,
            Change::Present(is_on) => self.is_presenting = is_on,
        }
    }

    /// Pans until the position is clear of the edges and the floating controls.
    fn bring_into_view(&mut self, position: Position) {
        let Some(camera) = &mut self.camera else {
            return;
        };
        let at = camera.point(position);
        if is_hidden(at, camera.frame.grown(-30.0), &self.covered) {
            // Well inside the edge, since that is where the controls float.
            let clear = camera.frame.grown(-110.0);
            // Not `clamp`, which would panic on a map so small that `clear` is inside out.
            let nearest = [0, 1].map(|axis| at[axis].max(clear.min[axis]).min(clear.max[axis]));
            camera.centre =
                camera.centre + camera.space.flatten(position) - camera.unproject(nearest);
        }
    }
}

/// Whether a point is outside the frame, or under one of the floating controls.
pub fn is_hidden(at: Point, frame: Rect, covered: &[Rect]) -> bool {
    !frame.contains(at) || covered.iter().any(|rect| rect.contains(at))
}

/// Shows `bounds` below the tools that float at the top.
pub fn fitted(space: Space, frame: Rect, bounds: Bounds) -> Camera {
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
        // The fit was to the lower part, but a camera's centre is that of the whole frame.
        centre: clear.unproject(frame.centre()),
        ..clear
    }
}
