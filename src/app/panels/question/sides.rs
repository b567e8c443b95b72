//! Which groups are the analyst's stores, which are rivals, and which are no shops at all.

use egui::Ui;

use crate::app::command::Commands;
use crate::app::{number_box, widgets};
use crate::base::quantity::Weight;
use crate::base::wording::folded;
use crate::base::wording::{grouped, listed};
use crate::engine::market::Side;
use crate::session::{Edit, Scene};
use crate::study::{GroupRules, Groups, Selector, Study};

const CHOICE_WIDTH: f32 = 170.0;
/// A drop-down list lays out all its rows, so without a search it has only the largest groups.
const MOST_LISTED: usize = 300;

/// A list of the groups, to tick those that the model is not to count as shops.
pub fn not_shops(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study) {
    let groups = &study.question.groups;
    let names: Vec<String> = groups
        .iter()
        .filter(|group| group.rules.not_shops)
        .map(|group| group.selector.name())
        .collect();
    let shown = if names.is_empty() {
        "None".to_owned()
    } else {
        listed(&names)
    };
    widgets::field(ui, "Not shops", |ui| {
        widgets::tick_list(ui, "Not shops", CHOICE_WIDTH, &shown, |ui| {
            for (selector, _) in searched(ui, scene) {
                let mut rules = groups.rules(selector);
                if ui.checkbox(&mut rules.not_shops, selector.name()).changed() {
                    out.send(Edit::Group(selector.clone(), rules));
                }
            }
        });
    });
}

/// A list of the groups, to tick those of one side.
pub fn stores(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study, side: Side) {
    let groups = &study.question.groups;
    let names: Vec<String> = groups.of_side(side).map(Selector::name).collect();
    let shown = if names.is_empty() {
        "None".to_owned()
    } else {
        listed(&names)
    };
    let contents = |ui: &mut Ui| {
        let rows = searched(ui, scene);
        if let [(only, _)] = rows[..]
            && ui.input(|input| input.key_pressed(egui::Key::Enter))
        {
            out.send(Edit::Side(only.clone(), Some(side)));
            ui.close();
        }
        // A ticked group that is not among the categories needs a row too, or it could never be unticked.
        let unlisted = groups
            .of_side(side)
            .filter(|&own| *own != Selector::All && rows.iter().all(|(row, _)| *row != own));
        for selector in (side == Side::Rival)
            .then_some(&Selector::All)
            .into_iter()
            .chain(unlisted)
        {
            row(ui, out, groups, side, selector, selector.name());
        }
        for &(selector, count) in &rows {
            row(
                ui,
                out,
                groups,
                side,
                selector,
                format!("{} ({})", selector.name(), grouped(count)),
            );
        }
        if scene.catalogue.categories.is_empty() {
            widgets::hint(ui, "Open a list of stores first.");
        }
    };
    widgets::field(ui, side.label(), |ui| {
        let width = CHOICE_WIDTH.min(ui.available_width());
        widgets::tick_list(ui, side.label(), width, &shown, contents);
    });
}

/// The groups by name, each with its count. A long list has a search box, and then its best matches first.
fn searched<'a>(ui: &mut Ui, scene: &'a Scene) -> Vec<(&'a Selector, usize)> {
    const SHORT: usize = 10;
    let categories = &scene.catalogue.categories;
    let query = if categories.len() > SHORT {
        folded(widgets::list_search(ui).trim())
    } else {
        String::new()
    };
    let mut rows = Vec::new();
    for category in categories {
        let name = folded(&category.name);
        if let (Some(selector), Some(at)) = (&category.selector, name.find(&query))
            && rows.len() < MOST_LISTED
        {
            rows.push((
                (name != query, at > 0, name),
                selector,
                category.places.len(),
            ));
        }
    }
    rows.sort_by(|a, b| a.0.cmp(&b.0));
    rows.into_iter()
        .map(|(_, selector, count)| (selector, count))
        .collect()
}

fn row(
    ui: &mut Ui,
    out: &mut Commands,
    groups: &Groups,
    side: Side,
    selector: &Selector,
    label: String,
) {
    let rules = groups.rules(selector);
    let is_rival_list = side == Side::Rival && *selector != Selector::All;
    if is_rival_list && rules.side == Some(Side::Own) {
        return;
    }
    let is_among_all = is_rival_list && groups.rules(&Selector::All).side == Some(Side::Rival);
    let mut is_on = if is_among_all {
        !rules.not_rivals
    } else {
        rules.side == Some(side)
    };
    ui.horizontal(|ui| {
        let name = format!("{}: {}", side.label(), selector.name());
        if widgets::named(ui.checkbox(&mut is_on, label), &name).changed() {
            if is_among_all || rules.not_rivals {
                out.send(Edit::Group(
                    selector.clone(),
                    GroupRules {
                        not_rivals: !is_on,
                        ..rules
                    },
                ));
            }
            if !is_among_all {
                out.send(Edit::Side(selector.clone(), is_on.then_some(side)));
            }
            // A chain has many rivals, and is usually one group itself.
            if side == Side::Own {
                ui.close();
            }
        } else if is_rival_list && is_on {
            let mut pull = rules.weight.unwrap_or(Weight::ONE).0;
            let typed = number_box::plain(ui, &mut pull)
                .range(0.0..=Weight::MOST.0)
                .speed(0.01)
                .prefix("size ");
            if widgets::named(ui.add(typed), &format!("Size of {}", selector.name())).changed() {
                out.send(Edit::Group(
                    selector.clone(),
                    GroupRules {
                        weight: Some(Weight(pull)),
                        ..rules
                    },
                ));
            }
        }
    });
}
