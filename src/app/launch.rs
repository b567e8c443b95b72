//! Opening the window, and saying what to do when it will not open or has crashed.

use std::backtrace::Backtrace;
use std::panic;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use eframe::wgpu::Backends;

use super::{App, Environment, Launch};
use crate::base::disk::{Inputs, write_file};
use crate::base::wording::shortened;
use crate::download::{Folders, Servers, Services};

const CRASH_LOG: &str = "crash.log";
/// The keyboard library is loaded on first use, by code that panics with these words when it is missing.
const MISSING_LIBRARY: &str = "could not be loaded";
const GRAPHICS_REMEDY: &str = cfg_select! {
    windows => { "Update the graphics driver, through Windows Update or from the card's maker. Windows 10 or later needs no card." }
    target_os = "macos" => { "Cornerlot needs a Mac with Metal, and macOS 11 or later." }
    _ => { "Install your graphics card's driver. On Debian or Ubuntu, `apt install mesa-vulkan-drivers libgl1-mesa-dri libegl1` works with no card too." }
};
const AFTER_A_CRASH: &str =
    "Any unsaved work will be offered back at the next start. The details are in";

#[derive(Debug, thiserror::Error)]
pub enum NoWindow {
    /// With the name of the display that was asked for, if one was.
    #[error("{}", .0.as_ref().map_or("There is no display".into(), |name| format!("The display {name} does not answer")))]
    NoDisplay(Option<String>),
    #[error(
        "The window needs a graphics driver, and found none that works ({0}). {GRAPHICS_REMEDY} `cornerlot solve` needs no graphics."
    )]
    NoGraphics(String),
    #[error("The graphics card was lost, as can happen when Remote Desktop reconnects, and Cornerlot had to close. {AFTER_A_CRASH} {}.", .0.display())]
    GraphicsLost(PathBuf),
    #[error("Cornerlot has stopped because of a fault of its own. {AFTER_A_CRASH} {}.", .0.display())]
    Crashed(PathBuf),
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
    fn from_panic(message: &str, has_opened: bool, log: &Path) -> Self {
        let lower = message.to_lowercase();
        let is_of_graphics = ["wgpu", "device", "surface", "staging buffer"]
            .iter()
            .any(|word| lower.contains(word));
        match (is_of_graphics, has_opened) {
            _ if message.contains(MISSING_LIBRARY) => Self::from_message(message.to_owned()),
            (true, false) => Self::NoGraphics(shortened(message, 90)),
            (true, true) => Self::GraphicsLost(log.to_owned()),
            (false, _) => Self::Crashed(log.to_owned()),
        }
    }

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
        if cfg!(any(windows, target_os = "macos")) {
            Self::Other(cause)
        } else if mentions(&["librar", ".so"]) {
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
    // The installer gives the Start menu's shortcut the same name, so pinning the window pins that.
    #[cfg(windows)]
    if let Err(why) = winsafe::SetCurrentProcessExplicitAppUserModelID("Cornerlot.Cornerlot") {
        log::warn!("The taskbar was not told the program's name: {why}");
    }
    let folders = Folders::of_user();
    if let Some(status) = start_again_with_proxy(&Servers::load(&folders).proxy) {
        // It has said for itself whatever went wrong.
        std::process::exit(status.code().unwrap_or(1));
    }
    let log = folders.data.join(CRASH_LOG);
    log_panics(log.clone());
    let mut outcome = Ok(());
    for backends in backends_in_turn() {
        outcome = run(&launch, &folders, backends, &log);
        match &outcome {
            Err(NoWindow::NoGraphics(why)) => log::warn!("{backends:?} gave no window: {why}"),
            _ => break,
        }
    }
    outcome
}

/// wgpu's own choice, which takes a software renderer if there is no card, and then each alone: a
/// driver may be listed and still not work.
fn backends_in_turn() -> Vec<Backends> {
    if let Some(chosen) = Backends::from_env() {
        return vec![chosen];
    }
    let each = [
        Backends::VULKAN,
        Backends::DX12,
        Backends::METAL,
        Backends::GL,
    ];
    let built_in = each
        .into_iter()
        .filter(|&one| eframe::wgpu::Instance::enabled_backend_features().contains(one));
    [Backends::PRIMARY | Backends::GL]
        .into_iter()
        .chain(built_in)
        .collect()
}

fn options(folders: &Folders, backends: Backends) -> eframe::NativeOptions {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png"))
        .unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_title("Cornerlot")
        .with_app_id("cornerlot")
        .with_icon(icon);
    let mut options = eframe::NativeOptions {
        viewport: viewport
            .with_inner_size([1400.0, 860.0])
            .with_min_inner_size([900.0, 560.0]),
        // If the folder cannot be made, the window still opens.
        persistence_path: std::fs::create_dir_all(&folders.data)
            .ok()
            .map(|()| folders.data.join("window.ron")),
        dithering: false,
        // The default menu's Quit ends the process at once. Without it, Cmd+Q is ours, and asks about unsaved work.
        #[cfg(target_os = "macos")]
        event_loop_builder: Some(Box::new(|builder| {
            winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
        })),
        ..Default::default()
    };
    if let eframe::egui_wgpu::WgpuSetup::CreateNew(setup) = &mut options.wgpu_options.wgpu_setup {
        setup.instance_descriptor.backends = backends;
    }
    options
}

fn run(launch: &Launch, folders: &Folders, backends: Backends, log: &Path) -> Result<(), NoWindow> {
    let outside = Environment {
        folders: folders.clone(),
        services: Services::new(folders, launch.offline),
        tile_url: std::env::var("CORNERLOT_TILE_URL").ok(),
        has_file_dialogs: true,
    };
    let mut has_opened = false;
    let create: eframe::AppCreator = Box::new(|creation| {
        has_opened = true;
        Ok(Box::new(App::new(creation, outside, launch.clone())))
    });
    let window = || eframe::run_native("Cornerlot", options(folders, backends), create);
    match panic::catch_unwind(panic::AssertUnwindSafe(window)) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(eframe::Error::Wgpu(why))) => {
            Err(NoWindow::NoGraphics(shortened(&why.to_string(), 90)))
        }
        Ok(Err(why)) => Err(NoWindow::from_message(why.to_string())),
        Err(payload) => {
            let message = payload
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(payload.downcast_ref::<&str>().copied());
            Err(NoWindow::from_panic(
                message.unwrap_or_default(),
                has_opened,
                log,
            ))
        }
    }
}

/// Adds every panic, of any thread, to a file that the user can send.
fn log_panics(log: PathBuf) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if panic
            .payload_as_str()
            .is_some_and(|message| message.contains(MISSING_LIBRARY))
        {
            return;
        }
        let system = format!(
            "Cornerlot {} on {}",
            env!("CARGO_PKG_VERSION"),
            std::env::consts::OS
        );
        let entry = format!(
            "{}, {system}\n{panic}\n{}\n",
            jiff::Timestamp::now(),
            Backtrace::force_capture()
        );
        let earlier = std::fs::read_to_string(&log).unwrap_or_default();
        _ = write_file(&log, &Inputs::default(), |out| {
            write!(out, "{earlier}{entry}")
        });
        report(panic);
    }));
}

/// The tiles' client takes its proxy only from the environment, which a process cannot safely change
/// for itself. `None` where there is nothing to change.
fn start_again_with_proxy(proxy: &str) -> Option<ExitStatus> {
    const VARIABLES: [&str; 2] = ["HTTPS_PROXY", "HTTP_PROXY"];
    if proxy.is_empty() || std::env::var(VARIABLES[0]).is_ok_and(|set| set == proxy) {
        return None;
    }
    let mut again = Command::new(std::env::current_exe().ok()?);
    again
        .args(std::env::args_os().skip(1))
        .envs(VARIABLES.map(|name| (name, proxy)));
    again.status().ok()
}

/// For a program that was started by a double-click, and has no terminal.
pub fn alert(message: &str) {
    let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
    dialog
        .set_title("Cornerlot")
        .set_description(message)
        .show();
}
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_told_by_its_cause() {
        let told = |message, has_opened| {
            NoWindow::from_panic(message, has_opened, Path::new("crash.log")).to_string()
        };
        assert!(
            told("Library libxkbcommon-x11.so could not be loaded.", false)
                .contains("system library")
        );
        assert!(told("wgpu error: Validation Error", false).contains("graphics driver"));
        assert!(told("Failed to create staging buffer", true).contains("Remote Desktop"));
        let other = told("index out of bounds", true);
        assert!(
            other.contains("crash.log")
                && other.contains("next start")
                && !other.contains("Remote")
        );
    }
}
