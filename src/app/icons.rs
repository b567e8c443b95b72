//! Glyphs of the bundled subset of Phosphor Icons.

use crate::study::PlaceKind;

pub const FONT: &[u8] = include_bytes!("../../assets/fonts/Phosphor-subset.ttf");

pub const ARROW_COUNTER_CLOCKWISE: &str = "\u{E038}";
pub const CARET_DOWN: &str = "\u{E136}";
pub const CARET_LEFT: &str = "\u{E138}";
pub const CARET_RIGHT: &str = "\u{E13A}";
pub const CARET_UP: &str = "\u{E13C}";
pub const CHECK_CIRCLE: &str = "\u{E184}";
pub const CLOUD_SLASH: &str = "\u{E1B6}";
pub const COPY: &str = "\u{E1CA}";
pub const CORNERS_OUT: &str = "\u{E1D0}";
pub const CROSSHAIR: &str = "\u{E1D6}";
pub const CURSOR: &str = "\u{E1DC}";
pub const EXPORT: &str = "\u{EAF0}";
pub const FILE_PDF: &str = "\u{E702}";
pub const FOLDER_OPEN: &str = "\u{E256}";
pub const INFO: &str = "\u{E2CE}";
pub const MAGNIFYING_GLASS: &str = "\u{E30C}";

pub const MAP_TRIFOLD: &str = "\u{E31A}";
pub const MINUS: &str = "\u{E32A}";
pub const PENCIL: &str = "\u{E3B4}";
pub const PLAY: &str = "\u{E3D0}";
pub const PLUS: &str = "\u{E3D4}";
pub const POLYGON: &str = "\u{E6D0}";
pub const PROHIBIT: &str = "\u{E3DE}";
pub const STOREFRONT: &str = "\u{E470}";
pub const TRASH: &str = "\u{E4A6}";
pub const WARNING: &str = "\u{E4E0}";
pub const X: &str = "\u{E4F6}";

pub fn of_kind(kind: PlaceKind) -> &'static str {
    match kind {
        PlaceKind::Food => "\u{E262}",
        PlaceKind::Cafe => "\u{E1C2}",
        PlaceKind::Drink => "\u{EB62}",
        PlaceKind::Groceries => "\u{E41E}",
        PlaceKind::Money => "\u{E0B4}",
        PlaceKind::Health => "\u{E56E}",
        PlaceKind::Lodging => "\u{E0CC}",
        PlaceKind::Learning => "\u{E62C}",
        PlaceKind::Sight => "\u{E10E}",
        PlaceKind::Landmark => "\u{E9D0}",
        PlaceKind::Park => "\u{E6DA}",
        PlaceKind::Office => "\u{E0EE}",
        PlaceKind::Show => "\u{E9F4}",
        PlaceKind::Sport => "\u{E0B6}",
        PlaceKind::Car => "\u{E768}",
        PlaceKind::Transit => "\u{E9EC}",
        PlaceKind::Grooming => "\u{EAE0}",
        PlaceKind::Shop => "\u{E416}",
    }
}
