//! What is drawn above the roads, anew for each frame or page.

pub mod arrows;
pub mod camera;
pub mod labels;
pub mod legend;
pub mod overlay;
pub mod pins;
pub mod search_areas;
