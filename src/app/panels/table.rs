//! The table of places under the map. Only the rows in view are laid out, and the selected one can be typed in.

use egui::{Ui, vec2};
use egui_extras::TableRow;

use super::grid;
use crate::app::command::Commands;
use crate::app::screen::Change;
use crate::app::theme::ROW;
use crate::app::view::View;
use crate::app::{icons, number_box, widgets};
use crate::base::quantity::Weight;
use crate::base::wording::{counted, humanised, number};
use crate::session::lists::listing::{Listing, Order, SortKey};
use crate::session::{Command, Edit};
use crate::study::{Mark, PlaceKey, Study};

/// The place that was selected in the last frame, so that the table follows the map once, and then scrolls freely.
#[derive(Default)]
pub struct FollowedPlace {
    selected: Option<PlaceKey>,
}

fn width(column: &SortKey) -> f32 {
    match column {
        SortKey::Tag => 76.0,
        SortKey::Name => 230.0,
        SortKey::Weight => 80.0,
        SortKey::Category | SortKey::Field(_) => 130.0,
    }
}

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    study: &Study,
    listing: &Listing,
    draft: &mut FollowedPlace,
) {
    let Some(before) = view.session.table() else {
        return;
    };
    let mut order = before.clone();
    ui.horizontal(|ui| {
        widgets::text_box(ui, &mut order.filter, "Filter the table", 200.0);
        widgets::field(
            ui,
            egui::RichText::new(counted(listing.keys.len(), "place")).weak(),
            |ui| {
                if widgets::icon_button(ui, icons::X, "Close the table").clicked() {
                    out.send(Command::Table(None));
                }
                // Only with a filter, or one click would tag every place.
                if study.question.goes_by_tags() && !before.filter.is_empty() {
                    for mark in Mark::ALL.into_iter().rev() {
                        if ui.button(format!("All {}", mark.name())).clicked() {
                            out.send(Edit::toggle(study, mark, &listing.keys));
                        }
                    }
                }
            },
        );
    });
    let fixed = [
        SortKey::Tag,
        SortKey::Name,
        SortKey::Category,
        SortKey::Weight,
    ]
    .into_iter()
    .skip(usize::from(!study.question.goes_by_tags()));
    let columns: Vec<SortKey> = fixed
        .chain(listing.fields.iter().cloned().map(SortKey::Field))
        .collect();
    let selected = view.session.selected();
    // With the pointer over the table, scrolling would pull the rows from under it.
    let is_followed = std::mem::replace(&mut draft.selected, selected) != selected
        && !ui.rect_contains_pointer(ui.max_rect());
    egui::ScrollArea::horizontal().show(ui, |ui| {
        let mut table = grid::table(ui, columns.iter().map(width));
        if is_followed
            && let Some(index) = listing.keys.iter().position(|&key| Some(key) == selected)
        {
            table = table.scroll_to_row(index, None);
        }
        let table = table.header(grid::LINE, |row| header(row, &columns, &mut order));
        table.body(|body| {
            body.rows(grid::LINE, listing.keys.len(), |cells| {
                let key = listing.keys[cells.index()];
                row(cells, view, out, study, &columns, key);
            });
        });
    });
    if order != *before {
        out.send(Command::Table(Some(order)));
    }
}

fn header(mut row: TableRow, columns: &[SortKey], order: &mut Order) {
    for column in columns {
        let name = match column {
            SortKey::Field(name) => humanised(name),
            SortKey::Weight => "Influence".to_owned(),
            other => format!("{other:?}"),
        };
        let is_descending = (order.column == *column).then_some(order.is_descending);
        row.col(|ui| {
            if grid::header(ui, &name, is_descending, false) {
                order.is_descending = is_descending == Some(false);
                order.column = column.clone();
            }
        });
    }
}

fn row(
    mut row: TableRow,
    view: &View,
    out: &mut Commands,
    study: &Study,
    columns: &[SortKey],
    key: PlaceKey,
) {
    let Some(place) = study.data.places.get(key) else {
        return;
    };
    let info = &place.info;
    let is_selected = view.session.selected() == Some(key);
    row.set_selected(is_selected);
    let mut is_clicked = false;
    for column in columns {
        row.col(|ui| match column {
            SortKey::Tag => switches(ui, out, study, key),
            SortKey::Name | SortKey::Weight if is_selected => editor(ui, out, study, column, key),
            SortKey::Name => {
                is_clicked = grid::whole_cell(ui, &format!("Row of {}", info.label())).clicked();
                grid::text(ui, &info.label(), false);
            }
            SortKey::Category => grid::text(ui, &humanised(&info.category), false),
            SortKey::Weight => grid::text(
                ui,
                &study
                    .question
                    .tags
                    .get(key)
                    .weight
                    .map(number)
                    .unwrap_or_default(),
                false,
            ),
            SortKey::Field(name) => grid::text(ui, info.field(name).unwrap_or_default(), false),
        });
    }
    if is_clicked || row.response().clicked() {
        out.select(Some(key));
        out.send(Change::GoTo(place.position));
    }
}

fn switches(ui: &mut Ui, out: &mut Commands, study: &Study, key: PlaceKey) {
    let subject = format!("the row of {}", study.data.places.label(key));
    let tag = study.question.tags.get(key);
    ui.spacing_mut().item_spacing.x = 0.0;
    for mark in Mark::ALL {
        let (_, rect) = ui.allocate_space(vec2(22.0, 22.0));
        let id = egui::Id::unique(("table row", key));
        if widgets::mark_toggle(ui, rect, id, mark, f32::from(mark.is_on(tag)), &subject).clicked()
        {
            out.send(Edit::toggle(study, mark, &[key]));
        }
    }
}

fn editor(ui: &mut Ui, out: &mut Commands, study: &Study, column: &SortKey, key: PlaceKey) {
    if *column == SortKey::Name {
        let name = study
            .data
            .places
            .get(key)
            .map_or("", |place| &place.info.name);
        if let Some(name) = widgets::name_box(ui, "Name in the table", name, |field| field) {
            out.send(Edit::RenamePlace(key, name));
        }
        return;
    }
    let mut weight = study.question.tags.get(key).weight.unwrap_or(Weight::ONE).0;
    ui.spacing_mut().interact_size.y = ROW - 4.0;
    if widgets::named(
        ui.add(
            number_box::plain(ui, &mut weight)
                .range(0.0..=Weight::MOST.0)
                .speed(0.02),
        ),
        "Influence in the table",
    )
    .changed()
    {
        out.send(Edit::Weigh(vec![key], Some(Weight(weight))));
    }
}
