//! One description of the picture, for the screen and for files.
//!
//! The [`Ground`] is built once per map and only changes colour. Everything above it is a list of
//! [`Shape`]s in screen points, made anew for each frame or page.

mod arrows;
pub mod bars;
mod bidi;
mod camera;
pub mod chart;
mod dots;
mod furniture;
mod ground;
mod heat_scale;
mod home_dots;
mod ink;
mod labels;
pub mod markers;
mod overlay;
mod palette;
mod pins;
mod search_areas;
mod shape;
mod simplify;
pub mod territory;
pub mod text;
mod underlay;

pub use bidi::in_visual_order;
pub use camera::{Camera, focus_bounds, step_bounds};
pub use dots::Dots;
pub use ground::Ground;
pub use heat_scale::{HeatScale, RANKS};
pub use home_dots::home_dots;
pub use ink::{Corner, Ink, Pen, Segment};
pub use overlay::{Furniture, Overlay};
pub use palette::{Colour, Palette};
pub use search_areas::SearchAreas;
pub use shape::{Align, Point, Rect, Shape, Stroke, Text};
pub use underlay::{reach_band, underlay};
