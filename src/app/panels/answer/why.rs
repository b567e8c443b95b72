//! Why the site in focus is where it is: by group, and as the parts of its raw score.

use egui::{Response, RichText, Sense, Ui, vec2};

use crate::answer::Figures;
use crate::answer::Merit;
use crate::answer::{Answer, GroupReason, Reasons};
use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::{Commands, View, widgets};
use crate::base::wording::{grouped, number};
use crate::draw::charts::bars::{BAR_ROW, BarRow, span};
use crate::engine::market::Side;
use crate::session::{self, Scene};
use crate::study::{Role, SiteRef, Study};
use crate::words;

/// The groups that show until all are asked for, and the places that show in one.
const FEW: usize = 6;

/// What is unfolded.
#[derive(Default)]
pub struct UnfoldedGroups {
    group: Option<(String, Role)>,
    shows_all: bool,
}

pub fn groups(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    draft: &mut UnfoldedGroups,
) {
    let answer = &scene.answer;
    let Some(first) = answer.why.reasons.first() else {
        widgets::hint(ui, "Shows which places count for and against the site.");
        return;
    };
    widgets::hint(ui, words::why_key(answer, first, answer.why.reasons.get(1)));
    match &first.location.merit {
        Merit::Nearness => by_group(ui, view, out, scene, first, draft),
        Merit::Customers(figures) => {
            bars(ui, view, answer, first);
            losers(ui, view, out, answer, figures);
        }
        Merit::Likeness(_) => {
            bars(ui, view, answer, first);
            if let Some(text) = words::most_alike(answer, &first.location) {
                widgets::hint(ui, text);
            }
        }
    }
    choices(ui, out, answer, study, first);
}

/// A bar for each group, which unfolds to its places.
fn by_group(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    first: &Reasons,
    draft: &mut UnfoldedGroups,
) {
    let answer = &scene.answer;
    let bearing: Vec<&GroupReason> = scene.groups.iter().filter(|group| group.bears()).collect();
    let labelled = scene.group_labels.len();
    let shown = &bearing[..if draft.shows_all {
        labelled
    } else {
        labelled.min(FEW)
    }];
    let rows: Vec<BarRow> = shown
        .iter()
        .zip(&scene.group_labels)
        .map(|(group, label)| BarRow::of_group(view.palette, group, label.clone()))
        .collect();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (group, row) in shown.iter().zip(&rows) {
            let id = Some((group.name.clone(), group.role));
            let is_clicked = bar(ui, view, row, span(&rows)).clicked();
            match group.in_reach[..] {
                // A group of one has nothing to unfold.
                [only] if is_clicked && group.places.len() == 1 => select(out, answer, only),
                _ if is_clicked && draft.group == id => draft.group = None,
                _ if is_clicked => draft.group = id.clone(),
                _ => {}
            }
            if draft.group == id {
                places(ui, view, out, answer, first, group);
            }
        }
    });
    if bearing.len() > FEW {
        let text = if draft.shows_all {
            "Show fewer".to_owned()
        } else {
            format!("Show {} more", grouped(labelled - FEW))
        };
        draft.shows_all ^= ui.link(text).clicked();
    }
    if let Some(text) = &scene.by_reference {
        widgets::hint(ui, text);
    }
    if let Some(text) = words::out_of_reach(&scene.groups) {
        widgets::hint(ui, text);
    }
}

fn bars(ui: &mut Ui, view: &View, answer: &Answer, site: &Reasons) {
    let rows = BarRow::of_site(view.palette, answer, site, answer.why.reasons.get(1));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for row in &rows {
            bar(ui, view, row, span(&rows));
        }
    });
}

/// The stores that lose most to the site.
fn losers(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, figures: &Figures) {
    let losers = words::losers(answer, &figures.capture, 3);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (side, header) in [
            (Side::Own, "Your stores that lose most"),
            (Side::Rival, "Rivals that lose most"),
        ] {
            for (index, loser) in losers.iter().filter(|loser| loser.side == side).enumerate() {
                // Inside the loop, so that a side with no losers has no header.
                if index == 0 {
                    widgets::table_header(ui, header, &[]);
                }
                let store = loser.existing.map(|number| answer.stores[number]);
                let is_selected =
                    store.is_some_and(|store| view.session.selected() == Some(store.key));
                let row = widgets::table_row(
                    ui,
                    &loser.name,
                    &[(&loser.people.to_string(), 56.0)],
                    is_selected,
                );
                if let Some(store) = store
                    && row.on_hover_text(&loser.name).clicked()
                {
                    out.select(Some(store.key));
                    out.send(Change::BringIntoView(store.position));
                }
            }
        }
    });
    widgets::hint(ui, words::ESTIMATES);
}

fn bar(ui: &mut Ui, view: &View, row: &BarRow, span: [f64; 2]) -> Response {
    let response = ui.allocate_response(vec2(ui.available_width(), BAR_ROW), Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, row.spoken()));
    paint(
        ui.painter(),
        row.shapes(
            view.palette,
            response.rect.min.into(),
            response.rect.width(),
            span,
        ),
    );
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

fn select(out: &mut Commands, answer: &Answer, index: usize) {
    let place = &answer.places.tagged[index];
    out.select(Some(place.key));
    out.send(Change::BringIntoView(place.snap.at));
}

/// The nearest places of an unfolded group.
fn places(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    answer: &Answer,
    reasons: &Reasons,
    group: &GroupReason,
) {
    for &index in group.in_reach.iter().take(2 * FEW) {
        let key = answer.places.tagged[index].key;
        let distance = answer.units.show(reasons.trips[index]);
        if widgets::table_row(
            ui,
            &answer.label(key),
            &[(&distance, 56.0)],
            view.session.selected() == Some(key),
        )
        .clicked()
        {
            select(out, answer, index);
        }
    }
    if group.in_reach.len() > 2 * FEW {
        widgets::hint(
            ui,
            format!(
                "  and {} farther off",
                grouped(group.in_reach.len() - 2 * FEW)
            ),
        );
    }
    ui.add_space(6.0);
}

fn choices(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study, first: &Reasons) {
    let mut selection = study.selection;
    if first.location.merit == Merit::Nearness {
        ui.checkbox(&mut selection.routes, "Draw the routes");
    }
    let lots = answer
        .found
        .candidates
        .iter()
        .filter_map(|rated| rated.id.map(SiteRef::Candidate));
    let sites = (0..answer.found.sites.len())
        .map(SiteRef::Shortlist)
        .chain(lots);
    let others: Vec<_> = sites
        .filter(|&site| site != first.site)
        .take(200)
        .map(|site| (Some(site), answer.site_name(site)))
        .collect();
    if !others.is_empty() {
        let mut chosen = answer.why.reasons.get(1).map(|versus| versus.site);
        let options = [(
            None,
            if let Merit::Customers(_) = first.location.merit {
                "Nothing"
            } else {
                "A typical site"
            }
            .to_owned(),
        )]
        .into_iter()
        .chain(others);
        if widgets::field(ui, "Compare with", |ui| {
            widgets::choice(ui, "Compare with", 140.0, &mut chosen, options)
        }) {
            selection.versus = chosen;
        }
    }
    if selection != study.selection {
        out.send(session::Command::Select(selection));
    }
}

/// The raw score, and the parts that add up to it or to its gap to the other site.
pub fn score(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene) {
    let answer = &scene.answer;
    let Some(reasons) = answer.why.reasons.first() else {
        widgets::hint(ui, "The sum of each place's influence times its distance.");
        return;
    };
    let mean = |role| {
        reasons
            .mean_distance(role)
            .map(|distance| answer.units.show(distance))
    };
    let facts = [
        ("Score", Some(number(reasons.location.score))),
        ("Mean distance to positives", mean(Role::Positive)),
        ("Mean distance to negatives", mean(Role::Negative)),
    ];
    for (name, value) in facts {
        if let Some(value) = value {
            widgets::field(ui, RichText::new(name).size(12.5), |ui| {
                ui.label(widgets::strong(value, 13.0))
            });
        }
    }
    widgets::hint(
        ui,
        match answer.why.reasons.get(1) {
            Some(versus) => format!(
                "The parts of the gap to {}. Its distances come first.",
                answer.site_name(versus.site)
            ),
            None => "Strongest first. Influence × distance adds up to the score; lower is better."
                .to_owned(),
        },
    );
    let rows: Vec<BarRow> = scene
        .bars
        .iter()
        .map(|part| BarRow::of_part(view.palette, part))
        .collect();
    ui.spacing_mut().item_spacing.y = 0.0;
    for (part, row) in scene.bars.iter().zip(&rows) {
        let is_clicked = bar(ui, view, row, span(&rows)).clicked();
        if is_clicked && let Some(index) = part.place {
            select(out, answer, index);
        }
    }
}
