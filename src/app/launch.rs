//! Opening the window, and saying what to install when it will not open.

use std::panic;

use super::{App, Environment, Launch};
use crate::download::{Folders, Overpass};
use crate::draw::shapes::markers;
use crate::draw::{Colour, Palette, Rect, Shape, Stroke};
use crate::export::{Svg, rasterise};

#[derive(Debug, thiserror::Error)]
pub enum NoWindow {
    /// With the name of the display that was asked for, if one was.
    #[error("{}", .0.as_ref().map_or("There is no display".into(), |name| format!("The display {name} does not answer")))]
    NoDisplay(Option<String>),
    #[error(
        "The window needs a graphics driver, and found none that works ({0}). Install your \
         graphics card's driver. On Debian or Ubuntu, `apt install mesa-vulkan-drivers \
         libgl1-mesa-dri libegl1` works with no card too. `cornerlot solve` needs no graphics."
    )]
    NoGraphics(String),
    #[error(
        "The window needs a system library that is missing ({0}). On Debian or Ubuntu, `apt \
         install libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1`. `cornerlot solve` needs none \
         of them."
    )]
    NoLibrary(String),
    #[error("The window could not be opened: {0}.")]
    Other(String),
}

impl NoWindow {
    fn from_message(message: String) -> Self {
        let mentions = |words: &[&str]| {
            words
                .iter()
                .any(|word| message.to_lowercase().contains(word))
        };
        // What comes before the last colon is a place in winit's source.
        let cause = message
            .rsplit(": ")
            .next()
            .unwrap_or(&message)
            .trim_end_matches('.')
            .to_owned();
        // Libraries first: a message about a missing one may mention the display too.
        if mentions(&["librar", ".so"]) {
            Self::NoLibrary(cause)
        } else if mentions(&["display", "connect", "compositor"]) {
            Self::NoDisplay(display_name())
        } else {
            Self::Other(cause)
        }
    }
}

/// The display that winit will try, on systems that name theirs.
fn display_name() -> Option<String> {
    let value = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"]
        .into_iter()
        .find_map(value)
}

pub fn open_window(launch: Launch) -> Result<(), NoWindow> {
    // macOS and Windows do not name their display in the environment.
    if cfg!(all(unix, not(target_os = "macos"))) && display_name().is_none() {
        return Err(NoWindow::NoDisplay(None));
    }
    let folders = Folders::of_user();
    let viewport = egui::ViewportBuilder::default()
        .with_title("Cornerlot")
        .with_app_id("cornerlot")
        .with_icon(icon());
    let options = eframe::NativeOptions {
        viewport: viewport
            .with_inner_size([1400.0, 860.0])
            .with_min_inner_size([900.0, 560.0]),
        // If the folder cannot be made, the window still opens.
        persistence_path: std::fs::create_dir_all(&folders.data)
            .ok()
            .map(|()| folders.data.join("window.ron")),
        dithering: false,
        ..Default::default()
    };
    let overpass = Overpass::new(&folders, launch.offline);
    let tile_url = std::env::var("CORNERLOT_TILE_URL").ok();
    let outside = Environment {
        folders,
        overpass,
        tile_url,
        has_file_dialogs: true,
    };

    // The keyboard library is loaded on first use, by code that panics when it is missing.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic
            .payload_as_str()
            .is_some_and(|message| message.contains("could not be loaded"))
        {
            report(panic);
        }
    }));
    let run = || {
        eframe::run_native(
            "Cornerlot",
            options,
            Box::new(|creation| Ok(Box::new(App::new(creation, outside, launch)))),
        )
    };
    match panic::catch_unwind(panic::AssertUnwindSafe(run)) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(eframe::Error::Wgpu(why))) => Err(NoWindow::NoGraphics(
            crate::base::wording::shortened(&why.to_string(), 90),
        )),
        Ok(Err(why)) => Err(NoWindow::from_message(why.to_string())),
        Err(payload) => {
            match payload
                .downcast_ref::<String>()
                .filter(|message| message.contains("could not be loaded"))
            {
                Some(message) => Err(NoWindow::from_message(message.clone())),
                // Any other panic is a bug, and must not pass for a missing library.
                None => panic::resume_unwind(payload),
            }
        }
    }
}

/// A pin on the corner of two streets.
fn icon() -> egui::IconData {
    let palette = &Palette::DARK;
    let mut shapes = vec![
        Shape::filled(Rect::at([4.0; 2], [120.0; 2]), 28.0, palette.well),
        Shape::line(
            [20.0, 92.0],
            [108.0, 92.0],
            Stroke(10.0, palette.heat(0.45)),
        ),
        Shape::line(
            [64.0, 92.0],
            [64.0, 112.0],
            Stroke(10.0, palette.heat(0.45)),
        ),
        Shape::line([44.0, 92.0], [84.0, 92.0], Stroke(10.0, palette.heat(0.1))),
    ];
    markers::pin(
        &mut shapes,
        palette,
        palette.accent,
        [64.0, 92.0],
        24.0,
        None,
    );
    let mut svg = Svg::new([256; 2], [128.0; 2], Colour::CLEAR);
    svg.add(shapes);
    rasterise(&svg.finish())
        .map(|([width, height], rgba)| egui::IconData {
            rgba,
            width,
            height,
        })
        .unwrap_or_default()
}
