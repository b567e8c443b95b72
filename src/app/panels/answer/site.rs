//! The site in focus, in a name and a sentence.

use egui::{RichText, Ui};

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::theme::{SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::session::{self, NoticeKind};
use crate::study::SiteRef;
use crate::words;

pub fn best(ui: &mut Ui, out: &mut Commands, answer: &Answer) {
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
    widgets::caption(
        ui,
        &if matches!(reasons.site, SiteRef::Candidate(_)) {
            "Candidate".to_owned()
        } else {
            answer.site_name(reasons.site)
        },
    );
    ui.add(egui::Label::new(widgets::strong(&location.name, 17.0)).wrap());
    ui.add(egui::Label::new(widgets::ordered(words::surroundings(answer, reasons))).wrap());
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

/// The two ways out of the window.
pub fn outputs(ui: &mut Ui, view: &View, out: &mut Commands) {
    ui.columns(2, |columns| {
        for (ui, (icon, text, action)) in columns.iter_mut().zip([
            (icons::EXPORT, "Export…", Action::Export),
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
