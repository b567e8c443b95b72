//! One description of the picture, for the screen and for files.
//!
//! The [`Ground`] is built once per map and only changes colour. Everything above it is a list of
//! [`Shape`]s in screen points, made anew for each frame or page.

pub mod charts;
pub mod layers;
mod map;
pub mod shapes;

pub use layers::dots::{Dots, Untagged};
pub use layers::ground::Ground;
pub use layers::heat_scale::HeatScale;
pub use layers::home_dots::HomeLayer;
pub use layers::ink::{Corner, Ink, Pen, Segment};
pub use layers::underlay::{reach_outline, underlay};
pub use map::camera::{Camera, bounds_of_move, bounds_of_sites, focus_bounds};
pub use map::look::{Chains, Look, SheetMap, SheetMapKind};
pub use map::overlay::{Browsing, Layers, Margins, Overlay};
pub use map::search_areas::SearchAreas;
pub use shapes::bidi::in_visual_order;
pub use shapes::palette::{Colour, Palette};
pub use shapes::shape::{Align, Point, Rect, Shape, Stroke, Text};

pub use map::close_ups::close_up;
pub use map::rings;
