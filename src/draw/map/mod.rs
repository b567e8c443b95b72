//! What is drawn above the roads, anew for each frame or page.

pub mod arrows;
pub mod camera;
pub mod close_ups;
pub mod labels;
pub mod legend;
pub mod overlay;
pub mod pins;
pub mod rings;
pub mod scale_bar;
pub mod search_areas;

pub mod look;
