//! The table of sites under the map: the best ones, the candidates and the own stores.

mod grid;
mod scorecard;
mod side_by_side;

use egui::Ui;

use crate::app::command::Commands;
use crate::app::view::View;
use crate::app::{icons, number_box, widgets};
use crate::base::wording::counted;
use crate::compare::{Compared, Subject, sales_columns};
use crate::draw::charts::chart;
use crate::export::{Format, Options, SheetKind, tab_separated};
use crate::session::{Command, Edit, Export, NoticeKind, Scene};
use crate::study::Candidates;
use crate::study::{Condition, MOST_RINGS};
use crate::tables::{Detail, NAMING_COLUMNS, SitesTable, header};
use crate::words;
use grid::{Grid, RowId};

/// In less width, the tabs go above the buttons.
const ROOM_FOR_ONE_ROW: f32 = 740.0;

/// The kinds of row that the table can be narrowed to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Tab {
    All,
    Sites,
    Candidates,
    Stores,
}

impl Tab {
    const EACH: [Self; 4] = [Self::All, Self::Sites, Self::Candidates, Self::Stores];

    fn label(self) -> &'static str {
        match self {
            Self::All => "All",
            Self::Sites => "Best sites",
            Self::Candidates => "Candidates",
            Self::Stores => "My stores",
        }
    }

    fn has(self, row: &Compared) -> bool {
        matches!(
            (self, row.subject),
            (Self::All, _)
                | (Self::Sites, Subject::Site(_))
                | (Self::Candidates, Subject::Candidate(_))
                | (Self::Stores, Subject::Store(_))
        )
    }
}

/// How the analyst has arranged the table. Columns go by name, since they come and go with the question.
#[derive(Default)]
pub struct Layout {
    /// `None` follows the question.
    tab: Option<Tab>,
    hidden: Vec<String>,
    grid: Grid,
    is_side_by_side: bool,
    /// Whether the scorecard is open. `None` follows whether the question has one.
    shows_scorecard: Option<bool>,
    /// The lots' conditions, while they are being typed.
    conditions: Option<String>,
}

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    sites: &SitesTable,
    layout: &mut Layout,
) {
    let answer = &scene.answer;
    let usual = if answer.study.question.adds_no_store() {
        Tab::Stores
    } else if answer.study.data.candidates.len() > 0 {
        Tab::Candidates
    } else {
        Tab::All
    };
    let tab = layout.tab.unwrap_or(usual);
    let mut rows = sites.rows(|row| tab.has(row));
    layout.grid.sort(sites, answer, &mut rows);
    let picked = sites.rows(|row| layout.grid.picked.contains(&RowId::of(answer, row)));
    let hidden = layout.hidden.clone();
    let is_shown = |index: usize, column: &crate::tables::Column| {
        index < NAMING_COLUMNS || !hidden.contains(&column.name)
    };

    let has_one_row = ui.available_width() > ROOM_FOR_ONE_ROW;
    ui.horizontal(|ui| {
        tabs(ui, sites, tab, &mut layout.tab);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if widgets::icon_button(ui, icons::X, "Close the table").clicked() {
                out.send(Command::ShowSites(false));
            }
            if widgets::icon_button(ui, icons::COPY, "Copy the table").clicked() {
                ui.ctx()
                    .copy_text(tab_separated(answer, &sites.table.part(&rows, is_shown)));
                out.send(Command::Notify(
                    NoticeKind::Done,
                    format!(
                        "Copied {}, to paste into a spreadsheet.",
                        counted(rows.len(), "row")
                    ),
                ));
            }
            if has_one_row {
                buttons(ui, out, scene, sites, layout);
                side_by_side_button(ui, picked.len(), layout);
            }
        });
    });
    if !has_one_row {
        ui.horizontal(|ui| buttons(ui, out, scene, sites, layout));
        if picked.len() >= 2 {
            side_by_side_button(ui, picked.len(), layout);
        }
    }
    match tab {
        Tab::Candidates => {
            let mut is_open = layout
                .shows_scorecard
                .unwrap_or(!answer.study.question.scorecard.is_empty());
            if is_open {
                egui::Panel::right("scorecard")
                    .resizable(false)
                    .exact_size(300.0)
                    .show(ui, |ui| {
                        egui::ScrollArea::vertical()
                            .show(ui, |ui| scorecard::show(ui, view, out, answer, sites))
                    });
            }
            ui.horizontal(|ui| {
                if ui.toggle_value(&mut is_open, "Scorecard").changed() {
                    layout.shows_scorecard = Some(is_open);
                }
                conditions(ui, view, out, &mut layout.conditions);
            });
        }
        Tab::Stores => sales(ui, view, out, scene, sites),
        Tab::All | Tab::Sites => {}
    }
    let mut columns = telling_columns(sites, &rows);
    columns.retain(|&index| is_shown(index, &sites.table.columns[index]));
    layout
        .grid
        .show(ui, view, out, (answer, sites), &rows, &columns);
    if layout.is_side_by_side {
        layout.is_side_by_side = picked.len() >= 2
            && side_by_side::show(
                ui.ctx(),
                view,
                scene,
                sites,
                &picked,
                &sites.table.part(&picked, is_shown),
            );
    }
}

/// The columns that say something of these rows. Those that a choice rests on come first, since few are in view.
fn telling_columns(sites: &SitesTable, rows: &[usize]) -> Vec<usize> {
    let table = &sites.table;
    let mut columns = Vec::new();
    for (index, column) in table.columns.iter().enumerate() {
        let mut texts = rows.iter().map(|&row| &table.rows[row][index].text);
        let first = texts.next().cloned().unwrap_or_default();
        let varies = texts.any(|text| *text != first);
        if varies || !(first.is_empty() || column.name == header::WHAT) {
            columns.push(index);
        }
    }
    let leading = [
        header::WHAT,
        header::RANK,
        header::SCORECARD,
        header::STATUS,
        header::COST,
    ];
    columns.sort_by_key(|&index| {
        let column = &table.columns[index];
        column.detail > Detail::Glance && !leading.contains(&column.name.as_str())
    });
    columns
}

fn buttons(
    ui: &mut Ui,
    out: &mut Commands,
    scene: &Scene,
    sites: &SitesTable,
    layout: &mut Layout,
) {
    if ui.button("Workbook…").clicked() {
        let options = Options {
            tables: vec![SheetKind::Sites, SheetKind::Candidates, SheetKind::Stores],
            order: layout.grid.order.clone(),
            ..Options::default()
        };
        out.send(Command::Export(Export::File(Format::Xlsx, options)));
    }
    widgets::tick_list(ui, "Columns", 96.0, "Columns", |ui| {
        columns(ui, sites, &mut layout.hidden)
    });
    widgets::tick_list(ui, "Trade areas", 112.0, "Trade areas", |ui| {
        rings(ui, out, scene)
    });
}

fn side_by_side_button(ui: &mut Ui, picked: usize, layout: &mut Layout) {
    layout.is_side_by_side |= ui
        .add_enabled(picked >= 2, egui::Button::new("Side by side"))
        .on_disabled_hover_text("Tick two to four rows")
        .clicked();
}

/// A tab for each kind of row that there is.
fn tabs(ui: &mut Ui, sites: &SitesTable, shown: Tab, chosen: &mut Option<Tab>) {
    for tab in Tab::EACH {
        let has_rows = sites.comparison.rows.iter().any(|row| tab.has(row));
        if (has_rows || tab == shown) && ui.selectable_label(tab == shown, tab.label()).clicked() {
            *chosen = Some(tab);
        }
    }
}

fn columns(ui: &mut Ui, sites: &SitesTable, hidden: &mut Vec<String>) {
    for column in sites.table.columns.iter().skip(NAMING_COLUMNS) {
        let mut is_shown = !hidden.contains(&column.name);
        if ui.checkbox(&mut is_shown, &column.name).changed() {
            hidden.retain(|name| *name != column.name);
            hidden.extend((!is_shown).then(|| column.name.clone()));
        }
    }
}

fn rings(ui: &mut Ui, out: &mut Commands, scene: &Scene) {
    let answer = &scene.answer;
    let before = answer.rings();
    let mut rings = before.clone();
    for (index, ring) in rings.iter_mut().enumerate() {
        number_box::length(ui, &format!("Trade area {}", index + 1), ring, answer.units);
    }
    if rings.len() < MOST_RINGS
        && let Some(&widest) = rings.last()
        && ui.button("One more").clicked()
    {
        rings.push(widest.map(|reach| 2.0 * reach));
    }
    if rings.len() > 1 && ui.button("One fewer").clicked() {
        rings.pop();
    }
    if rings != before && rings.iter().all(|ring| ring.value() > 0.0) {
        out.send(Edit::Rings(rings));
    }
}

/// The conditions that a candidate has to meet, typed on one line. Text that is refused stays, to be put right.
fn conditions(ui: &mut Ui, view: &View, out: &mut Commands, draft: &mut Option<String>) {
    let Some(study) = view.study() else { return };
    let candidates = &study.data.candidates;
    let set: Vec<String> = study
        .question
        .lot_conditions
        .iter()
        .map(ToString::to_string)
        .collect();
    let mut text = draft.clone().unwrap_or_else(|| set.join("; "));
    ui.horizontal(|ui| {
        let typed = widgets::text_box(ui, &mut text, "Filter the candidates", 220.0)
            .on_hover_text("Put ; between two conditions");
        if typed.has_focus() {
            *draft = Some(text);
        } else if typed.lost_focus() {
            match read_conditions(&text, candidates) {
                Ok(conditions) => {
                    *draft = None;
                    out.send(Edit::LotConditions(conditions));
                }
                Err(why) => out.send(Command::Notify(NoticeKind::Refusal, why)),
            }
        }
        let hint = format!("Such as {}", example_condition(candidates));
        if crate::draw::shapes::text::width(&hint, 12.0, false) <= ui.available_width() {
            ui.label(egui::RichText::new(hint).size(12.0).weak());
        }
    });
}

fn read_conditions(text: &str, candidates: &Candidates) -> Result<Vec<Condition>, String> {
    let mut conditions = Vec::new();
    for part in text
        .split(';')
        .map(str::trim)
        .filter(|part| !part.is_empty())
    {
        let Ok(condition) = part.parse::<Condition>() else {
            return Err(format!(
                "“{part}” is no filter. Write a column, then =, >= or <=, and a value, such as {}.",
                example_condition(candidates)
            ));
        };
        let column = condition.column();
        if !candidates
            .iter()
            .any(|(_, lot)| lot.field(column).is_some() || lot.amount(column).is_some())
        {
            return Err(format!(
                "Your candidates have no column “{column}” of their own. To go by one of the table's figures, sort by it or add it to the scorecard."
            ));
        }
        conditions.push(condition);
    }
    Ok(conditions)
}

/// A condition on the first candidate that has a number, which that candidate meets.
fn example_condition(candidates: &Candidates) -> String {
    for (_, lot) in candidates.iter() {
        for column in lot.amounts.columns() {
            if let Some(amount) = lot.amounts.get(column)
                && !crate::base::wording::has_word(column, &["id"])
            {
                let sign = if lot.cost == Some(amount) { "<=" } else { ">=" };
                return format!("{column} {sign} {amount}");
            }
        }
    }
    "cost <= 5000".to_owned()
}

/// The stores' sales beside their estimates, at the table's side.
fn sales(ui: &mut Ui, view: &View, out: &mut Commands, scene: &Scene, sites: &SitesTable) {
    let answer = &scene.answer;
    let known = sites.comparison.sales.as_ref();
    let choice = |ui: &mut Ui, out: &mut Commands| {
        let mut chosen = known.map(|sales| sales.column.clone()).unwrap_or_default();
        let columns = sales_columns(answer)
            .into_iter()
            .map(|column| (column.to_owned(), column.to_owned()));
        let options: Vec<_> = [(String::new(), "None".to_owned())]
            .into_iter()
            .chain(columns)
            .collect();
        if options.len() > 1 {
            ui.horizontal(|ui| {
                ui.label("Sales");
                if widgets::choice(ui, "Sales", 150.0, &mut chosen, options) {
                    out.send(Edit::SalesColumn(chosen));
                }
            });
        }
    };
    let Some(sales) = known else {
        return choice(ui, out);
    };
    egui::Panel::right("sales")
        .resizable(false)
        .exact_size(250.0)
        .show(ui, |ui| {
            egui::ScrollArea::vertical().show(ui, |ui| {
                choice(ui, out);
                let size = egui::vec2(ui.available_width(), 140.0);
                if let (response, Some(index)) =
                    widgets::chart(ui, "Sales against estimated customers", size, |rect| {
                        chart::sales(view.palette, rect, sales)
                    })
                {
                    let key = sales.stores[index].0;
                    if response
                        .on_hover_text_at_pointer(words::store_name(answer, key))
                        .clicked()
                    {
                        out.select(Some(key));
                    }
                }
                widgets::hint(ui, words::against_sales(sales));
            });
        });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::Candidate;

    #[test]
    fn a_filter_on_a_column_that_no_candidate_has_is_refused() {
        let lot = Candidate {
            cost: Some(4000.0),
            ..Candidate::at("Corner", [0.0, 0.0].into())
        };
        let candidates = Candidates::from_iter([lot]);
        assert_eq!(
            read_conditions("cost <= 5,000;", &candidates),
            Ok(vec![Condition::AtMost("cost".to_owned(), 5000.0)])
        );
        let refusal = |text| read_conditions(text, &candidates).unwrap_err();
        assert!(
            refusal("cost<=1; Net new customers >= 8000").contains("no column “Net new customers”")
        );
        assert!(refusal("cost > 5").contains("such as cost <= 5000"));
    }
}
