//! Roads, places and people from public services, only when the user asks.

mod census;
mod error;
mod fetcher;
mod folders;
mod ghsl;
mod http;
mod overpass;
mod overture;
mod region;
mod servers;
mod services;
#[cfg(test)]
pub mod tests;

pub use census::{Census, State};
pub use error::DownloadError;
pub use folders::Folders;
pub use http::USER_AGENT;
pub use overpass::{Overpass, bbox_setting, dataset_of};
pub use overture::{MOST_MEGABYTES, OVERTURE_SOURCE};
pub use region::Region;
pub use servers::Servers;
pub use services::{MapSource, Services, add_people};
