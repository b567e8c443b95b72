//! The command palette: any command, by typing some of its name.

use egui::{Key, Modifiers};

use super::{Outcome, modal};
use crate::app::catalogue::folded;
use crate::app::command::Command;
use crate::app::{App, widgets};

const SHOWN: usize = 10;

#[derive(Default)]
pub struct CommandPalette {
    typed: String,
    highlighted: usize,
}

impl CommandPalette {
    pub fn show(mut self, app: &mut App) -> Option<Self> {
        let [down, up, enter] = [Key::ArrowDown, Key::ArrowUp, Key::Enter].map(|key| {
            app.ctx
                .input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key))
        });
        let mut chosen = None;
        let outcome = modal(app, "All commands", 420.0, &[], |app, ui| {
            let field = widgets::text_box(ui, &mut self.typed, "Type a command", f32::INFINITY);
            field.request_focus();
            let words = folded(&self.typed);
            let is_match = |command: &Command| {
                words
                    .split_whitespace()
                    .all(|word| folded(&command.label()).contains(word))
            };
            let matches: Vec<Command> = Command::all()
                .filter(|&command| command != Command::Palette && app.can(command))
                .filter(is_match)
                .collect();
            self.highlighted = (if field.changed() { 0 } else { self.highlighted } + down)
                .saturating_sub(up)
                .min(matches.len().saturating_sub(1));
            chosen = matches.get(self.highlighted).copied().filter(|_| enter > 0);
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.set_min_height(26.0 * SHOWN as f32);
            for (index, &command) in matches
                .iter()
                .enumerate()
                .skip((self.highlighted + 1).saturating_sub(SHOWN))
                .take(SHOWN)
            {
                let row = widgets::table_row(
                    ui,
                    &command.label(),
                    &[(&command.shortcut_text(ui.ctx()), 100.0)],
                    index == self.highlighted,
                );
                chosen = row.clicked().then_some(command).or(chosen);
            }
            if matches.is_empty() {
                widgets::hint(ui, "No command has that in its name.");
            }
            true
        });
        chosen.into_iter().for_each(|command| app.run(command));
        (outcome == Outcome::Open && chosen.is_none()).then_some(self)
    }
}
