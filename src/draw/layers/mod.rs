//! The large parts of the map, as flat arrays that a graphics card can hold.

pub mod dots;
pub mod ground;
pub mod heat_scale;
pub mod home_dots;
pub mod ink;
pub mod simplify;
mod surroundings;
pub mod territory;
pub mod underlay;
