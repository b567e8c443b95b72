//! The frame that every dialog shares.

use egui::{Align, Context, Layout, Ui};

use crate::app::theme::{self, GAP, ROW};
use crate::app::widgets;
use crate::draw::Palette;

/// What became of a dialog in this frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DialogChoice {
    Open,
    /// The button with this number was pressed; 0 is the main one.
    Chose(usize),
    Dismissed,
}

/// A dialog with a title and a row of `buttons`, the main one first. `body` says whether that one may be pressed.
pub fn modal(
    ctx: &Context,
    title: &str,
    width: f32,
    buttons: &[&str],
    body: impl FnOnce(&mut Ui) -> bool,
) -> DialogChoice {
    let palette = Palette::of(ctx.theme() == egui::Theme::Dark);
    let room = ctx.content_rect().size();
    let mut outcome = DialogChoice::Open;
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
    let shown = modal.show(ctx, |ui| {
        // In a small window, the body narrows and scrolls so that the buttons stay in reach.
        ui.set_width(width.min(room.x - 80.0));
        ui.heading(title);
        ui.add_space(GAP / 2.0);
        let is_ready = egui::ScrollArea::vertical()
            .max_height(room.y - 170.0)
            .min_scrolled_height(room.y - 170.0)
            .show(ui, body)
            .inner;
        if !buttons.is_empty() {
            ui.add_space(GAP);
            ui.allocate_ui_with_layout(
                egui::vec2(ui.available_width(), ROW),
                Layout::right_to_left(Align::Center),
                |ui| outcome = button_row(ui, buttons, is_ready, is_new),
            );
        }
    });
    // Esc closes one thing at a time: an open list first, then the topmost dialog.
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
    if outcome != DialogChoice::Open || is_escaped || has_moved {
        ctx.request_repaint();
    }
    if is_escaped {
        DialogChoice::Dismissed
    } else {
        outcome
    }
}

fn button_row(ui: &mut Ui, buttons: &[&str], is_ready: bool, is_new: bool) -> DialogChoice {
    let mut outcome = DialogChoice::Open;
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
                DialogChoice::Dismissed
            } else {
                DialogChoice::Chose(index)
            };
        }
    }
    outcome
}

/// A text box that has the keyboard as soon as it appears.
pub fn line(ui: &mut Ui, text: &mut String, name: &str) -> egui::Response {
    let response = widgets::text_box(ui, text, name, f32::INFINITY);
    // Not in the frame in which Enter gave the focus up, or Enter could not press the main button.
    if ui.memory(|memory| memory.focused().is_none()) && !response.lost_focus() {
        response.request_focus();
    }
    response
}
