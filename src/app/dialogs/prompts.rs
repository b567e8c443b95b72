//! The small dialogs: a question, a line to type, or a job's progress.

use egui::Context;

use super::modal::{DialogChoice, line, modal};
use crate::app::{Commands, View, widgets};
use crate::base::progress::Progress;
use crate::base::wording::{ago, shortened};
use crate::import::Crs;
use crate::session::{BackupNote, Command, Prompt, Reply};

pub fn progress(ctx: &Context, view: &View, out: &mut Commands) {
    // Over a preview, the map shows the progress itself, so that it can still be moved.
    if let Some(job) = view.session.job()
        && view.session.preview().is_none()
        && progress_card(ctx, job.title, &job.progress, job.can_cancel) == DialogChoice::Dismissed
    {
        out.send(Command::CancelJob);
    }
}

pub fn progress_card(
    ctx: &Context,
    title: &str,
    progress: &Progress,
    can_cancel: bool,
) -> DialogChoice {
    modal(
        ctx,
        title,
        420.0,
        if can_cancel { &["Cancel"] } else { &[] },
        |ui| {
            ui.add(
                // The space keeps the line's height while there is no stage to name.
                egui::Label::new(egui::RichText::new(format!("{} ", progress.stage())).weak())
                    .truncate(),
            );
            widgets::progress_bar(ui, ui.available_width(), progress.fraction());
            // The job's progress changes with no input to bring a frame.
            ctx.request_repaint_after_secs(0.08);
            true
        },
    )
}

/// The session's prompt, if it is one to answer with a button.
pub fn question(ctx: &Context, view: &View, out: &mut Commands) {
    let ask = |title, width, buttons, text: String, hint: Option<String>| {
        modal(ctx, title, width, buttons, |ui| {
            ui.label(text);
            if let Some(hint) = hint {
                widgets::hint(ui, hint);
            }
            true
        })
    };
    // The main button is yes, and this one is no. Any other leaves things as they are.
    let (outcome, no) = match view.session.prompt() {
        Some(Prompt::Unsaved(_)) => {
            let name = view
                .session
                .document()
                .map(|document| document.name())
                .unwrap_or_default();
            let text = format!("“{name}” has changes that are not saved.");
            (
                ask(
                    "Save your changes?",
                    360.0,
                    &["Save", "Don't save", "Cancel"],
                    text,
                    None,
                ),
                1,
            )
        }
        Some(Prompt::Replace(path, _)) => (
            ask(
                "Replace the file?",
                380.0,
                &["Replace", "Cancel"],
                format!("{} is there already.", path.display()),
                None,
            ),
            1,
        ),
        Some(Prompt::ChangedOnDisk(path, _)) => {
            let name = path.file_name().unwrap_or_default().display();
            let text =
                format!("{name} has changed since you opened it, perhaps in another window.");
            let hint = "“Keep both” saves yours beside it, under a new name. “Replace” loses the other changes.";
            let buttons = &["Keep both", "Replace", "Cancel"];
            (
                ask(
                    "The file has changed",
                    400.0,
                    buttons,
                    text,
                    Some(hint.to_owned()),
                ),
                1,
            )
        }
        Some(Prompt::Recover(backup)) => {
            let (text, age) = describe(&backup.note);
            (
                ask(
                    "Recover your work?",
                    380.0,
                    &["Recover", "Later", "Discard"],
                    text,
                    age,
                ),
                2,
            )
        }
        Some(Prompt::RealCounty) => {
            let text = "The demo is best on the county's real roads, stores and people, from Overture and the US census.";
            let hint = "It takes some minutes, once, and then opens with no connection.";
            (
                ask(
                    "Download the real San Diego?",
                    420.0,
                    &["Download", "Use a synthetic county", "Cancel"],
                    text.to_owned(),
                    Some(hint.to_owned()),
                ),
                1,
            )
        }
        Some(Prompt::Paths(_)) | None => return,
    };
    out.send(match outcome {
        DialogChoice::Open => return,
        DialogChoice::Chose(0) => Reply::Yes,
        DialogChoice::Chose(button) if button == no => Reply::No,
        DialogChoice::Chose(_) | DialogChoice::Dismissed => Reply::Cancel,
    });
}

/// What a backup is of, and how old it is.
fn describe(BackupNote { name, copied, .. }: &BackupNote) -> (String, Option<String>) {
    let what = if name.is_empty() {
        "a study".to_owned()
    } else {
        format!("“{}”", shortened(name, 60))
    };
    let age = copied.and_then(|copied| copied.elapsed().ok());
    (
        format!("Cornerlot ended with unsaved changes to {what}. They were kept for you."),
        age.map(|age| format!("The last change was {}.", ago(age))),
    )
}

/// Returns whether it stays open.
pub fn crs(ctx: &Context, out: &mut Commands, typed: &mut String) -> bool {
    let outcome = modal(
        ctx,
        "Set the coordinate system",
        400.0,
        &["Set", "Cancel"],
        |ui| {
            widgets::hint(
                ui,
                "The file does not say where on Earth it is. Its EPSG code is in the layer's \
                 properties in your GIS.",
            );
            line(ui, typed, "EPSG code, such as 3067");
            typed.parse::<Crs>().is_ok()
        },
    );
    if let (DialogChoice::Chose(_), Ok(crs)) = (outcome, typed.parse()) {
        out.send(Command::Reproject(crs));
    }
    outcome == DialogChoice::Open
}
