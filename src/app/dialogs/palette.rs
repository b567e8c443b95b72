//! The command palette: any command, by typing some of its name.

use egui::{Key, Modifiers};

use super::modal::{DialogChoice, modal};
use crate::app::action::Action;
use crate::app::{Commands, View, widgets};
use crate::base::wording::folded;

const SHOWN: usize = 10;

#[derive(Default)]
pub struct CommandPalette {
    typed: String,
    highlighted: usize,
}

/// What a command holds, and its name does not say.
fn other_words(action: Action) -> &'static str {
    match action {
        Action::Settings => "dark light theme units miles kilometres tiles proxy",
        _ => "",
    }
}

impl CommandPalette {
    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        // Taken before the text box is drawn, so that it does not act on them.
        let [down, up, enter] = [Key::ArrowDown, Key::ArrowUp, Key::Enter]
            .map(|key| ctx.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)));
        let mut chosen = None;
        let outcome = modal(ctx, "All commands", 420.0, &[], |ui| {
            let field = widgets::text_box(ui, &mut self.typed, "Type a command", f32::INFINITY);
            field.request_focus();
            let words = folded(&self.typed);
            let is_match = |action: &Action| {
                let known_by = folded(&format!("{} {}", action.label(), other_words(*action)));
                words.split_whitespace().all(|word| known_by.contains(word))
            };
            let matches: Vec<Action> = Action::all()
                .filter(|&action| action != Action::Palette && view.can(action))
                .filter(is_match)
                .collect();
            self.highlighted = (if field.changed() { 0 } else { self.highlighted } + down)
                .saturating_sub(up)
                .min(matches.len().saturating_sub(1));
            chosen = if enter > 0 {
                matches.get(self.highlighted).copied()
            } else {
                None
            };
            ui.spacing_mut().item_spacing.y = 2.0;
            // The dialog keeps its height as the matches thin out.
            ui.set_min_height(26.0 * SHOWN as f32);
            for (index, &action) in matches
                .iter()
                .enumerate()
                // The list has no scroll bar: it slides to keep the highlighted row in view.
                .skip((self.highlighted + 1).saturating_sub(SHOWN))
                .take(SHOWN)
            {
                let row = widgets::table_row(
                    ui,
                    &action.label(),
                    &[(&action.shortcut_text(ui.ctx()), 100.0)],
                    index == self.highlighted,
                );
                chosen = row.clicked().then_some(action).or(chosen);
            }
            if matches.is_empty() {
                widgets::hint(ui, "No command has that in its name.");
            }
            true
        });
        if let Some(action) = chosen {
            out.send(action);
        }
        outcome == DialogChoice::Open && chosen.is_none()
    }
}
