//! The bars and panels around the map.

mod areas;
mod candidates;
mod inspector;
mod menu;
mod place_list;
mod shortlist;
mod site;
mod status;
mod tour;
mod travel;

use egui::{Margin, Panel, Ui};

use super::theme::{self, WIDE};
use super::{App, widgets};
use crate::study::WarningKind;

/// A part of the right panel. All but the first stay folded until they are asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    Why,
    Shortlist,
    Where,
    Travel,
    Candidates,
    HowSure,
}

impl Section {
    const ALL: [Self; 6] = [
        Self::Why,
        Self::Shortlist,
        Self::Where,
        Self::Travel,
        Self::Candidates,
        Self::HowSure,
    ];

    pub fn title(self) -> &'static str {
        [
            "Why here",
            "Shortlist",
            "Where a store may go",
            "Reach and travel",
            "My candidates and rent",
            "How sure",
        ][self as usize]
    }
}

pub struct State {
    pub places: place_list::State,
    pub tour: tour::State,
    open: Vec<Section>,
    scroll_to: Option<Section>,
    /// The card of notes is open, and begins at this one.
    pub notes_from: Option<usize>,
    /// Warnings that were closed, until they next go away by themselves.
    pub dismissed: Vec<WarningKind>,
}

impl Default for State {
    fn default() -> Self {
        Self {
            places: Default::default(),
            tour: Default::default(),
            open: vec![Section::Why],
            scroll_to: None,
            notes_from: None,
            dismissed: Vec::new(),
        }
    }
}

impl State {
    pub fn reveal(&mut self, section: Section) {
        if !self.open.contains(&section) {
            self.open.push(section);
        }
        self.scroll_to = Some(section);
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let palette = app.palette();
    let is_narrow = ui.available_width() < 1200.0;
    let bar = theme::panel(palette, Margin::symmetric(8, 5));
    Panel::top("menu")
        .frame(bar)
        .show(ui, |ui| menu::show(app, ui));
    let Some(picture) = app.picture.clone() else {
        return;
    };
    Panel::bottom("status")
        .frame(bar.inner_margin(Margin::symmetric(12, 2)))
        .show(ui, |ui| status::show(app, ui, &picture));

    let side = theme::panel(palette, Margin::ZERO);
    let padded = theme::panel(palette, Margin::same(WIDE as i8));
    Panel::left("places")
        .frame(side)
        .resizable(false)
        .exact_size(if is_narrow { 244.0 } else { 284.0 })
        .show(ui, |ui| {
            if let Some(key) = app.selected.filter(|&key| {
                app.study()
                    .is_some_and(|study| study.places.get(key).is_some())
            }) {
                let has_groups =
                    picture.answer.analysis.is_some() && picture.answer.study.case_study.is_none();
                let height = if has_groups {
                    (ui.available_height() * 0.56).max(300.0)
                } else {
                    216.0
                };
                Panel::bottom("inspector")
                    .frame(side)
                    .resizable(false)
                    .exact_size(height)
                    .show(ui, |ui| {
                        egui::ScrollArea::vertical()
                            .auto_shrink(false)
                            .show(ui, |ui| {
                                padded.show(ui, |ui| inspector::show(app, ui, &picture, key))
                            });
                    });
            }
            place_list::show(app, ui, &picture);
        });
    Panel::right("answer")
        .frame(side)
        .resizable(false)
        .exact_size(if is_narrow { 276.0 } else { 320.0 })
        .show(ui, |ui| {
            Panel::bottom("outputs")
                .frame(padded.inner_margin(Margin::symmetric(12, 8)))
                .resizable(false)
                .show(ui, |ui| site::outputs(app, ui));
            let case = app.study().and_then(|study| study.case_study.clone());
            if case.is_none() {
                padded
                    .inner_margin(Margin {
                        bottom: 0,
                        ..padded.inner_margin
                    })
                    .show(ui, |ui| site::best(app, ui, &picture.answer));
            }
            egui::ScrollArea::vertical()
                .auto_shrink(false)
                .show(ui, |ui| match case {
                    Some(case) => padded.show(ui, |ui| tour::show(app, ui, &picture.answer, &case)),
                    None => padded
                        .inner_margin(Margin {
                            top: 0,
                            ..padded.inner_margin
                        })
                        .show(ui, |ui| {
                            Section::ALL
                                .into_iter()
                                .for_each(|section| fold(app, ui, &picture.answer, section));
                        }),
                });
        });
}

fn fold(app: &mut App, ui: &mut Ui, answer: &crate::study::Answer, section: Section) {
    let Some(study) = app.study().cloned() else {
        return;
    };
    let is_open = app.panels.open.contains(&section);
    let settings = &study.settings;
    let counted = |count: usize| (count > 0).then(|| count.to_string());
    let summary = match section {
        Section::Why => None,
        Section::Shortlist => (settings.top > 1).then(|| settings.top.to_string()),
        Section::Where => counted(
            study.areas.len() + usize::from(settings.classes != crate::network::ClassSet::ALL),
        ),
        Section::Travel => settings
            .reach
            .map(|reach| answer.measure(app.preferences.miles).show(reach)),
        Section::Candidates => counted(study.candidates.len()),
        Section::HowSure => settings.how_sure.then(|| "on".to_owned()),
    };
    ui.add(egui::Separator::default().spacing(1.0));
    let header = widgets::fold_header(ui, section.title(), is_open, summary.as_deref());
    if header.clicked() {
        if is_open {
            app.panels.open.retain(|&open| open != section)
        } else {
            app.panels.reveal(section)
        }
    }
    if !is_open {
        return;
    }
    let body = ui.scope(|ui| match section {
        Section::Why => site::why(app, ui, answer, &study),
        Section::Shortlist => shortlist::show(app, ui, answer, &study),
        Section::Where => areas::show(app, ui, &study),
        Section::Travel => travel::show(app, ui, answer, &study),
        Section::Candidates => candidates::show(app, ui, answer, &study),
        Section::HowSure => shortlist::how_sure(app, ui, answer, &study),
    });
    if app
        .panels
        .scroll_to
        .take_if(|wanted| *wanted == section)
        .is_some()
    {
        ui.scroll_to_rect(header.rect.union(body.response.rect).expand(WIDE), None);
    }
}
