//! People, the stores that they can reach, and what one more store is worth under each goal.
//!
//! A [`Crowd`] is the homes on the roads. A [`Market`] adds the stores that exist, and gives the
//! value of one more as a [`Surface`] over the roads. Plans and the track record need no more than
//! that, and [`Market::benefit`].

mod allocation;
mod capture;
mod choices;
mod crowd;
mod falloff;
mod gains;
mod homes;
mod response;
mod standing;
mod surface;
#[cfg(test)]
pub mod tests;
mod valuing;

pub use crate::engine::catchment::InReach;
pub use allocation::{Allocation, Huff, Side};
pub use capture::Capture;
pub use choices::{Choices, Patronage};
pub use crowd::{Crowd, Resident};
pub use gains::Gains;
pub use homes::{Blend, Count, Home, Homes, Mean, WideHome};
use response::{Decay, Response};
pub use standing::{Market, Store};
pub use surface::Surface;
