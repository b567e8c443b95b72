//! The dialogs. One is open at a time, and a running job's progress goes above it.

mod case_setup;
mod customers;
mod export;
mod help;
mod import;
mod palette;
mod prompts;

use egui::{Align, Layout, Ui};

pub use case_setup::CaseSetup;
pub use customers::CustomerSettings;
pub use export::ExportForm;
pub use import::ImportReview;
pub use palette::CommandPalette;
pub use prompts::PathPrompt;

use super::jobs::Then;
use super::theme::{self, GAP, ROW};
use super::{App, autosave, widgets};

pub enum Dialog {
    Import(ImportReview),
    Export(ExportForm),
    Customers(CustomerSettings),
    CaseStudy(CaseSetup),
    Palette(CommandPalette),
    Path(PathPrompt),
    /// With what has been typed.
    Crs(String),
    /// With what to do once the changes are saved or given up.
    Unsaved(Then),
    /// A file that is in the way, and what to do if it may be replaced.
    Replace(std::path::PathBuf, Then),
    Recover(autosave::Copy),
    Shortcuts,
    About,
}

pub fn show(app: &mut App) {
    let stays = app.dialog.take().and_then(|dialog| match dialog {
        Dialog::Import(review) => review.show(app).map(Dialog::Import),
        Dialog::Export(form) => form.show(app).map(Dialog::Export),
        Dialog::Customers(settings) => settings.show(app).map(Dialog::Customers),
        Dialog::CaseStudy(setup) => setup.show(app).map(Dialog::CaseStudy),
        Dialog::Palette(palette) => palette.show(app).map(Dialog::Palette),
        Dialog::Path(prompt) => prompt.show(app).map(Dialog::Path),
        Dialog::Crs(typed) => prompts::crs(app, typed).map(Dialog::Crs),
        Dialog::Unsaved(then) => prompts::unsaved(app, then).map(Dialog::Unsaved),
        Dialog::Replace(path, then) => {
            prompts::replace(app, &path, then).map(|then| Dialog::Replace(path, then))
        }
        Dialog::Recover(copy) => prompts::recover(app, copy).map(Dialog::Recover),
        Dialog::Shortcuts => help::shortcuts(app).then_some(Dialog::Shortcuts),
        Dialog::About => help::about(app).then_some(Dialog::About),
    });
    // A dialog may have opened the next one as it closed.
    app.dialog = app.dialog.take().or(stays);
    prompts::progress(app);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Open,
    /// The button with this number was pressed; 0 is the main one.
    Chose(usize),
    Dismissed,
}

/// A dialog with a title and a row of `buttons`, the main one first. `body` says whether that one may be pressed.
fn modal(
    app: &mut App,
    title: &str,
    width: f32,
    buttons: &[&str],
    body: impl FnOnce(&mut App, &mut Ui) -> bool,
) -> Outcome {
    let ctx = app.ctx.clone();
    let palette = app.palette();
    let room = ctx.content_rect().size();
    let mut outcome = Outcome::Open;
    // The key that opened the dialog must not also close it.
    let id = egui::Id::unique(title);
    let is_new = !ctx.memory(|memory| {
        memory
            .areas()
            .visible_last_frame(&egui::LayerId::new(egui::Order::Foreground, id))
    });
    let modal = egui::Modal::new(id)
        .frame(theme::card(palette, 20.0))
        .backdrop_color(egui::Color32::from_black_alpha(if palette.is_dark {
            130
        } else {
            70
        }));
    let shown = modal.show(&ctx, |ui| {
        ui.set_width(width.min(room.x - 80.0));
        ui.heading(title);
        ui.add_space(GAP / 2.0);
        let is_ready = egui::ScrollArea::vertical()
            .max_height(room.y - 170.0)
            .min_scrolled_height(room.y - 170.0)
            .show(ui, |ui| body(app, ui))
            .inner;
        if !buttons.is_empty() {
            ui.add_space(GAP);
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), ROW),
                Layout::right_to_left(Align::Center),
                |ui| {
                    for (index, &label) in buttons.iter().enumerate() {
                        let button = match index {
                            0 => {
                                ui.add_enabled_ui(is_ready, |ui| widgets::primary(ui, label))
                                    .inner
                            }
                            _ => ui.add(egui::Button::new(label).min_size(egui::vec2(76.0, ROW))),
                        };
                        // With nothing else in focus, Enter presses the main button.
                        let is_entered = index == 0
                            && is_ready
                            && ui.memory(|memory| memory.focused().is_none())
                            && ui.input(|input| input.key_pressed(egui::Key::Enter));
                        if button.clicked() || (is_entered && !is_new) {
                            outcome = if label == "Cancel" {
                                Outcome::Dismissed
                            } else {
                                Outcome::Chose(index)
                            };
                        }
                    }
                },
            );
        }
    });
    let is_escaped = shown.is_top_modal
        && !shown.any_popup_open
        && ctx.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    // A dialog is centred by its last size, so it needs frames until that size has settled.
    let has_moved = ctx.data_mut(|data| {
        std::mem::replace(
            data.get_temp_mut_or(id, egui::Rect::NOTHING),
            shown.response.rect,
        )
    }) != shown.response.rect;
    if outcome != Outcome::Open || is_escaped || has_moved {
        ctx.request_repaint();
    }
    if is_escaped {
        Outcome::Dismissed
    } else {
        outcome
    }
}
