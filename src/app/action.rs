//! Everything that the user can ask for by name. Menus, shortcuts, the help sheet and the palette all read this.

use Action as A;
use egui::{Key, KeyboardShortcut, Modifiers};

use super::screen::Part;
use super::screen::{Section, Tool};
use crate::demo::Demo;
use crate::demo::san_diego::AsOf;
use crate::study::{AreaRole, Mark};

/// An item of a menu. [`View::command_for`](super::View::command_for) says what it does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    New,
    Open,
    DownloadArea,
    Save,
    SaveAs,
    Picture,
    SavePicture,
    CopyPicture,
    Tables,
    Report,
    Settings,
    Close,
    Quit,
    Undo,
    Redo,
    Find,
    Use(Tool),
    TagSelected(Mark),
    CompareSelected,
    DeleteSelected,
    ClearTags,
    Reveal(Section),
    OpenPeople,
    DownloadPeople,
    NewScenario,
    Present,
    ExportTour,
    ShowTable,
    ShowSites,
    ShowTerritories,
    ShowFixtures,
    Customers,
    SetCrs,
    Demo(Demo),
    StandIn,
    DownloadSanDiego(AsOf),
    CaseStudy,
    ZoomIn,
    ZoomOut,
    ZoomToFit,
    ZoomToSite,
    Show(Part),
    FindAlike,
    ShowSearch,
    ShowNotes,

    Palette,
    Manual,
    Shortcuts,
    About,
}

/// The other ways to San Diego, which only the search of commands offers.
const IN_NO_MENU: [Action; 3] = [
    A::StandIn,
    A::DownloadSanDiego(AsOf::Today),
    A::DownloadSanDiego(AsOf::January2019),
];

/// Each menu's groups of commands.
pub const MENUS: [(&str, &[&[Action]]); 6] = [
    (
        "File",
        &[
            &[A::New, A::Open, A::DownloadArea],
            &[A::Save, A::SaveAs],
            &[A::Picture, A::CopyPicture, A::SavePicture],
            &[A::Report, A::Tables],
            &[A::Settings, A::Close, A::Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[A::Undo, A::Redo],
            &[
                A::Use(Tool::Inspect),
                A::Use(Tool::Tag(Mark::POSITIVE)),
                A::Use(Tool::Tag(Mark::NEGATIVE)),
                A::Use(Tool::Tag(Mark::Reference)),
                A::Use(Tool::AddCandidate),
                A::Use(Tool::AddPlace),
            ],
            &[
                A::Find,
                A::TagSelected(Mark::POSITIVE),
                A::TagSelected(Mark::NEGATIVE),
                A::TagSelected(Mark::Reference),
                A::CompareSelected,
                A::DeleteSelected,
                A::ClearTags,
            ],
        ],
    ),
    (
        "Study",
        &[
            &[
                A::Reveal(Section::Shortlist),
                A::Reveal(Section::Where),
                A::Reveal(Section::Travel),
                A::Reveal(Section::Candidates),
                A::Reveal(Section::HowSure),
                A::Reveal(Section::HowFound),
                A::Reveal(Section::Assumptions),
            ],
            &[
                A::Use(Tool::Draw(AreaRole::Within)),
                A::Use(Tool::Draw(AreaRole::Avoid)),
            ],
            &[A::OpenPeople, A::DownloadPeople, A::Reveal(Section::Record)],
            &[A::NewScenario, A::Reveal(Section::Compare)],
            &[A::Customers, A::FindAlike, A::SetCrs],
        ],
    ),
    (
        "Demo",
        &[
            &[
                A::Demo(Demo::Helsinki),
                A::Demo(Demo::SanDiego),
                A::Demo(Demo::WorkedExample),
            ],
            &[A::CaseStudy, A::Present, A::ExportTour],
        ],
    ),
    (
        "View",
        &[
            &[A::ZoomIn, A::ZoomOut, A::ZoomToFit, A::ZoomToSite],
            &[
                A::Show(Part::Question),
                A::Show(Part::Answer),
                A::Show(Part::Legend),
            ],
            &[
                A::ShowSites,
                A::ShowTable,
                A::ShowTerritories,
                A::ShowFixtures,
                A::ShowSearch,
                A::ShowNotes,
            ],
        ],
    ),
    (
        "Help",
        &[&[A::Manual, A::Palette, A::Shortcuts], &[A::About]],
    ),
];

impl Action {
    pub fn all() -> impl Iterator<Item = Self> {
        MENUS
            .iter()
            .flat_map(|(_, groups)| groups.iter().copied().flatten().copied())
            .chain(IN_NO_MENU)
    }

    pub fn label(self) -> String {
        match self {
            A::Use(Tool::Tag(mark)) => return format!("Tool: tag {}", mark.name()),
            A::TagSelected(mark) => return format!("Tag the selected place {}", mark.name()),
            A::Show(Part::Question) => "Left panel",
            A::Show(Part::Answer) => "Right panel",
            A::Show(Part::Legend) => "Legend",
            A::FindAlike => "Find sites like the reference",
            A::Reveal(section) => section.title(),
            A::New => "New…",
            A::CompareSelected => "Compare the selected place with the best site",
            A::ShowFixtures => "Benches, car parks and the like",
            A::Open => "Open…",
            A::DownloadArea => "Download this area",
            A::Save => "Save",
            A::SaveAs => "Save as…",
            A::Picture => "Export a picture…",
            A::Tables => "Export tables…",
            A::Settings => "Settings…",
            A::StandIn => "San Diego KFC, on a synthetic county",
            A::Report => "Export a PDF report…",
            A::SavePicture => "Save the picture",
            A::CopyPicture => "Copy the picture",
            A::Close => "Close the study",
            A::Quit => "Quit",
            A::Undo => "Undo",
            A::Redo => "Redo",
            A::Find => "Find a place",
            A::Use(Tool::Inspect) => "Tool: inspect",
            A::Use(Tool::AddPlace) => "Add a place",
            A::Use(Tool::Locate) => "Place them on the map",
            A::Use(Tool::AddCandidate) => "Tool: candidate",
            A::Use(Tool::Draw(AreaRole::Within)) => "Draw an area to search in",
            A::Use(Tool::Draw(AreaRole::Avoid)) => "Draw an area to avoid",
            A::DeleteSelected => "Delete the selected place",
            A::ClearTags => "Clear all tags",
            A::Customers => "Customer data…",
            A::OpenPeople => "Open a file of people…",
            A::DownloadPeople => "Download people for this view",
            A::NewScenario => "New scenario, as a copy",
            A::Present => "Present the tour",
            A::ExportTour => "Export the tour as slides…",
            A::ShowTable => "Table of places",
            A::ShowSites => "Table of sites",
            A::ShowTerritories => "Roads by my nearest store",
            A::SetCrs => "Set the coordinate system…",
            A::Demo(Demo::Helsinki) => "A family restaurant in Helsinki",
            A::Demo(Demo::SanDiego) => "San Diego KFC",
            A::Demo(Demo::WorkedExample) => "The paper's worked example",
            A::DownloadSanDiego(AsOf::Today) => "Download San Diego as of today",
            A::DownloadSanDiego(AsOf::January2019) => "Download San Diego as of January 2019",
            A::CaseStudy => "Case study on this map…",
            A::ZoomIn => "Zoom in",
            A::ZoomOut => "Zoom out",
            A::ZoomToFit => "Zoom to fit",
            A::ZoomToSite => "Zoom to the best sites",
            A::ShowSearch => "How it searched",
            A::ShowNotes => "Notes and warnings",

            A::Palette => "All commands…",
            A::Manual => "Manual",
            A::Shortcuts => "Keyboard and mouse",
            A::About => "About Cornerlot",
        }
        .to_owned()
    }

    /// The first is the one that is shown.
    pub fn shortcuts(self) -> Vec<KeyboardShortcut> {
        const PLAIN: Modifiers = Modifiers::NONE;
        const CMD: Modifiers = Modifiers::COMMAND;
        const CMD_SHIFT: Modifiers = CMD.plus(Modifiers::SHIFT);
        let keys: &[(Modifiers, Key)] = match self {
            A::Open => &[(CMD, Key::O)],
            A::Save => &[(CMD, Key::S)],
            A::SaveAs => &[(CMD_SHIFT, Key::S)],
            A::Picture => &[(CMD, Key::E)],
            A::Tables => &[(CMD_SHIFT, Key::E)],
            A::Settings => &[(CMD, Key::Comma)],
            A::Report => &[(CMD, Key::P)],
            A::SavePicture => &[(PLAIN, Key::S)],
            A::CopyPicture => &[(PLAIN, Key::C)],
            A::Close => &[(CMD, Key::W)],
            A::Quit => &[(CMD, Key::Q)],
            A::Undo => &[(CMD, Key::Z)],
            A::Redo => &[(CMD_SHIFT, Key::Z), (CMD, Key::Y)],
            A::Find => &[(CMD, Key::F), (PLAIN, Key::Slash)],
            A::Use(Tool::Inspect) => &[(PLAIN, Key::Num1)],
            A::Use(Tool::Tag(Mark::POSITIVE)) => &[(PLAIN, Key::Num2)],
            A::Use(Tool::Tag(Mark::NEGATIVE)) => &[(PLAIN, Key::Num3)],
            A::Use(Tool::Tag(Mark::Reference)) => &[(PLAIN, Key::Num4)],
            A::Use(Tool::AddCandidate) => &[(PLAIN, Key::Num5)],
            A::CompareSelected => &[(PLAIN, Key::V)],
            A::New => &[(CMD, Key::N)],
            A::TagSelected(Mark::POSITIVE) => &[(PLAIN, Key::P)],
            A::TagSelected(Mark::NEGATIVE) => &[(PLAIN, Key::N)],
            A::TagSelected(Mark::Reference) => &[(PLAIN, Key::R)],
            A::DeleteSelected => &[(PLAIN, Key::Delete), (PLAIN, Key::Backspace)],
            A::ZoomIn => &[(PLAIN, Key::Plus), (PLAIN, Key::Equals)],
            A::ZoomOut => &[(PLAIN, Key::Minus)],
            A::ZoomToFit => &[(PLAIN, Key::F)],
            A::ZoomToSite => &[(PLAIN, Key::B)],
            A::ShowSearch => &[(PLAIN, Key::H)],
            A::Show(Part::Question) => &[(PLAIN, Key::Q)],
            A::Show(Part::Answer) => &[(PLAIN, Key::A)],
            A::Show(Part::Legend) => &[(PLAIN, Key::G)],
            A::Present => &[(PLAIN, Key::F5)],
            A::ShowTable => &[(PLAIN, Key::T)],
            A::ShowSites => &[(PLAIN, Key::L)],
            A::Palette => &[(CMD, Key::K)],
            A::Shortcuts => &[(PLAIN, Key::F1), (PLAIN, Key::Questionmark)],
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
