//! The rows under an unfolded group that set its weight, reach and keep-away distance.

use egui::{Ui, UiBuilder, vec2};

use crate::answer::Answer;
use crate::app::theme::ROW;
use crate::app::{Commands, number_box, widgets};
use crate::base::quantity::{Length, Weight};
use crate::session::Edit;
use crate::study::{Selector, Study};

/// One row.
#[derive(Clone, Copy)]
pub enum Rule {
    Weight,
    Reach,
    KeepAway,
    /// Stands for the three, until they are asked for.
    Folded,
}

impl Rule {
    pub const ALL: [Self; 3] = [Self::Weight, Self::Reach, Self::KeepAway];

    /// Returns whether the three were asked for.
    pub fn show(
        self,
        ui: &mut Ui,
        out: &mut Commands,
        answer: &Answer,
        study: &Study,
        selector: &Selector,
    ) -> bool {
        let name = selector.name();
        let mut rules = study.question.groups.rules(selector);
        // Exactly one row's room, whatever the controls take: the list counts on equal rows.
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW));
        let rect = rect
            .with_min_x(rect.left() + 28.0)
            .with_max_x(rect.right() - 14.0);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect).id_salt((&name, self as u8)));
        ui.spacing_mut().interact_size.y = ROW - 4.0;
        ui.spacing_mut().button_padding.y = 2.0;
        let default = answer.scope.reach.unwrap_or(answer.scope.suggested_reach);
        let length = |ui: &mut Ui, label: &str, stored: &mut Option<Length>| {
            let mut shown = stored.map(|length| answer.map.network.converted(length));
            let is_changed = number_box::optional_length(
                ui,
                [label, &format!("{label}: {name}")],
                &mut shown,
                default,
                answer.units,
                false,
            );
            // Unless it was edited, the length keeps the unit that it was stored in.
            *stored = if is_changed { shown } else { *stored };
        };
        match self {
            Self::Folded => {
                let link =
                    ui.link(egui::RichText::new("Influence, reach and keep-away").size(12.0));
                return link.clicked();
            }
            Self::Weight => weight(ui, &name, &mut rules.weight),
            Self::Reach => length(ui, "Own reach", &mut rules.reach),
            Self::KeepAway => length(ui, "Keep away", &mut rules.keep_away),
        }
        if rules != study.question.groups.rules(selector) {
            out.send(Edit::Group(selector.clone(), rules));
        }
        false
    }
}

fn weight(ui: &mut Ui, group: &str, weight: &mut Option<Weight>) {
    let mut value = weight.unwrap_or(Weight::ONE).0;
    widgets::field(ui, "Influence", |ui| {
        let typed = number_box::plain(ui, &mut value)
            .range(0.0..=Weight::MOST.0)
            .speed(0.02)
            .prefix("× ");
        if widgets::named(ui.add(typed), &format!("Influence: {group}")).changed() {
            // A weight of 1 changes nothing, so it is stored as no rule.
            *weight = Some(Weight(value)).filter(|&weight| weight != Weight::ONE);
        }
    });
}
