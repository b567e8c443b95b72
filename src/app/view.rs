//! What a panel may read, and which command each [`Action`] stands for.

use crate::engine::market::Side;
use crate::study::Candidate;
use std::sync::Arc;

use super::action::Action;
use super::command::{Commands, Delivery, DialogKind, WindowCommand};
use super::preferences::Preferences;
use super::screen::{Change, Screen, Section, Tool, fitted};
use crate::draw::{Palette, focus_bounds};
use crate::export::Options;
use crate::import::Purpose;
use crate::session::{self, Destination, Edit, Scene, Session, StudySource};
use crate::study::{MOST_SCENARIOS, Selection, SiteRef, Study};

const ZOOM_STEP: f64 = 1.6;

/// The whole window, read-only.
pub struct View<'a> {
    /// The study, its answer and its jobs.
    pub session: &'a Session,
    /// The camera, the tool and what is unfolded.
    pub screen: &'a Screen,
    /// The user's settings.
    pub preferences: &'a Preferences,
    /// The colours of the theme in use.
    pub palette: &'static Palette,
    /// A dialog is up, so keys are meant for it.
    pub has_dialog: bool,
    /// The last frame ended in a text box or a menu, so Esc and Enter are meant for that and not for the map.
    pub keys_are_taken: bool,
}

impl View<'_> {
    pub fn study(&self) -> Option<&Study> {
        self.session.study()
    }

    pub fn scene(&self) -> Option<&Arc<Scene>> {
        self.session.scene()
    }

    /// While the tour is open it asks the questions, so the controls for the study's own are put away.
    pub fn is_touring(&self) -> bool {
        self.study()
            .is_some_and(|study| study.question.case_study.is_some())
    }

    /// What a click on the map does. Where tags do not count, it tags nothing.
    pub fn tool(&self) -> Tool {
        if self.can(Action::Use(self.screen.tool)) {
            self.screen.tool
        } else {
            Tool::Inspect
        }
    }

    /// Makes a site the one that "Why here" explains.
    pub fn focus_on(&self, out: &mut Commands, focus: SiteRef) {
        let Some((study, scene)) = self.study().zip(self.scene()) else {
            return;
        };
        // A candidate is set against the best site, and that against a typical one.
        let versus = match focus {
            SiteRef::Candidate(_) => study.selection.versus.or(Some(SiteRef::BEST)),
            SiteRef::Shortlist(_) => study
                .selection
                .versus
                .filter(|&versus| versus != SiteRef::BEST),
        };
        out.send(session::Command::Select(Selection {
            focus,
            versus,
            ..study.selection
        }));
        if let Some(location) = scene.answer.location(focus) {
            out.send(Change::BringIntoView(location.position));
        }
    }

    /// The options that make a picture look like the window.
    pub fn export_options(&self) -> Options {
        Options {
            dark: self.palette.is_dark,
            bounds: self.screen.camera.map(|camera| camera.visible()),
            ..Options::default()
        }
    }

    pub fn can(&self, action: Action) -> bool {
        use Action as A;
        let Some(document) = self.session.document() else {
            return matches!(
                action,
                A::New
                    | A::Open
                    | A::Quit
                    | A::Demo(_)
                    | A::DownloadSanDiego(_)
                    | A::StandIn
                    | A::Settings
                    | A::Palette
                    | A::Manual
                    | A::Shortcuts
                    | A::About
            );
        };
        let study = document.history.study();
        match action {
            A::Undo => document.history.undo_label().is_some(),
            A::Redo => document.history.redo_label().is_some(),
            A::TagSelected(mark) | A::Use(Tool::Tag(mark)) if !study.question.goes_by(mark) => {
                false
            }
            A::CompareSelected => self.session.selected().is_some() && !self.is_touring(),
            A::TagSelected(_) | A::DeleteSelected => self.session.selected().is_some(),
            A::Use(Tool::Locate) => !study.data.unplaced.is_empty(),
            A::Present | A::ExportTour => self.is_touring(),
            A::NewScenario => !self.is_touring() && study.scenarios.count() < MOST_SCENARIOS,
            A::Reveal(Section::Compare) => !self.is_touring() && study.scenarios.count() > 1,
            A::DownloadPeople | A::DownloadArea => study.data.roads.space.is_globe(),
            A::SetCrs => !study.data.roads.space.is_globe(),
            A::Tables | A::Report
                if self
                    .scene()
                    .is_some_and(|scene| scene.answer.closings.is_some()) =>
            {
                true
            }
            A::Reveal(Section::Shortlist | Section::HowSure) | A::ShowSearch
                if study.question.plans() =>
            {
                false
            }
            A::ShowTerritories => {
                !study.question.plans()
                    && !self.is_touring()
                    && self.scene().is_some_and(|scene| {
                        scene.scale.is_some() && scene.answer.stores_of(Side::Own).next().is_some()
                    })
            }
            A::Tables | A::Report | A::ZoomToSite => self
                .scene()
                .is_some_and(|scene| !scene.answer.found.sites.is_empty()),
            A::ShowSites | A::Reveal(_) | A::Use(Tool::Draw(_) | Tool::AddCandidate) => {
                !self.is_touring()
            }
            A::CaseStudy => study.data.places.len() > 1,
            A::FindAlike => {
                !self.is_touring() && study.question.tags.iter().any(|(_, tag)| tag.reference)
            }
            A::Save => self.session.job().is_none(),
            _ => true,
        }
    }

    /// Whether an action that is a choice or a switch is on.
    pub fn is_on(&self, action: Action) -> bool {
        match action {
            Action::Use(tool) => self.tool() == tool,
            Action::ShowTable => self.session.table().is_some(),
            Action::ShowFixtures => self
                .study()
                .is_some_and(|study| study.selection.shows_fixtures),
            Action::ShowSites => self.session.shows_sites(),
            Action::ShowTerritories => self
                .study()
                .is_some_and(|study| study.selection.shows_territories),
            Action::Show(part) => self.screen.shows(part),
            Action::ShowSearch => self.session.shows_search(),
            Action::ShowNotes => self.screen.notes_from.is_some(),

            _ => false,
        }
    }

    /// What an action does now; `None` if what it needs is not there.
    pub fn command_for(&self, action: Action) -> Option<WindowCommand> {
        use Action as A;
        use session::Command as S;
        let open = |source| S::Leave(Destination::Open(source)).into();

        Some(match action {
            A::Open => S::ChooseFiles("Open roads, places, customers or a study", None).into(),
            A::DownloadArea => open(StudySource::Area(crate::download::Region::of_box(
                self.screen.camera?.extent(),
            ))),
            A::Demo(demo) => open(StudySource::Demo(demo)),
            A::DownloadSanDiego(as_of) => open(StudySource::SanDiego(as_of)),
            A::OpenPeople => S::ChooseFiles("Open a file of people", Some(Purpose::People)).into(),
            A::DownloadPeople => S::DownloadPeople(self.screen.camera?.extent()).into(),
            A::New => DialogKind::New.into(),
            A::ShowFixtures => S::Select(Selection {
                shows_fixtures: !self.is_on(action),
                ..self.study()?.selection
            })
            .into(),
            A::CompareSelected => {
                let place = self.study()?.data.places.get(self.session.selected()?)?;
                Edit::AddCandidate(Candidate::at(place.info.short_label(), place.position)).into()
            }
            A::NewScenario => Edit::CopyScenario.into(),
            A::Present => Change::Present(!self.screen.is_presenting).into(),
            A::ShowTable => S::Table(self.session.table().is_none().then(Default::default)).into(),
            A::ShowSites => S::ShowSites(!self.session.shows_sites()).into(),
            A::ShowTerritories => S::Select(Selection {
                shows_territories: !self.is_on(action),
                ..self.study()?.selection
            })
            .into(),
            A::ExportTour => S::Export(session::Export::Tour(
                self.study()?.question.case_study.as_ref()?.step,
                self.export_options(),
            ))
            .into(),
            A::Save => S::Save.into(),
            A::SaveAs => S::SaveAs.into(),
            A::Report => DialogKind::Report.into(),
            A::SavePicture => DialogKind::Picture(Some(Delivery::NextFile)).into(),
            A::CopyPicture => DialogKind::Picture(Some(Delivery::Clipboard)).into(),
            A::Close => S::Leave(Destination::Close).into(),
            A::Quit => S::Leave(Destination::Quit).into(),
            A::Undo => S::Undo.into(),
            A::Redo => S::Redo.into(),
            A::TagSelected(mark) => {
                Edit::toggle(self.study()?, mark, &[self.session.selected()?]).into()
            }
            A::DeleteSelected => Edit::RemovePlace(self.session.selected()?).into(),
            A::ClearTags => Edit::ClearTags.into(),
            A::Show(part) => Change::Show(part, !self.screen.shows(part)).into(),
            A::FindAlike => Edit::FindAlike { from_starred: true }.into(),
            A::ShowSearch => S::ShowSearch(!self.session.shows_search()).into(),
            A::Find => Change::WantSearch(true).into(),
            A::Use(tool) => Change::Pick(tool).into(),
            A::Reveal(section) => Change::Reveal(section).into(),
            A::ZoomIn => Change::Zoom(ZOOM_STEP).into(),
            A::ZoomOut => Change::Zoom(1.0 / ZOOM_STEP).into(),
            A::ZoomToFit => self.zoom_to_fit()?.into(),
            A::ZoomToSite => self.zoom_to_sites()?.into(),
            // A toggle: it closes the notes if they are open, and else opens them at the first.
            A::ShowNotes => Change::Notes(self.screen.notes_from.xor(Some(0))).into(),
            A::Settings => DialogKind::Settings.into(),
            A::Picture => DialogKind::Picture(None).into(),
            A::Tables => DialogKind::Tables.into(),
            A::StandIn => open(StudySource::StandIn),
            A::Customers => DialogKind::Customers.into(),
            A::SetCrs => DialogKind::Crs.into(),
            A::CaseStudy => DialogKind::CaseStudy.into(),
            A::Palette => DialogKind::Palette.into(),
            A::Shortcuts => DialogKind::Shortcuts.into(),
            A::Manual => DialogKind::Manual.into(),
            A::About => DialogKind::About.into(),
        })
    }

    /// Fits the map to the tagged places, or to all the roads if it is fitted to those already.
    fn zoom_to_fit(&self) -> Option<Change> {
        let answer = &self.scene()?.answer;
        let camera = self.screen.camera?;
        let focus = focus_bounds(answer);
        Some(Change::Fit(
            if fitted(camera.space, camera.frame, focus) == camera {
                answer.map.tree.root.bounds
            } else {
                focus
            },
        ))
    }

    fn zoom_to_sites(&self) -> Option<Change> {
        let answer = &self.scene()?.answer;
        if let Some(both_ends) = crate::draw::bounds_of_move(answer) {
            return Some(Change::Fit(both_ends));
        }
        match &answer.found.sites[..] {
            [] => None,
            [only] => Some(Change::GoTo(only.position)),
            sites => Some(Change::Fit(
                sites
                    .iter()
                    .map(|site| answer.map.network.space.flatten(site.position))
                    .collect(),
            )),
        }
    }
}
