//! The analyst's own weights, and the candidates ranked by them as they move.

use egui::{Ui, vec2};

use crate::answer::Answer;
use crate::app::command::Commands;
use crate::app::paint::paint;
use crate::app::view::View;
use crate::app::widgets;
use crate::base::wording::has_word;
use crate::draw::{Align, Colour, Rect, Shape, Text};
use crate::session::Edit;
use crate::study::Role;
use crate::tables::{NAMING_COLUMNS, Scored, SitesTable};

const MOST_WEIGHT: f64 = 5.0;
const ROW: f32 = 20.0;
/// It floats over the list.
const SCROLL_BAR: f32 = 12.0;

/// At the table's side. It ranks from the table itself, so that it need not wait for the next answer.
pub fn show(ui: &mut Ui, view: &View, out: &mut Commands, answer: &Answer, sites: &SitesTable) {
    let Some(study) = view.study() else { return };
    let mut weights = study.question.scorecard.clone();
    let criteria = sites.criteria(answer);
    if weights.is_empty() {
        widgets::hint(ui, "Rank the candidates by any of their numbers.");
    }
    for (index, (name, weight)) in weights.iter_mut().enumerate() {
        slider(ui, colour_of(view, index), name, weight);
    }
    weights.retain(|(_, weight)| !weight.is_nan());
    widgets::drop_down(
        ui,
        "Add a criterion",
        ui.available_width(),
        "Add a criterion",
        |ui| {
            for name in criteria.names() {
                if weights.iter().all(|(own, _)| own != name) && ui.button(name).clicked() {
                    weights.push((
                        name.to_owned(),
                        if is_better_low(answer, name) {
                            -1.0
                        } else {
                            1.0
                        },
                    ));
                }
            }
        },
    );
    let ranked = criteria.rank(&weights);
    widgets::rows(ui, "scorecard", ranked.len(), 12, |ui, index| {
        bar(ui, view, (answer, sites), &ranked[index], &weights, out)
    });
    if weights != study.question.scorecard {
        out.send(Edit::Scorecard(weights));
    }
}

fn colour_of(view: &View, criterion: usize) -> Colour {
    view.palette.territories[criterion % view.palette.territories.len()]
}

/// A first guess at a weight's sign, which the slider shows and can turn.
fn is_better_low(answer: &Answer, name: &str) -> bool {
    const UNWANTED: [&str; 6] = [
        "cost",
        "rent",
        "price",
        "behind",
        "cannibalisation",
        "rivals",
    ];
    let places = &answer.places;
    let counts_places_to_avoid = places.tagged.iter().any(|place| {
        place.role == Role::Negative
            && name.starts_with(&format!("{} in ", places.group_names[place.group as usize]))
    });
    counts_places_to_avoid || (has_word(name, &UNWANTED) && !name.starts_with("From"))
}

/// Removing the criterion leaves its weight as NaN.
fn slider(ui: &mut Ui, colour: Colour, name: &str, weight: &mut f64) {
    let way = if *weight < 0.0 {
        "less is better"
    } else {
        "more is better"
    };
    ui.horizontal(|ui| {
        let (swatch, _) = ui.allocate_exact_size(vec2(8.0, 8.0), egui::Sense::hover());
        paint(
            ui.painter(),
            [Shape::filled(
                Rect::at(swatch.min.into(), [8.0; 2]),
                2.0,
                colour,
            )],
        );
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if widgets::icon_button(ui, crate::app::icons::X, &format!("Remove {name}")).clicked() {
                return *weight = f64::NAN;
            }
            ui.spacing_mut().slider_width = 80.0;
            ui.label(crate::base::wording::signed(*weight));
            let slider = egui::Slider::new(weight, -MOST_WEIGHT..=MOST_WEIGHT)
                .step_by(0.5)
                .clamping(egui::SliderClamping::Edits)
                .show_value(false);
            widgets::named(ui.add(slider), &format!("Weight of {name}")).on_hover_text(way);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(egui::Label::new(name).truncate())
            });
        });
    });
}

/// A candidate's name, the points that each criterion gave it, and their sum.
fn bar(
    ui: &mut Ui,
    view: &View,
    (answer, sites): (&Answer, &SitesTable),
    scored: &Scored,
    weights: &[(String, f64)],
    out: &mut Commands,
) {
    let name = &sites.table.rows[scored.row][NAMING_COLUMNS - 1].text;
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width() - SCROLL_BAR, ROW),
        egui::Sense::click(),
    );
    let told = |(part, (criterion, _)): (&Option<f64>, &(String, f64))| match part {
        Some(points) => format!("{criterion}: {points:.0}"),
        None => format!("{criterion}: not known, and left out"),
    };
    let parts: Vec<String> = scored.parts.iter().zip(weights).map(told).collect();
    response.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::Role::Button,
            true,
            format!("{name} scores {:.0}. {}", scored.score, parts.join(", ")),
        )
    });
    let y = rect.center().y;
    let mark = if scored.parts.contains(&None) {
        "*"
    } else {
        ""
    };
    let mut shapes: Vec<Shape> = vec![
        Text::new(name, [rect.left(), y], 12.0, view.palette.ink)
            .within(0.42 * rect.width())
            .into(),
        Text::new(
            format!("{:.0}{mark}", scored.score),
            [rect.right(), y],
            12.0,
            view.palette.ink,
        )
        .aligned(Align::Right)
        .into(),
    ];
    let mut left = rect.left() + 0.44 * rect.width();
    for (index, points) in scored.parts.iter().enumerate() {
        let width = (0.56 * rect.width() - 32.0) * points.unwrap_or(0.0) as f32 / 100.0;
        shapes.push(Shape::filled(
            Rect::at([left, y - 4.0], [width, 8.0]),
            0.0,
            colour_of(view, index),
        ));
        left += width;
    }
    paint(ui.painter(), shapes);
    if response.on_hover_text(parts.join("\n")).clicked()
        && let Some(site) = sites.comparison.rows[scored.row].site_ref(answer)
    {
        view.focus_on(out, site);
    }
}
