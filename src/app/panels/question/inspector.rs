//! The selected place: its tags, its weight and its customers.

use super::own_store;
use crate::session::Scene;
use egui::{Align, Layout, Sense, Ui, vec2};

use crate::answer::Answer;
use crate::app::action::Action;
use crate::app::paint::paint;
use crate::app::theme::{ROW, SMALL, bold};
use crate::app::{Commands, View, icons, number_box, widgets};
use crate::base::quantity::Weight;
use crate::base::wording::{counted, humanised, number, signed};
use crate::draw::{Rect, Shape, Text};
use crate::engine::customers::{Analysis, CustomerGroup, best_match};
use crate::session::Edit;
use crate::study::{Mark, Place, PlaceKey, Study, Tag};

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    key: PlaceKey,
) {
    let answer = &scene.answer;
    let Some(place) = study.data.places.get(key) else {
        return;
    };
    let tag = study.question.tags.get(key);
    title(ui, out, key, place);
    let tagged = answer.places.tagged.find(key);
    let walk =
        tagged.map(|tagged| format!("door {} from its road", answer.units.show(tagged.snap.gap)));
    let category = Some(humanised(&place.info.category)).filter(|category| !category.is_empty());
    widgets::hint(
        ui,
        category
            .into_iter()
            .chain(walk)
            .collect::<Vec<_>>()
            .join(" · "),
    );

    if study.is_own_store(key) && !view.is_touring() {
        own_store::show(ui, out, scene, study, key);
    }
    if !study.question.goes_by_tags() {
        return as_a_store(ui, out, answer, study, key);
    }
    for (mark, meaning) in Mark::ALL.into_iter().zip([
        "Positive: be near it",
        "Negative: be away from it",
        "Reference: similar customers",
    ]) {
        let (rect, row) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW - 8.0), Sense::CLICK);
        let switch =
            egui::Rect::from_center_size(rect.left_center() + vec2(10.0, 0.0), vec2(22.0, 22.0));
        paint(
            ui.painter(),
            [Text::new(
                meaning,
                [rect.left() + 27.0, rect.center().y],
                12.5,
                view.palette.ink,
            )
            .into()],
        );
        let row = widgets::named(row, meaning);
        if widgets::mark_toggle(
            ui,
            switch,
            ui.scope_id(),
            mark,
            f32::from(mark.is_on(tag)),
            "the selected place",
        )
        .clicked()
            || row.clicked()
        {
            out.send(Action::TagSelected(mark));
        }
    }
    if !view.is_touring() {
        ui.add_enabled_ui(tag.role.is_some(), |ui| weight(ui, out, answer, key, tag));
        if let Some(analysis) = &answer.places.analysis {
            customers(ui, answer, analysis, key, place);
        }
    }
}

fn title(ui: &mut Ui, out: &mut Commands, key: PlaceKey, place: &Place) {
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            if widgets::icon_button(ui, icons::X, "Deselect").clicked() {
                out.select(None);
            }
            if widgets::icon_button(ui, icons::TRASH, &Action::DeleteSelected.label()).clicked() {
                out.send(Action::DeleteSelected);
            }
            let typed = widgets::name_box(ui, "Name of the place", &place.info.name, |field| {
                field
                    .font(bold(14.0))
                    .hint_text(place.info.label())
                    .frame(egui::Frame::NONE)
            });
            if let Some(name) = typed {
                out.send(Edit::RenamePlace(key, name));
            }
        });
    });
}

fn weight(ui: &mut Ui, out: &mut Commands, answer: &Answer, key: PlaceKey, tag: Tag) {
    let own = answer
        .places
        .tagged
        .find(key)
        .map(|tagged| tagged.influence.abs());
    let mut value = tag.weight.or(own).unwrap_or_default().0;
    let others = (answer.places.tagged.total - own.unwrap_or_default()).0;
    // `Some(None)` forgets the typed weight.
    let mut change = None;
    widgets::field(ui, "Influence", |ui| {
        ui.spacing_mut().item_spacing.x = SMALL;
        if ui
            .add_enabled_ui(tag.weight.is_some(), |ui| {
                widgets::icon_button(
                    ui,
                    icons::ARROW_COUNTER_CLOCKWISE,
                    "Forget the typed influence",
                )
            })
            .inner
            .clicked()
        {
            change = Some(None);
        }
        let speed = (value / 100.0).max(0.01);
        let typed = number_box::plain(ui, &mut value)
            .range(0.0..=Weight::MOST.0)
            .speed(speed);
        if widgets::named(ui.add_sized([64.0, ROW - 2.0], typed), "Influence").changed() {
            change = Some(Some(value));
        }
    });
    // At the slider's end the place outweighs all the others together, and the pin is on it.
    let most = (1.2 * others).max(10.0);
    // A cubic scale gives the small weights most of the slider.
    let mut along = (value / most).cbrt().min(1.0);
    ui.spacing_mut().slider_width = ui.available_width();
    if widgets::named(
        ui.add(
            egui::Slider::new(&mut along, 0.0..=1.0)
                .show_value(false)
                .smart_aim(false),
        ),
        "Influence slider",
    )
    .changed()
    {
        // Through its text, so that the weight is exactly the rounded number that is shown.
        change = Some(number(most * along.powi(3)).replace(',', "").parse().ok());
    }
    if let Some(weight) = change {
        out.send(Edit::Weigh(vec![key], weight.map(Weight)));
    }
}

fn customers(ui: &mut Ui, answer: &Answer, analysis: &Analysis, key: PlaceKey, place: &Place) {
    ui.add_space(SMALL);
    widgets::caption(
        ui,
        if analysis.customers.synthetic {
            "Customers (synthetic)"
        } else {
            "Customers"
        },
    );
    let Some(venue) = analysis.customers.venue(&place.info.id) else {
        widgets::hint(
            ui,
            "Nobody has checked in here, so it counts only with a typed influence.",
        );
        return;
    };
    let Some(grouping) = analysis.ready(venue) else {
        widgets::hint(ui, "Finding its groups…");
        return;
    };
    let influence = match answer.places.tagged.find(key) {
        // A typed weight overrides the customers, so then the influence is not theirs.
        Some(tagged) if answer.study.question.tags.get(key).weight.is_none() => {
            format!(", for an influence of {}", signed(tagged.influence))
        }
        _ => String::new(),
    };
    widgets::hint(
        ui,
        format!(
            "{} in {}{influence}.",
            counted(grouping.group_of.len(), "customer"),
            counted(grouping.groups.len(), "group")
        ),
    );
    let others = answer
        .places
        .references
        .iter()
        .filter(|&&reference| reference != key);
    let references: Vec<(PlaceKey, &[CustomerGroup])> = others
        .filter_map(|&key| {
            Some((
                key,
                &analysis
                    .ready(
                        analysis
                            .customers
                            .venue(&answer.study.data.places.get(key)?.info.id)?,
                    )?
                    .groups[..],
            ))
        })
        .take(200)
        .collect();
    for (group, number) in grouping.groups.iter().zip(1..) {
        ui.add_space(SMALL);
        ui.label(widgets::strong(
            format!("Group {number} · {}", counted(group.size, "customer")),
            12.5,
        ));
        traits(ui, analysis, group);
        let closest = references
            .iter()
            .map(|&(key, groups)| (key, best_match(group, groups)))
            .max_by(|a, b| a.1.1.total_cmp(&b.1.1));
        match closest {
            // It would be printed as 0%.
            Some((_, (_, likeness))) if likeness < 0.005 => {
                drop(widgets::hint(ui, "Like no group of a reference."))
            }
            Some((key, (index, likeness))) => drop(widgets::hint(
                ui,
                format!(
                    "{:.0}% like group {} of {}.",
                    100.0 * likeness,
                    index + 1,
                    answer.label(key)
                ),
            )),
            None => {}
        }
    }
}

/// Each trait in the analyst's own units, with its histogram.
fn traits(ui: &mut Ui, analysis: &Analysis, group: &CustomerGroup) {
    const LINE: f32 = 18.0;
    const WIDTH: f32 = 60.0;
    let palette = crate::app::theme::palette(ui);
    let columns = &analysis.customers.columns;
    let (rect, response) = ui.allocate_exact_size(
        vec2(ui.available_width(), LINE * group.traits.len() as f32),
        Sense::hover(),
    );
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Label, true, group.describe(columns))
    });
    for (index, one) in group.traits.iter().enumerate() {
        let bottom = rect.top() + LINE * (index + 1) as f32 - 3.0;
        let step = WIDTH / one.histogram.len() as f32;
        let tallest = one.histogram.iter().copied().fold(0.0, f64::max);
        let bars = one.histogram.iter().enumerate().map(|(bin, &share)| {
            // An empty bin keeps a hairline, so that the whole range shows.
            let height = 1.0 + 11.0 * (share / tallest) as f32;
            Shape::filled(
                Rect::at(
                    [rect.right() - WIDTH + bin as f32 * step, bottom - height],
                    [(step - 1.0).max(0.5), height],
                ),
                0.0,
                if share > 0.0 {
                    palette.accent
                } else {
                    palette.hairline
                },
            )
        });
        paint(
            ui.painter(),
            bars.chain([Text::new(
                one.describe(columns),
                [rect.left(), bottom - 6.0],
                12.0,
                palette.ink,
            )
            .within(rect.width() - WIDTH - 6.0)
            .into()]),
        );
    }
}

/// What a place is to a goal that does not go by tags.
fn as_a_store(ui: &mut Ui, out: &mut Commands, answer: &Answer, study: &Study, key: PlaceKey) {
    if study.question.goes_by(Mark::Reference) {
        let mut is_starred = study.question.tags.get(key).reference;
        if ui
            .checkbox(&mut is_starred, "Starred, as a site to be like")
            .changed()
        {
            out.send(Action::TagSelected(Mark::Reference));
        }
    }
    let store = answer
        .as_it_is()
        .0
        .iter()
        .find(|store| store.key == key)
        .map(|existing| existing.store);
    widgets::hint(
        ui,
        store.map_or_else(
            || "It counts as no store.".to_owned(),
            |store| {
                format!(
                    "Counted among “{}”, with a size of {}.",
                    store.side.label(),
                    number(store.size)
                )
            },
        ),
    );
}
