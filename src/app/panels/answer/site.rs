//! The site in focus, in a name and a few figures.

use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::theme;
use crate::app::theme::GAP;
use crate::draw::Text;
use crate::draw::shapes::text;
use crate::engine::market::Side;
use crate::session::Edit;
use crate::session::Scene;
use crate::study::WhatIf;
use egui::{RichText, Ui};

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::theme::{SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::session::{self, NoticeKind};
use crate::study::SiteRef;
use crate::words;

pub fn best(ui: &mut Ui, out: &mut Commands, scene: &Scene) {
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
                "Press “Find sites like my stores” on the left, or tag places to be near."
            } else if !is_limited && !answer.places.references.is_empty() {
                "Press “Find sites like these” on the left, or tag places to be near."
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
    widgets::caption(ui, &words::site_caption(answer, reasons.site));
    ui.add(egui::Label::new(widgets::strong(&location.name, 17.0)).wrap());
    figures(
        ui,
        &scene.key_figures,
        &words::surroundings(answer, reasons),
    );
    if matches!(reasons.site, SiteRef::Candidate(_)) && answer.found.plan().is_none() {
        widgets::sentence(ui, words::lot_standing(answer, &reasons.location));
    }
    widgets::field(
        ui,
        RichText::new(space.describe(location.position))
            .size(12.0)
            .weak(),
        |ui| {
            if widgets::icon_button(ui, icons::COPY, "Copy the coordinates").clicked() {
                let at = location.position;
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
            &words::own_store_name(answer, key),
            &[("closed", 44.0)],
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

/// Three stand in a row, and four in two. The pointer and a screen reader get the whole `sentence`.
pub fn figures(ui: &mut Ui, figures: &[(String, String)], sentence: &str) {
    const HEIGHT: f32 = 56.0;
    let palette = theme::palette(ui);
    let across: u8 = if figures.len() == 3 { 3 } else { 2 };
    let size = egui::vec2(
        ui.available_width(),
        HEIGHT * figures.len().div_ceil(across.into()) as f32,
    );
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, sentence));
    let width = rect.width() / f32::from(across);
    for ((figure, meaning), index) in figures.iter().zip(0_u8..) {
        let [x, y] = [
            rect.left() + width * f32::from(index % across),
            rect.top() + HEIGHT * f32::from(index / across),
        ];
        let mut shapes = vec![
            Text::new(figure, [x, y + 12.0], 18.0, palette.ink)
                .bold()
                .within(width - GAP)
                .into(),
        ];
        for (line, row) in text::wrapped(meaning, 11.5, width - GAP)
            .into_iter()
            .zip(0_u8..2)
        {
            shapes.push(
                Text::new(
                    line,
                    [x, y + 31.0 + 13.0 * f32::from(row)],
                    11.5,
                    palette.muted,
                )
                .into(),
            );
        }
        paint(ui.painter(), shapes);
    }
    response.on_hover_text(widgets::ordered(sentence));
}
