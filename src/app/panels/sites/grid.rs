//! The rows and columns of the table of sites. Only the rows in view are laid out.

use egui::scroll_area::ScrollBarVisibility;
use egui::{Ui, UiBuilder};
use egui_extras::TableRow;

use crate::answer::Answer;
use crate::app::command::Commands;
use crate::app::panels::grid;
use crate::app::screen::Change;
use crate::app::theme::GAP;
use crate::app::view::View;
use crate::app::widgets;
use crate::compare::{Compared, Subject};
use crate::draw::shapes::text;
use crate::study::{PlaceKey, SiteRef};
use crate::tables::{ColumnKind, NAMING_COLUMNS, SitesTable};

const MOST_PICKED: usize = 4;
const TICK_WIDTH: f32 = 24.0;

const WIDEST: f32 = 230.0;
/// A column is as wide as the longest of this many cells.
const MEASURED: usize = 60;

/// What a row is about, whatever its rank becomes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RowId {
    Site(SiteRef),
    Store(PlaceKey),
    /// The best point of an area, which has nothing but its rank.
    Other(Subject),
}

impl RowId {
    pub fn of(answer: &Answer, row: &Compared) -> Self {
        row.store()
            .map(Self::Store)
            .or(row.site_ref(answer).map(Self::Site))
            .unwrap_or(Self::Other(row.subject))
    }

    /// The one that the map has in focus.
    fn in_focus(view: &View) -> Option<Self> {
        let study = view.study()?;
        Some(
            view.session
                .selected()
                .filter(|&key| study.is_own_store(key))
                .map_or(Self::Site(study.selection.focus), Self::Store),
        )
    }
}

#[derive(Default)]
pub struct Grid {
    /// The column's name, and whether the greatest comes first.
    pub order: Option<(String, bool)>,
    /// The rows to see side by side.
    pub picked: Vec<RowId>,
    /// The row that was in focus in the last frame, so that the table follows the map once.
    followed: Option<RowId>,
    /// How far down the rows are scrolled, in both halves of the table.
    scrolled: f32,
}

/// Some columns of the rows that are listed.
struct Half<'a> {
    sites: &'a SitesTable,
    rows: &'a [usize],
    ids: &'a [RowId],
    columns: &'a [usize],
    /// Each row begins with a box to pick it by.
    has_ticks: bool,
    /// No column is wider.
    widest: f32,
}

impl Half<'_> {
    fn is_numeric(&self, column: usize) -> bool {
        self.sites.table.columns[column].kind != ColumnKind::Text
    }

    fn widths(&self) -> impl Iterator<Item = f32> {
        let ticks = self.has_ticks.then_some(TICK_WIDTH);
        ticks
            .into_iter()
            .chain(self.columns.iter().map(|&column| self.width(column)))
    }

    fn width(&self, column: usize) -> f32 {
        let table = &self.sites.table;
        let texts = self
            .rows
            .iter()
            .take(MEASURED)
            .map(|&row| &table.rows[row][column].text);
        let longest = texts
            .max_by_key(|text| text.len())
            .map_or(0.0, |text| text::width(text, grid::CELL_SIZE, false));
        let header = text::width(
            &format!("{} ↓", table.columns[column].name),
            grid::HEADER_SIZE,
            true,
        );
        (longest.max(header) + GAP).min(self.widest)
    }
}

impl Grid {
    /// With no column chosen, the rows keep their order, but for the closed stores, which come first.
    pub fn sort(&self, sites: &SitesTable, answer: &Answer, rows: &mut [usize]) {
        rows.sort_by_key(|&row| {
            !sites.comparison.rows[row]
                .store()
                .is_some_and(|key| answer.is_closed(key))
        });
        if let Some((name, is_descending)) = &self.order
            && let Some(column) = sites
                .table
                .columns
                .iter()
                .position(|column| column.name == *name)
        {
            sites.table.sort(rows, column, *is_descending);
        }
    }

    /// It is two tables side by side, so that the names stay put while the figures scroll.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        view: &View,
        out: &mut Commands,
        (answer, sites): (&Answer, &SitesTable),
        rows: &[usize],
        columns: &[usize],
    ) {
        let in_focus = RowId::in_focus(view);
        let ids: Vec<RowId> = rows
            .iter()
            .map(|&row| RowId::of(answer, &sites.comparison.rows[row]))
            .collect();
        // With the pointer over the table, scrolling would pull the rows from under it.
        if std::mem::replace(&mut self.followed, in_focus) != in_focus
            && !ui.rect_contains_pointer(ui.max_rect())
            && let Some(index) = ids.iter().position(|&id| Some(id) == in_focus)
        {
            self.scrolled = index.saturating_sub(2) as f32 * grid::LINE;
        }
        let (names, figures) =
            columns.split_at(columns.partition_point(|&index| index < NAMING_COLUMNS));
        // In a narrow table the names must leave room for some figures.
        let widest = WIDEST.min(0.4 * ui.available_width());
        let half = |columns, has_ticks| Half {
            sites,
            rows,
            ids: &ids,
            columns,
            has_ticks,
            widest,
        };
        let room = ui.available_rect_before_wrap();
        let names_width: f32 = half(names, true)
            .widths()
            .map(|width| width + ui.spacing().item_spacing.x)
            .sum();
        let (left, right) = room.split_left_right_at_x(room.left() + names_width);
        self.half(
            &mut ui.new_child(UiBuilder::new().max_rect(left).id_salt("names")),
            view,
            out,
            &half(names, true),
        );
        let mut right = ui.new_child(UiBuilder::new().max_rect(right).id_salt("figures"));
        egui::ScrollArea::horizontal()
            .scroll_bar_visibility(ScrollBarVisibility::AlwaysVisible)
            .show(&mut right, |ui| {
                self.half(ui, view, out, &half(figures, false))
            });
        ui.advance_cursor_after_rect(room);
    }

    fn half(&mut self, ui: &mut Ui, view: &View, out: &mut Commands, half: &Half) {
        if half.columns.is_empty() {
            return;
        }
        let mut table = grid::table(ui, half.widths()).vertical_scroll_offset(self.scrolled);
        if half.has_ticks {
            table = table.scroll_bar_visibility(ScrollBarVisibility::AlwaysHidden);
        }
        let table = table.header(grid::LINE, |row| self.header(row, half));
        let shown = table.body(|body| {
            body.rows(grid::LINE, half.rows.len(), |row| {
                self.row(row, view, out, half)
            })
        });
        self.scrolled = shown.state.clamped_offset().y;
    }

    fn row(&mut self, mut row: TableRow, view: &View, out: &mut Commands, half: &Half) {
        let id = half.ids[row.index()];
        let number = half.rows[row.index()];
        let cells = &half.sites.table.rows[number];
        let name = &cells[NAMING_COLUMNS - 1].text;
        row.set_selected(self.followed == Some(id));
        if half.has_ticks {
            row.col(|ui| self.tick(ui, id, name));
        }
        let mut is_clicked = false;
        for &index in half.columns {
            row.col(|ui| {
                if index == NAMING_COLUMNS - 1 {
                    is_clicked = grid::whole_cell(ui, &format!("Row of {name}")).clicked();
                }
                grid::text(ui, &cells[index].text, half.is_numeric(index));
            });
        }
        if is_clicked || row.response().clicked() {
            go_to(view, out, id, &half.sites.comparison.rows[number]);
        }
    }

    fn tick(&mut self, ui: &mut Ui, id: RowId, name: &str) {
        let mut is_picked = self.picked.contains(&id);
        if widgets::named(ui.checkbox(&mut is_picked, ""), &format!("Pick {name}")).changed() {
            self.picked.retain(|&own| own != id);
            self.picked.extend(is_picked.then_some(id));
            // A fifth takes the place of the first.
            self.picked
                .drain(..self.picked.len().saturating_sub(MOST_PICKED));
        }
    }

    fn header(&mut self, mut row: TableRow, half: &Half) {
        if half.has_ticks {
            row.col(|_| {});
        }
        for &index in half.columns {
            let name = &half.sites.table.columns[index].name;
            let is_descending = self
                .order
                .as_ref()
                .filter(|order| order.0 == *name)
                .map(|order| order.1);
            row.col(|ui| {
                if grid::header(ui, name, is_descending, half.is_numeric(index)) {
                    self.order = Some((name.clone(), is_descending == Some(false)));
                }
            });
        }
    }
}

fn go_to(view: &View, out: &mut Commands, id: RowId, row: &Compared) {
    out.select(row.store());
    if let RowId::Site(site) = id {
        view.focus_on(out, site);
    }
    out.send(Change::Centre(row.position));
}
