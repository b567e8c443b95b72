//! What reaches the window as a whole: shortcuts, dropped files and the close button.

use egui::Context;

use super::action::Action;
use super::{Commands, View};
use crate::session;

pub fn take_shortcuts(ctx: &Context, view: &View, out: &mut Commands) {
    if view.has_dialog || view.session.job().is_some() {
        return;
    }
    let is_typing = ctx.text_edit_focused();
    let mut bound: Vec<_> = Action::all()
        .flat_map(|action| {
            action
                .shortcuts()
                .into_iter()
                .map(move |shortcut| (shortcut, action))
        })
        .collect();
    // A shortcut also matches with Shift held, so the ones that ask for Shift go first.
    bound.sort_by_key(|(shortcut, _)| !shortcut.modifiers.shift);
    // A text box keeps the plain keys, and has an undo of its own.
    if is_typing {
        bound.retain(|(shortcut, action)| {
            shortcut.modifiers.command && !matches!(action, Action::Undo | Action::Redo)
        });
    }
    // A slow frame may bring several presses. Each counts, in its turn.
    ctx.input_mut(|input| {
        input.events.retain(|event| {
            let pressed = bound
                .iter()
                .find(|(shortcut, _)| is_press_of(event, shortcut));
            if let Some(&(_, action)) = pressed {
                out.send(action);
            }
            pressed.is_none()
        });
    });
}

fn is_press_of(event: &egui::Event, shortcut: &egui::KeyboardShortcut) -> bool {
    matches!(event, egui::Event::Key { key, modifiers, pressed: true, .. }
        if *key == shortcut.logical_key && modifiers.matches_logically(shortcut.modifiers))
}

/// Files that are dropped on the window, and rows that are pasted into it.
pub fn take_dropped_files(ctx: &Context, view: &View, out: &mut Commands) {
    let dropped: Vec<_> = ctx.input(|input| {
        input
            .raw
            .dropped_files
            .iter()
            .map(|file| file.path().to_owned())
            .collect()
    });
    let pasted = ctx.input(|input| {
        input.events.iter().find_map(|event| {
            if let egui::Event::Paste(text) = event {
                Some(text.clone())
            } else {
                None
            }
        })
    });
    if let Some(text) = pasted
        && !ctx.text_edit_focused()
        && !view.has_dialog
    {
        out.send(session::Command::Paste(text));
    }
    if !dropped.is_empty() {
        out.send(session::Command::OpenFiles(dropped, None));
    }
}

/// The close button is Quit, which asks about unsaved work first.
pub fn guard_closing(ctx: &Context, view: &View, out: &mut Commands) {
    if ctx.input(|input| input.viewport().close_requested()) && !view.session.has_quit() {
        if view.session.has_unsaved_changes() {
            ctx.send_viewport_cmd(egui::ViewportCommand::CancelClose);
        }
        out.send(Action::Quit);
    }
}
