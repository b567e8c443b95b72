//! The customer data: what each column is, and how customers are grouped.

use egui::{RichText, Ui, vec2};

use super::modal::{DialogChoice, modal};
use crate::app::theme::GAP;
use crate::app::{Commands, View, icons, number_box, widgets};
use crate::base::wording::{counted, number};
use crate::draw::charts::chart;
use crate::engine::customers::{Attribute, AttributeKind, Customers, EvalNs, TraitRule};
use crate::session::{self, Edit};

#[derive(Default)]
pub struct CustomerSettings {
    /// What the last suggestion of k and n was made by.
    pub curves: Option<EvalNs>,
    /// The kinds that each column's values allow. Finding them reads the whole column, so it is done once.
    kinds: Vec<Vec<AttributeKind>>,
    facts: Vec<Option<Facts>>,
}

/// A cache for one column: the column as it was, its range, and why its values look alike, if so.
type Facts = (Attribute, [f32; 2], Option<&'static str>);

impl CustomerSettings {
    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let Some(customers) = view
            .study()
            .and_then(|study| study.data.customers().cloned())
        else {
            let outcome = modal(
                ctx,
                "Customer data",
                420.0,
                &["Open both files…", "Cancel"],
                |ui| {
                    ui.label(
                        "With check-ins and profiles, a place matters by how many of its \
                         customers resemble those of the places you star.",
                    );
                    widgets::hint(
                        ui,
                        "Check-ins need the columns user and poi. Profiles need user, then one \
                         column per attribute. Both may be CSV or Excel.",
                    );
                    true
                },
            );
            if let DialogChoice::Chose(_) = outcome {
                out.send(session::Command::ChooseFiles(
                    "Open check-ins and profiles",
                    None,
                ));
            }
            return outcome == DialogChoice::Open;
        };
        let outcome = modal(
            ctx,
            "Customer data",
            700.0,
            &["Done", "Remove the customer data"],
            |ui| {
                let kind = if customers.synthetic {
                    "synthetic customer"
                } else {
                    "customer"
                };
                widgets::hint(
                    ui,
                    format!(
                        "{} at {}.",
                        counted(customers.users.len(), kind),
                        counted(customers.venues.len(), "place")
                    ),
                );
                self.grouping(ui, view, out);
                ui.add_space(GAP);
                self.columns(ui, out, &customers);
                true
            },
        );
        if outcome == DialogChoice::Chose(1) {
            out.send(Edit::RemoveCustomers);
        }
        outcome == DialogChoice::Open
    }

    fn grouping(&self, ui: &mut Ui, view: &View, out: &mut Commands) {
        let Some(before) = view.study().map(|study| study.question.clustering) else {
            return;
        };
        let mut clustering = before;
        ui.horizontal(|ui| {
            for (name, value) in [
                ("Groups, k", &mut clustering.groups),
                ("Traits, n", &mut clustering.traits),
            ] {
                ui.label(name);
                widgets::named(
                    ui.add(number_box::plain(ui, value).range(1..=32).speed(0.05)),
                    name,
                );
            }
            let rules = [
                (TraitRule::Mean, "σ / μ, as in the paper"),
                (TraitRule::Population, "σ / σ of all customers"),
            ];
            ui.label("Chosen by");
            widgets::choice(
                ui,
                "Trait rule",
                190.0,
                &mut clustering.rule,
                rules.map(|(rule, name)| (rule, name.to_owned())),
            );
            if ui.button("Suggest k and n").clicked() {
                out.send(session::Command::SuggestClustering);
            }
        });
        if clustering != before {
            out.send(Edit::Clustering(clustering));
        }
        if let Some(curves) = &self.curves {
            ui.columns(2, |halves| {
                for (ui, (name, against_groups)) in halves
                    .iter_mut()
                    .zip([("evalNS against k", true), ("evalNS against n", false)])
                {
                    widgets::chart(ui, name, vec2(ui.available_width() - GAP, 190.0), |rect| {
                        chart::eval_ns(view.palette, rect, curves, against_groups)
                    });
                }
            });
            let (groups, traits) = curves.suggestion();
            let places = counted(curves.places, "place");
            widgets::hint(
                ui,
                format!(
                    "Suggested: k = {groups} and n = {traits}, now in use: the most traits before \
                     the curves drop, and the fewest groups at their top. evalNS is how alike two \
                     random halves of a place's customers look, over {places}."
                ),
            );
            if let Some(caveat) = curves.caveat() {
                widgets::hint(ui, caveat);
            }
        }
    }

    fn columns(&mut self, ui: &mut Ui, out: &mut Commands, customers: &Customers) {
        if self.kinds.len() != customers.columns.len() {
            self.kinds = customers
                .columns
                .iter()
                .map(|column| {
                    AttributeKind::ALL
                        .into_iter()
                        .filter(|&kind| column.can_be(kind))
                        .collect()
                })
                .collect();
            self.facts = vec![None; customers.columns.len()];
        }
        egui::Grid::new("columns")
            .num_columns(3)
            .spacing([16.0, 4.0])
            .show(ui, |ui| {
                for heading in ["Column", "Kind", "Values"] {
                    widgets::caption(ui, heading);
                }
                for (index, before) in customers.columns.iter().enumerate() {
                    ui.end_row();
                    let mut column = before.clone();
                    let mut kind = before.kind;
                    ui.label(crate::base::wording::shortened(&column.name, 24));
                    if widgets::choice(
                        ui,
                        &format!("Kind of {}", column.name),
                        120.0,
                        &mut kind,
                        self.kinds[index]
                            .iter()
                            .map(|&kind| (kind, kind.label().to_owned())),
                    ) {
                        column.set_kind(kind);
                    }
                    // The range and the squeeze are found again only when the column has been
                    // edited.
                    self.facts[index].take_if(|(known, ..)| *known != column);
                    let &mut (_, range, squeeze) = self.facts[index]
                        .get_or_insert_with(|| (column.clone(), column.range(), column.squeeze()));
                    ui.horizontal_wrapped(|ui| values(ui, &mut column, range, squeeze));
                    if column != *before {
                        out.send(Edit::CorrectColumn(index, column));
                    }
                }
                ui.end_row();
            });
    }
}

fn values(ui: &mut Ui, column: &mut Attribute, [least, most]: [f32; 2], squeeze: Option<&str>) {
    let small = |text: String| RichText::new(text).size(12.0);
    match column.kind {
        AttributeKind::Number => {
            let start = ui.cursor().left();
            ui.label(small(format!("{} to {}", number(least), number(most))).weak());
            // Padding the range to one width lines the rows' tick boxes up.
            ui.add_space((start + 100.0 - ui.cursor().left()).max(0.0));
            widgets::named(
                ui.checkbox(&mut column.min_max, small("Min–max scaling".to_owned())),
                &format!("Scale {} from its least value", column.name),
            );
            if let Some(why) = squeeze {
                ui.label(
                    small(format!("{} Everyone looks alike in it", icons::WARNING))
                        .color(ui.visuals().warn_fg_color),
                )
                .on_hover_text(why);
            }
        }
        AttributeKind::Ordered | AttributeKind::TwoValued => {
            ui.spacing_mut().item_spacing.x = 4.0;
            let mut order: Vec<usize> = (0..column.levels.len()).collect();
            for (level, name) in column.levels.iter().enumerate() {
                if level > 0
                    && widgets::named(
                        ui.add(egui::Button::new("↔").frame_when_inactive(false)),
                        &format!("Move {name} down in {}", column.name),
                    )
                    .on_hover_text("Swap these two")
                    .clicked()
                {
                    order.swap(level - 1, level);
                }
                ui.label(small(name.clone()));
            }
            if !order.is_sorted() {
                column.reorder(&order);
            }
        }
        AttributeKind::Unordered => drop(
            ui.label(
                small(crate::base::wording::shortened(
                    &column.levels.join(", "),
                    64,
                ))
                .weak(),
            ),
        ),
        AttributeKind::Ignored => {
            drop(ui.label(small(column.note.clone().unwrap_or_default()).weak()))
        }
    }
}
