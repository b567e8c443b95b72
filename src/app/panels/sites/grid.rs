//! The rows and columns of the table of sites. Only the rows in view are laid out.

use egui::{Rect, Sense, Ui, UiBuilder, vec2};

use crate::answer::Answer;
use crate::app::command::Commands;
use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::theme::{ROW, colour};
use crate::app::view::View;
use crate::app::widgets;
use crate::compare::{Compared, Subject};
use crate::draw::shapes::text;
use crate::draw::{Align, Text};
use crate::study::{PlaceKey, SiteRef};
use crate::tables::{ColumnKind, NAMING_COLUMNS, SitesTable};

const MOST_PICKED: usize = 4;
const TICK_WIDTH: f32 = 24.0;
const PADDING: f32 = 8.0;
const WIDEST: f32 = 230.0;
/// A column is as wide as the longest of this many cells.
const MEASURED: usize = 60;
const CELL_SIZE: f32 = 12.5;
const HEADER_SIZE: f32 = 11.5;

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
    order: Option<(String, bool)>,
    /// The rows to see side by side.
    pub picked: Vec<RowId>,
    /// The row that was in focus in the last frame, so that the table follows the map once.
    followed: Option<RowId>,
}

/// A column, and where its cells lie from the left of a row.
struct Placed {
    index: usize,
    left: f32,
    width: f32,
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

    pub fn show(
        &mut self,
        ui: &mut Ui,
        view: &View,
        out: &mut Commands,
        (answer, sites): (&Answer, &SitesTable),
        rows: &[usize],
        columns: &[usize],
    ) {
        let columns = place(sites, rows, columns);
        let size = vec2(
            columns
                .last()
                .map_or(0.0, |last| last.left + last.width)
                .max(ui.available_width()),
            ROW - 2.0,
        );
        let in_focus = RowId::in_focus(view);
        let id_of = |row: usize| RowId::of(answer, &sites.comparison.rows[row]);
        let mut list = egui::ScrollArea::vertical().auto_shrink(false);
        // With the pointer over the table, scrolling would pull the rows from under it.
        if std::mem::replace(&mut self.followed, in_focus) != in_focus
            && !ui.rect_contains_pointer(ui.max_rect())
            && let Some(index) = rows.iter().position(|&row| Some(id_of(row)) == in_focus)
        {
            list = list.vertical_scroll_offset(index.saturating_sub(2) as f32 * size.y);
        }
        let left = ui.max_rect().left();
        egui::ScrollArea::horizontal()
            .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysVisible)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                let rect = ui.allocate_space(size).1;
                self.header(ui, view, sites, &cells(&columns, rect, left));
                list.show_rows(ui, size.y, rows.len(), |ui, range| {
                    for &row in &rows[range] {
                        let rect = ui.allocate_space(size).1;
                        let id = id_of(row);
                        let response =
                            ui.interact(rect, egui::Id::unique(("site row", row)), Sense::click());
                        let name = &sites.table.rows[row][NAMING_COLUMNS - 1].text;
                        response.widget_info(|| {
                            egui::WidgetInfo::selected(
                                egui::Role::Button,
                                true,
                                in_focus == Some(id),
                                format!("Row of {name}"),
                            )
                        });
                        widgets::highlight(ui, &response, in_focus == Some(id));
                        for (index, cell, clip) in cells(&columns, rect, left) {
                            let text = Text::new(
                                &sites.table.rows[row][index].text,
                                [0.0; 2],
                                CELL_SIZE,
                                view.palette.ink,
                            );
                            write(ui, text, sites.table.columns[index].kind, cell, clip);
                        }
                        self.tick(
                            ui,
                            Rect::from_min_size(
                                egui::pos2(left + 3.0, rect.top()),
                                vec2(TICK_WIDTH, size.y),
                            ),
                            id,
                            name,
                        );
                        if response.clicked() {
                            go_to(view, out, id, &sites.comparison.rows[row]);
                        }
                    }
                });
            });
    }

    fn tick(&mut self, ui: &mut Ui, rect: Rect, id: RowId, name: &str) {
        let mut is_picked = self.picked.contains(&id);
        let mut ui = ui.new_child(UiBuilder::new().max_rect(rect).id_salt(format!("{id:?}")));
        ui.spacing_mut().interact_size.y = rect.height();
        if widgets::named(ui.checkbox(&mut is_picked, ""), &format!("Pick {name}")).changed() {
            self.picked.retain(|&own| own != id);
            self.picked.extend(is_picked.then_some(id));
            // A fifth takes the place of the first.
            self.picked
                .drain(..self.picked.len().saturating_sub(MOST_PICKED));
        }
    }

    fn header(
        &mut self,
        ui: &mut Ui,
        view: &View,
        sites: &SitesTable,
        cells: &[(usize, Rect, Rect)],
    ) {
        for &(index, cell, clip) in cells {
            let column = &sites.table.columns[index];
            let response = ui.interact(
                cell.intersect(clip),
                egui::Id::unique(("sort sites by", index)),
                Sense::click(),
            );
            response.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::Button,
                    true,
                    format!("Sort by {}", column.name.to_lowercase()),
                )
            });
            widgets::highlight(ui, &response, false);
            let is_descending = self
                .order
                .as_ref()
                .filter(|(name, _)| *name == column.name)
                .map(|order| order.1);
            let arrow =
                is_descending.map_or("", |is_descending| if is_descending { " ↓" } else { " ↑" });
            write(
                ui,
                Text::new(
                    format!("{}{arrow}", column.name),
                    [0.0; 2],
                    HEADER_SIZE,
                    view.palette.muted,
                )
                .bold(),
                column.kind,
                cell,
                clip,
            );
            ui.painter().hline(
                cell.x_range(),
                cell.bottom(),
                (1.0, colour(view.palette.hairline)),
            );
            if response.clicked() {
                self.order = Some((column.name.clone(), is_descending == Some(false)));
            }
        }
    }
}

fn place(sites: &SitesTable, rows: &[usize], columns: &[usize]) -> Vec<Placed> {
    let mut placed = Vec::new();
    let mut left = TICK_WIDTH;
    for &index in columns {
        let texts = rows
            .iter()
            .take(MEASURED)
            .map(|&row| &sites.table.rows[row][index].text);
        let longest = texts
            .max_by_key(|text| text.len())
            .map_or(0.0, |text| text::width(text, CELL_SIZE, false) + 4.0);
        let header = text::width(
            &format!("{} ↓", sites.table.columns[index].name),
            HEADER_SIZE,
            true,
        );
        let width = (longest.max(header) + 2.0 * PADDING).min(WIDEST);
        placed.push(Placed { index, left, width });
        left += width;
    }
    placed
}

/// Each column's cell of a row, and what it is clipped to. The names stay at `left` while the rest scroll under them.
fn cells(columns: &[Placed], row: Rect, left: f32) -> Vec<(usize, Rect, Rect)> {
    let mut scrolling = Rect::EVERYTHING;
    let mut cells = Vec::new();
    for &Placed {
        index,
        left: offset,
        width,
    } in columns
    {
        let start = offset
            + if index < NAMING_COLUMNS {
                left
            } else {
                row.left()
            };
        let cell = Rect::from_x_y_ranges(start..=start + width, row.y_range());
        if index < NAMING_COLUMNS {
            scrolling.min.x = cell.right();
            cells.push((index, cell, Rect::EVERYTHING));
        } else if cell.right() > scrolling.min.x {
            cells.push((index, cell, scrolling));
        }
    }
    cells
}

/// Text goes to the left of its cell, and numbers to the right.
fn write(ui: &Ui, text: Text, kind: ColumnKind, cell: Rect, clip: Rect) {
    if !ui.is_rect_visible(cell) {
        return;
    }
    let (x, align) = if kind == ColumnKind::Text {
        (cell.left() + PADDING, Align::Left)
    } else {
        (cell.right() - PADDING, Align::Right)
    };
    let text = Text {
        at: [x, cell.center().y],
        ..text
    }
    .aligned(align)
    .within(cell.width() - 1.5 * PADDING);
    paint(&ui.painter().with_clip_rect(clip), [text.into()]);
}

fn go_to(view: &View, out: &mut Commands, id: RowId, row: &Compared) {
    out.select(row.store());
    match id {
        RowId::Site(site) => view.focus_on(out, site),
        RowId::Store(_) | RowId::Other(_) => out.send(Change::BringIntoView(row.position)),
    }
}
