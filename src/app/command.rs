//! Everything that the user can ask for by name. Menus, shortcuts, the help sheet and the palette all read this.

use egui::{Key, KeyboardShortcut, Modifiers, ThemePreference};

use super::map::{TileSource, Tool};
use super::panels::Section;
use crate::demo::Demo;
use crate::demo::san_diego::AsOf;
use crate::search::Algorithm;
use crate::study::{AreaRole, Mark};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Command {
    Open,
    DownloadArea,
    Save,
    SaveAs,
    Export,
    Report,
    SaveScreenshot,
    CopyScreenshot,
    Close,
    Quit,
    Undo,
    Redo,
    Find,
    Use(Tool),
    TagSelected(Mark),
    DeleteSelected,
    ClearTags,
    Reveal(Section),
    Customers,
    SetCrs,
    Search(Algorithm),
    Demo(Demo),
    DownloadSanDiego(AsOf),
    CaseStudy,
    ZoomIn,
    ZoomOut,
    ZoomToFit,
    ZoomToSite,
    ShowSearch,
    ShowNotes,
    Theme(ThemePreference),
    Miles(bool),
    Tiles(TileSource),
    Palette,
    Shortcuts,
    About,
}

use Command as C;

/// Each menu's groups of commands.
pub const MENUS: [(&str, &[&[Command]]); 6] = [
    (
        "File",
        &[
            &[C::Open, C::DownloadArea],
            &[C::Save, C::SaveAs],
            &[C::Export, C::Report, C::SaveScreenshot, C::CopyScreenshot],
            &[C::Close, C::Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[C::Undo, C::Redo],
            &[
                C::Use(Tool::Inspect),
                C::Use(Tool::Tag(Mark::POSITIVE)),
                C::Use(Tool::Tag(Mark::NEGATIVE)),
                C::Use(Tool::Tag(Mark::Reference)),
                C::Use(Tool::AddPlace),
            ],
            &[
                C::Find,
                C::TagSelected(Mark::POSITIVE),
                C::TagSelected(Mark::NEGATIVE),
                C::TagSelected(Mark::Reference),
                C::DeleteSelected,
                C::ClearTags,
            ],
        ],
    ),
    (
        "Study",
        &[
            &[
                C::Reveal(Section::Shortlist),
                C::Reveal(Section::Where),
                C::Reveal(Section::Travel),
                C::Reveal(Section::Candidates),
                C::Reveal(Section::HowSure),
            ],
            &[
                C::Use(Tool::Draw(AreaRole::Within)),
                C::Use(Tool::Draw(AreaRole::Avoid)),
                C::Use(Tool::AddCandidate),
            ],
            &[C::Customers, C::SetCrs],
            &[
                C::Search(Algorithm::Aep),
                C::Search(Algorithm::Ap),
                C::Search(Algorithm::Baseline),
            ],
        ],
    ),
    (
        "Demo",
        &[
            &[
                C::Demo(Demo::Helsinki),
                C::Demo(Demo::SanDiego),
                C::Demo(Demo::WorkedExample),
            ],
            &[
                C::DownloadSanDiego(AsOf::Today),
                C::DownloadSanDiego(AsOf::January2019),
                C::CaseStudy,
            ],
        ],
    ),
    (
        "View",
        &[
            &[C::ZoomIn, C::ZoomOut, C::ZoomToFit, C::ZoomToSite],
            &[C::ShowSearch, C::ShowNotes],
            &[
                C::Theme(ThemePreference::System),
                C::Theme(ThemePreference::Light),
                C::Theme(ThemePreference::Dark),
            ],
            &[C::Miles(false), C::Miles(true)],
            &[
                C::Tiles(TileSource::OpenStreetMap),
                C::Tiles(TileSource::OpenTopoMap),
                C::Tiles(TileSource::None),
            ],
        ],
    ),
    ("Help", &[&[C::Palette, C::Shortcuts], &[C::About]]),
];

impl Command {
    pub fn all() -> impl Iterator<Item = Self> {
        MENUS
            .iter()
            .flat_map(|(_, groups)| groups.iter().copied().flatten().copied())
    }

    pub fn label(self) -> String {
        match self {
            C::Use(Tool::Tag(mark)) => return format!("Tool: tag {}", mark.name()),
            C::TagSelected(mark) => return format!("Tag the selected place {}", mark.name()),
            C::Search(algorithm) => return format!("Search with {}", algorithm.label()),
            C::Reveal(section) => section.title(),
            C::Open => "Open…",
            C::DownloadArea => "Download this area",
            C::Save => "Save",
            C::SaveAs => "Save as…",
            C::Export => "Export a figure or tables…",
            C::Report => "Export a PDF report…",
            C::SaveScreenshot => "Save a screenshot",
            C::CopyScreenshot => "Copy a screenshot",
            C::Close => "Close the study",
            C::Quit => "Quit",
            C::Undo => "Undo",
            C::Redo => "Redo",
            C::Find => "Find a place",
            C::Use(Tool::Inspect) => "Tool: inspect",
            C::Use(Tool::AddPlace) => "Tool: add a place",
            C::Use(Tool::AddCandidate) => "Add candidates on the map",
            C::Use(Tool::Draw(AreaRole::Within)) => "Draw an area to search in",
            C::Use(Tool::Draw(AreaRole::Avoid)) => "Draw an area to avoid",
            C::DeleteSelected => "Delete the selected place",
            C::ClearTags => "Clear all tags",
            C::Customers => "Customer data…",
            C::SetCrs => "Set the coordinate system…",
            C::Demo(Demo::Helsinki) => "Helsinki café",
            C::Demo(Demo::SanDiego) => "San Diego KFC",
            C::Demo(Demo::WorkedExample) => "The paper's worked example",
            C::DownloadSanDiego(AsOf::Today) => "Download San Diego as of today",
            C::DownloadSanDiego(AsOf::January2019) => "Download San Diego as of January 2019",
            C::CaseStudy => "Case study on this map…",
            C::ZoomIn => "Zoom in",
            C::ZoomOut => "Zoom out",
            C::ZoomToFit => "Zoom to fit",
            C::ZoomToSite => "Zoom to the best sites",
            C::ShowSearch => "How it searched",
            C::ShowNotes => "Notes and warnings",
            C::Theme(ThemePreference::System) => "Theme of the system",
            C::Theme(ThemePreference::Light) => "Light theme",
            C::Theme(ThemePreference::Dark) => "Dark theme",
            C::Miles(false) => "Kilometres",
            C::Miles(true) => "Miles",
            C::Tiles(TileSource::OpenStreetMap) => "OpenStreetMap tiles",
            C::Tiles(TileSource::OpenTopoMap) => "OpenTopoMap tiles",
            C::Tiles(TileSource::None) => "No tiles",
            C::Palette => "All commands…",
            C::Shortcuts => "Keyboard and mouse",
            C::About => "About Cornerlot",
        }
        .to_owned()
    }

    /// The first is the one that is shown.
    pub fn shortcuts(self) -> Vec<KeyboardShortcut> {
        const PLAIN: Modifiers = Modifiers::NONE;
        const CMD: Modifiers = Modifiers::COMMAND;
        const CMD_SHIFT: Modifiers = CMD.plus(Modifiers::SHIFT);
        let keys: &[(Modifiers, Key)] = match self {
            C::Open => &[(CMD, Key::O)],
            C::Save => &[(CMD, Key::S)],
            C::SaveAs => &[(CMD_SHIFT, Key::S)],
            C::Export => &[(CMD, Key::E)],
            C::Report => &[(CMD, Key::P)],
            C::SaveScreenshot => &[(PLAIN, Key::S)],
            C::CopyScreenshot => &[(PLAIN, Key::C)],
            C::Close => &[(CMD, Key::W)],
            C::Quit => &[(CMD, Key::Q)],
            C::Undo => &[(CMD, Key::Z)],
            C::Redo => &[(CMD_SHIFT, Key::Z), (CMD, Key::Y)],
            C::Find => &[(CMD, Key::F), (PLAIN, Key::Slash)],
            C::Use(Tool::Inspect) => &[(PLAIN, Key::Num1)],
            C::Use(Tool::Tag(Mark::POSITIVE)) => &[(PLAIN, Key::Num2)],
            C::Use(Tool::Tag(Mark::NEGATIVE)) => &[(PLAIN, Key::Num3)],
            C::Use(Tool::Tag(Mark::Reference)) => &[(PLAIN, Key::Num4)],
            C::Use(Tool::AddPlace) => &[(PLAIN, Key::Num5)],
            C::TagSelected(Mark::POSITIVE) => &[(PLAIN, Key::P)],
            C::TagSelected(Mark::NEGATIVE) => &[(PLAIN, Key::N)],
            C::TagSelected(Mark::Reference) => &[(PLAIN, Key::R)],
            C::DeleteSelected => &[(PLAIN, Key::Delete)],
            C::ZoomIn => &[(PLAIN, Key::Plus), (PLAIN, Key::Equals)],
            C::ZoomOut => &[(PLAIN, Key::Minus)],
            C::ZoomToFit => &[(PLAIN, Key::F)],
            C::ZoomToSite => &[(PLAIN, Key::B)],
            C::ShowSearch => &[(PLAIN, Key::H)],
            C::Palette => &[(CMD, Key::K)],
            C::Shortcuts => &[(PLAIN, Key::F1), (PLAIN, Key::Questionmark)],
            _ => &[],
        };
        keys.iter()
            .map(|&(modifiers, key)| KeyboardShortcut::new(modifiers, key))
            .collect()
    }

    pub fn shortcut_text(self, ctx: &egui::Context) -> String {
        self.shortcuts()
            .first()
            .map(|shortcut| ctx.format_shortcut(shortcut))
            .unwrap_or_default()
    }
}
