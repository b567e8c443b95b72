//! A screenshot of the map, tiles and all.

use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::app::Commands;
use crate::app::command::Screenshot;
use crate::session::{Command, NoticeKind};

/// Seconds for a menu to fade.
const FADE: f64 = 0.25;

/// A screenshot that has been asked for.
pub enum Capture {
    /// Waits until this time on the window's clock, so that the menu has faded.
    Wanted(Screenshot, f64),
    Taking(Screenshot, Receiver<egui::ColorImage>),
}

impl Capture {
    pub fn new(target: Screenshot, now: f64) -> Self {
        Self::Wanted(target, now + FADE)
    }

    /// Takes it one step on; `None` once it is done.
    pub fn advance(self, ctx: &egui::Context, out: &mut Commands, map: egui::Rect) -> Option<Self> {
        // Both the wait and the picture's arrival are polled, so frames must keep coming.
        ctx.request_repaint();
        match self {
            Self::Wanted(target, time) if time <= ctx.time() => {
                let (sender, taken) = mpsc::channel();
                let pixels_per_point = ctx.pixels_per_point();
                ctx.request_screenshot(move |window| {
                    _ = sender.send(window.region(&map.shrink(1.0), Some(pixels_per_point)))
                });
                Some(Self::Taking(target, taken))
            }
            Self::Wanted(..) => Some(self),
            Self::Taking(target, ref taken) => {
                out.send(match (taken.try_recv(), target) {
                    (Err(TryRecvError::Empty), _) => return Some(self),
                    (Err(TryRecvError::Disconnected), _) => Command::Notify(
                        NoticeKind::Error,
                        "The graphics driver gave no screenshot. Export a figure instead."
                            .to_owned(),
                    ),
                    (Ok(image), Screenshot::File) => Command::SaveScreenshot(
                        image.size.map(|side| side as u32),
                        image.as_raw().to_vec(),
                    ),
                    (Ok(image), Screenshot::Clipboard) => {
                        ctx.copy_image(image);
                        Command::Notify(NoticeKind::Done, "The map is on the clipboard.".to_owned())
                    }
                });
                None
            }
        }
    }
}
