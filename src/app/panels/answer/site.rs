//! The site in focus, in a name and a few figures.

use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::theme::{self, GAP};
use crate::draw::Text;
use crate::draw::shapes::text;
use crate::engine::market::Side;
use crate::session::{Edit, Scene};
use crate::study::WhatIf;
use egui::{RichText, Ui};

use crate::answer::Answer;
use crate::answer::Reasons;
use crate::app::action::Action;
use crate::app::theme::{SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::base::wording::capitalised;
use crate::export::SheetSubject;
use crate::session::{self, NoticeKind};
use crate::study::{Candidate, CandidateId, SiteRef};
use crate::words;

pub fn best(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene) {
    let answer = &scene.answer;
    let Some(reasons) = answer.why.reasons.first() else {
        widgets::caption(ui, "Best site");
        ui.label(widgets::strong("No site yet", 20.0).weak());
        // A heat with no site means that there are tags, but nowhere that a store may go.
        let is_limited = answer.found.heat.is_some();
        let mut lacking = None;
        if !answer.study.question.goes_by_tags() {
            let warnings = words::of_solving(answer).into_iter();
            lacking = warnings
                .filter(|warning| warning.kind.leaves_no_answer())
                .map(|warning| warning.message)
                .next();
        }
        widgets::hint(
            ui,
            if let Some(lacking) = &lacking {
                lacking
            } else if !is_limited && answer.stores_of(Side::Own).next().is_some() {
                "Choose the goal “Sites like my stores” on the left, or tag places to be near."
            } else if is_limited {
                "The rules leave no road for a site. Loosen them on the left."
            } else {
                "Nothing is tagged. Click a place on the map, or press + beside a category, and \
                 the best site appears here."
            },
        );
        return ui.add_space(SMALL);
    };
    let location = &reasons.location;
    let space = answer.map.network.space;
    heading(ui, view, out, answer, reasons);
    if let SiteRef::Candidate(_) = reasons.site {
        let ranking = scene.scale.as_ref().map(|scale| &scale.ranking);
        widgets::sentence(ui, words::lot_standing(answer, reasons, ranking));
    }
    if scene.beside_the_best.is_empty() {
        figures(ui, &scene.key_figures, &scene.surroundings);
    } else {
        beside_the_best(ui, view, out, scene);
    }
    // A candidate is where the analyst put it, as in the table and on its page, though it is scored on the road.
    let at = candidate(answer, reasons.site).map_or(location.position, |(_, lot)| lot.position);
    widgets::field(
        ui,
        RichText::new(space.describe(at)).size(12.0).weak(),
        |ui| {
            if widgets::icon_button(ui, icons::COPY, "Copy the coordinates").clicked() {
                ui.ctx().copy_text(if space.is_globe() {
                    // Latitude first, as web maps take it.
                    format!("{:.6}, {:.6}", at.y, at.x)
                } else {
                    format!("{}, {}", at.x, at.y)
                });
                out.send(session::Command::Notify(
                    NoticeKind::Done,
                    "The coordinates are on the clipboard.".to_owned(),
                ));
            }
        },
    );
    // The answer lags behind the typing, so the note is taken from the study as it is now.
    if let SiteRef::Candidate(id) = reasons.site
        && let Some(lot) = view.study().and_then(|study| study.data.candidates.get(id))
    {
        super::candidates::review(ui, out, id, &lot.review);
    }
}

/// The analyst's own candidate, if the site is one.
fn candidate(answer: &Answer, site: SiteRef) -> Option<(CandidateId, &Candidate)> {
    match site {
        SiteRef::Candidate(id) => Some((id, answer.study.data.candidates.get(id)?)),
        SiteRef::Shortlist(_) => None,
    }
}

/// What the site is, and its name, which a click opens for typing. Its one page is a click away too.
fn heading(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, reasons: &Reasons) {
    let location = &reasons.location;
    let lot = candidate(answer, reasons.site);
    let lettered = lot.map(|(_, lot)| words::lettered(lot.letter));
    let own_name = lot
        .map(|(_, lot)| &lot.name)
        .filter(|&name| !name.is_empty() && Some(name) != lettered.as_ref());
    let draft = egui::Id::unique("the site's name");
    let mut starts_renaming = false;
    ui.horizontal(|ui| {
        widgets::caption(
            ui,
            &lettered.unwrap_or_else(|| answer.site_name(reasons.site)),
        );
        if view.is_touring() {
            return;
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if widgets::icon_button(ui, icons::FILE_PDF, "One page on this site").clicked() {
                out.send(session::Command::Export(session::Export::SiteSheet(
                    SheetSubject::Site(reasons.site),
                )));
            }
            starts_renaming = widgets::icon_button(ui, icons::PENCIL, "Rename this site").clicked();
        });
    });
    let Some(mut name) = ui.data(|data| data.get_temp::<String>(draft)) else {
        let label = egui::Label::new(widgets::strong(own_name.unwrap_or(&location.name), 17.0))
            .wrap()
            .sense(egui::Sense::click());
        if ui.add(label).clicked() || starts_renaming {
            let name = lot.map_or(&location.name, |(_, lot)| &lot.name).clone();
            ui.data_mut(|data| data.insert_temp(draft, name));
        }
        if own_name.is_some_and(|name| *name != location.name) {
            widgets::hint(ui, &location.name);
        }
        return;
    };
    let typed = widgets::text_box(ui, &mut name, "Name of the site", f32::INFINITY);
    if !typed.lost_focus() {
        typed.request_focus();
        return ui.data_mut(|data| _ = data.insert_temp(draft, name));
    }
    ui.data_mut(|data| data.remove::<String>(draft));
    let name = name.trim().to_owned();
    match lot {
        _ if ui.input(|input| input.key_pressed(egui::Key::Escape)) => {}
        Some((id, _)) if !name.is_empty() => out.send(Edit::RenameCandidate(id, name)),
        Some(_) => {}
        None => out.send(Edit::RenameSite(location.position, name)),
    }
}

/// The figures of the candidate in focus and of the best site, side by side.
fn beside_the_best(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene) {
    const FIGURE: f32 = 62.0;
    let width = ui.available_width() - 2.0 * (FIGURE + SMALL);
    let right = egui::Layout::right_to_left(egui::Align::Center);
    egui::Grid::new("beside the best")
        .spacing([SMALL, SMALL])
        .min_col_width(FIGURE)
        .min_row_height(0.0)
        .show(ui, |ui| {
            ui.allocate_space(egui::vec2(width, 0.0));
            ui.with_layout(right, |ui| widgets::hint(ui, "Here"));
            let back = ui
                .with_layout(right, |ui| ui.link(RichText::new("Best site").size(12.0)))
                .inner;
            if back.on_hover_text("Back to the best site (Esc)").clicked() {
                view.focus_on(out, SiteRef::BEST);
            }
            ui.end_row();
            for (meaning, pair) in &scene.beside_the_best {
                ui.scope(|ui| {
                    ui.set_max_width(width);
                    widgets::hint(ui, capitalised(meaning));
                });
                for figure in pair {
                    ui.with_layout(right, |ui| ui.label(widgets::strong(figure, 15.0)));
                }
                ui.end_row();
            }
        });
}

/// What closing or moving stores comes to.
pub fn closings(ui: &mut Ui, out: &mut Commands, answer: &Answer) {
    let Some(text) = words::closings(answer) else {
        return;
    };
    widgets::caption(ui, "What if");
    widgets::sentence(ui, widgets::strong(text, 15.0));
    widgets::hint(ui, words::NO_ADVICE);
    let closed = answer
        .closings
        .as_ref()
        .map_or(&[][..], |closings| &closings.closed);
    widgets::rows(ui, "closed", closed.len(), 6, |ui, index| {
        let key = closed[index];
        if widgets::table_row(
            ui,
            &words::store_name(answer, key),
            &[("to close", 52.0)],
            false,
        )
        .clicked()
            && let Some(place) = answer.study.data.places.get(key)
        {
            out.select(Some(key));
            out.send(Change::BringIntoView(place.position));
        }
    });
    if ui.link("Leave every store as it is").clicked() {
        out.send(Edit::WhatIf(WhatIf::default()));
    }
    ui.add_space(SMALL);
}

/// The two ways out of the window.
pub fn outputs(ui: &mut Ui, view: &View, out: &mut Commands) {
    ui.columns(2, |columns| {
        for (ui, (icon, text, action)) in columns.iter_mut().zip([
            (icons::EXPORT, "Picture…", Action::Picture),
            (icons::FILE_PDF, "PDF report…", Action::Report),
        ]) {
            let label = RichText::new(format!("{icon}  {text}")).color(colour(view.palette.ink));
            let button = ui
                .add_enabled_ui(view.can(action), |ui| {
                    ui.add_sized([ui.available_width(), 28.0], egui::Button::new(label))
                })
                .inner;
            if widgets::named(button, text).clicked() {
                out.send(action);
            }
        }
    });
}

/// A row to each, which reads as a phrase. The pointer and a screen reader get the whole `sentence`.
pub fn figures(ui: &mut Ui, figures: &[(String, String)], sentence: &str) {
    const HEIGHT: f32 = 28.0;
    let palette = theme::palette(ui);
    let size = egui::vec2(ui.available_width(), HEIGHT * figures.len() as f32);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, sentence));
    let widest = figures
        .iter()
        .map(|(figure, _)| text::width(figure, 19.0, true))
        .fold(0.0, f32::max);
    let left = rect.left() + widest + GAP;
    for ((figure, meaning), index) in figures.iter().zip(0_u8..) {
        let y = rect.top() + HEIGHT * (f32::from(index) + 0.5);
        let lines = text::wrapped(meaning, 12.5, rect.right() - left);
        let mut shapes = vec![
            Text::new(figure, [left - GAP, y], 19.0, palette.ink)
                .bold()
                .aligned(crate::draw::Align::Right)
                .into(),
        ];
        let rows: &[f32] = if lines.len() > 1 {
            &[-6.0, 7.0]
        } else {
            &[1.0]
        };
        for (line, lower) in lines.into_iter().zip(rows) {
            shapes.push(Text::new(line, [left, y + lower], 12.5, palette.muted).into());
        }
        paint(ui.painter(), shapes);
    }
    response.on_hover_text(widgets::ordered(sentence));
}
