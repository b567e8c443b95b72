//! The table of places under the map. Only the rows in view are laid out, and the selected one can be typed in.

use egui::{Rect, Sense, Ui, UiBuilder, vec2};

use crate::app::command::Commands;
use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::theme::ROW;
use crate::app::view::View;
use crate::app::{icons, number_box, widgets};
use crate::base::quantity::Weight;
use crate::base::wording::{counted, humanised, number};
use crate::draw::Text;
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

/// Each column's cell of a row.
fn cells(columns: &[SortKey], row: Rect) -> impl Iterator<Item = (&SortKey, Rect)> {
    columns.iter().scan(row.left(), move |left, column| {
        let cell = Rect::from_x_y_ranges(*left..=*left + width(column), row.y_range());
        *left = cell.right();
        Some((column, cell))
    })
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
    let size = vec2(
        columns
            .iter()
            .map(width)
            .sum::<f32>()
            .max(ui.available_width()),
        ROW,
    );
    egui::ScrollArea::horizontal().show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        header(ui, view, &columns, size, &mut order);
        let mut list = egui::ScrollArea::vertical().auto_shrink(false);
        let selected = view.session.selected();
        if std::mem::replace(&mut draft.selected, selected) != selected
            // With the pointer over the table, scrolling would pull the rows from under it.
            && !ui.ui_contains_pointer()
            && let Some(index) = listing.keys.iter().position(|&key| Some(key) == selected)
        {
            list = list.vertical_scroll_offset(index.saturating_sub(2) as f32 * ROW);
        }
        list.show_rows(ui, ROW, listing.keys.len(), |ui, rows| {
            for &key in &listing.keys[rows] {
                // A click here is noted at once, so that it is not followed as if it were the
                // map's.
                draft.selected = row(ui, view, out, study, (&columns, size), key)
                    .then_some(key)
                    .or(draft.selected);
            }
        });
    });
    if order != *before {
        out.send(Command::Table(Some(order)));
    }
}

fn header(ui: &mut Ui, view: &View, columns: &[SortKey], size: egui::Vec2, order: &mut Order) {
    let (_, rect) = ui.allocate_space(size);
    for (column, cell) in cells(columns, rect) {
        let name = match column {
            SortKey::Field(name) => humanised(name),
            other => format!("{other:?}"),
        };
        let response = ui.interact(
            cell,
            // A file's column may have the name of a fixed one, so the id includes its position.
            egui::Id::unique(("sort by", &name, cell.left() as i32)),
            Sense::click(),
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::Role::Button,
                true,
                format!("Sort by {}", name.to_lowercase()),
            )
        });
        widgets::highlight(ui, &response, false);
        let arrow = match (order.column == *column, order.is_descending) {
            (false, _) => "",
            (true, false) => " ↑",
            (true, true) => " ↓",
        };
        paint(
            ui.painter(),
            [Text::new(
                name + arrow,
                [cell.left() + 6.0, cell.center().y],
                11.5,
                view.palette.muted,
            )
            .bold()
            .within(cell.width() - 10.0)
            .into()],
        );
        if response.clicked() {
            order.is_descending = order.column == *column && !order.is_descending;
            order.column = column.clone();
        }
    }
}

/// Returns whether it was clicked.
fn row(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    study: &Study,
    (columns, size): (&[SortKey], egui::Vec2),
    key: PlaceKey,
) -> bool {
    let (_, rect) = ui.allocate_space(size);
    let Some(place) = study.data.places.get(key) else {
        return false;
    };
    let info = &place.info;
    let tag = study.question.tags.get(key);
    let id = egui::Id::unique(("table row", key));
    let is_selected = view.session.selected() == Some(key);
    let response = ui.interact(rect, id, Sense::click());
    response.widget_info(|| {
        egui::WidgetInfo::selected(
            egui::Role::Button,
            true,
            is_selected,
            format!("Row of {}", info.label()),
        )
    });
    widgets::highlight(ui, &response, is_selected);
    for (column, cell) in cells(columns, rect) {
        let text = match column {
            SortKey::Tag => {
                for (mark, index) in Mark::ALL.into_iter().zip(0_u8..) {
                    let switch = Rect::from_min_size(
                        cell.min + vec2(2.0 + 22.0 * f32::from(index), 2.0),
                        vec2(22.0, 22.0),
                    );
                    if widgets::mark_toggle(
                        ui,
                        switch,
                        id,
                        mark,
                        f32::from(mark.is_on(tag)),
                        &format!("the row of {}", info.label()),
                    )
                    .clicked()
                    {
                        out.send(Edit::toggle(study, mark, &[key]));
                    }
                }
                continue;
            }
            SortKey::Name | SortKey::Weight if is_selected => {
                let builder = UiBuilder::new()
                    .max_rect(cell.shrink(2.0))
                    .id_salt((key, *column == SortKey::Name));
                editor(&mut ui.new_child(builder), out, study, column, key);
                continue;
            }
            SortKey::Name => info.label(),
            SortKey::Category => humanised(&info.category),
            SortKey::Weight => tag.weight.map(number).unwrap_or_default(),
            SortKey::Field(name) => info.field(name).unwrap_or_default().to_owned(),
        };
        paint(
            ui.painter(),
            [Text::new(
                text,
                [cell.left() + 6.0, cell.center().y],
                12.5,
                view.palette.ink,
            )
            .within(cell.width() - 10.0)
            .into()],
        );
    }
    if response.clicked() {
        out.select(Some(key));
        out.send(Change::BringIntoView(place.position));
    }
    response.clicked()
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
        "Weight in the table",
    )
    .changed()
    {
        out.send(Edit::Weigh(vec![key], Some(Weight(weight))));
    }
}
