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
    for (shortcut, action) in bound {
        // A text box keeps the plain keys, and has an undo of its own.
        let is_for_the_text = is_typing
            && (!shortcut.modifiers.command || matches!(action, Action::Undo | Action::Redo));
        if !is_for_the_text
            && ctx.input_mut(|input| input.consume_shortcut(&shortcut))
            && view.can(action)
        {
            out.send(action);
        }
    }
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
