//! The best site, and why it is there.

use egui::{RichText, Sense, Ui, vec2};

use crate::answer::{Answer, Bar};
use crate::app::action::Action;
use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::theme::{SMALL, colour};
use crate::app::{Commands, View, icons, widgets};
use crate::scene::chart::{BAR_ROW, score_bars};
use crate::session::{self, NoticeKind, Scene};
use crate::study::{Role, SiteRef, Study};
use crate::wording::{number, signed};

pub fn best(ui: &mut Ui, out: &mut Commands, answer: &Answer) {
    let Some(reasons) = answer.reasons.first() else {
        widgets::caption(ui, "Best site");
        ui.label(widgets::strong("No site yet", 20.0).weak());
        let is_limited = answer.heat.is_some();
        widgets::hint(
            ui,
            if is_limited {
                "The areas and road classes leave no road for a site. Loosen them below."
            } else {
                "Nothing is tagged. Click a place on the map, or press + beside a category, and the best site appears here."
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
    ui.add(
        egui::Label::new(widgets::strong(
            location
                .street
                .clone()
                .unwrap_or_else(|| answer.address(location)),
            20.0,
        ))
        .truncate(),
    );
    widgets::field(
        ui,
        RichText::new(space.describe(location.position))
            .size(12.0)
            .weak(),
        |ui| {
            if widgets::icon_button(ui, icons::COPY, "Copy the coordinates").clicked() {
                let at = location.position;
                ui.ctx().copy_text(if space.is_globe() {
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

    let mean = |role| {
        reasons
            .mean_distance(role)
            .map_or("–".to_owned(), |distance| answer.units.show(distance))
    };
    let facts = [
        (
            mean(Role::Positive),
            "to positives",
            "The mean road distance to the places to be near, weighted by influence",
        ),
        (
            mean(Role::Negative),
            "to negatives",
            "The mean road distance to the places to be away from, weighted by influence",
        ),
        (
            number(location.score),
            "score",
            "The sum of influence times distance. Lower is better",
        ),
    ];
    ui.columns(3, |columns| {
        for (ui, (value, name, meaning)) in columns.iter_mut().zip(facts) {
            ui.spacing_mut().item_spacing.y = 0.0;
            let size = (15.0 * (ui.available_width() - 2.0)
                / crate::scene::text::width(&value, 15.0, true))
            .clamp(9.0, 15.0)
            .floor();
            ui.allocate_ui(vec2(ui.available_width(), 20.0), |ui| {
                ui.set_height(20.0);
                ui.add(egui::Label::new(widgets::strong(value, size)).truncate());
            });
            ui.label(RichText::new(name).size(11.5).weak())
                .on_hover_text(meaning);
        }
    });
    ui.add_space(SMALL);
}

pub fn why(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, study: &Study) {
    let answer = &scene.answer;
    let Some(first) = answer.reasons.first() else {
        widgets::hint(ui, "Shows which places pull and push the site.");
        return;
    };

    let versus = answer.reasons.get(1);
    widgets::hint(
        ui,
        match versus {
            Some(versus) => format!(
                "{} scores {} {} than this site, by these parts. Its distances come first.",
                answer.site_name(versus.site),
                number((versus.location.score - first.location.score).abs()),
                if versus.location.score < first.location.score {
                    "better"
                } else {
                    "worse"
                }
            ),
            None => "Strongest first. Influence × distance adds up to the score; lower is better."
                .to_owned(),
        },
    );

    let top = ui.cursor().min;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for Bar {
            place, name, part, ..
        } in &scene.bars
        {
            let response = ui.allocate_response(vec2(ui.available_width(), BAR_ROW), Sense::CLICK);
            response.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::Label,
                    true,
                    format!("{name}: {}", signed(*part)),
                )
            });
            if let Some(place) = place
                .filter(|_| response.clicked())
                .map(|place| &answer.tagged[place])
            {
                out.select(Some(place.key));
                out.send(Change::BringIntoView(place.snap.at));
            }
        }
    });
    paint(
        ui.painter(),
        score_bars(view.palette, top.into(), ui.available_width(), &scene.bars),
    );

    let mut selection = study.selection;
    ui.checkbox(&mut selection.routes, "Draw the routes");
    let sites = (0..answer.sites.len()).map(SiteRef::Shortlist).chain(
        answer
            .candidates
            .iter()
            .filter_map(|rated| rated.id.map(SiteRef::Candidate)),
    );
    let others: Vec<_> = sites
        .filter(|&site| site != first.site)
        .take(200)
        .map(|site| (Some(site), answer.site_name(site)))
        .collect();
    // It is there even with nothing to rated, so that what lies below does not jump when a second site appears.
    ui.add_enabled_ui(!others.is_empty(), |ui| {
        let mut chosen = versus.map(|versus| versus.site);
        let options = [(None, "Nothing".to_owned())].into_iter().chain(others);
        if widgets::field(ui, "Compare with", |ui| {
            widgets::choice(ui, "Compare with", 140.0, &mut chosen, options)
        }) {
            selection.versus = chosen;
        }
    });
    if selection != study.selection {
        out.send(session::Command::Select(selection));
    }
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
