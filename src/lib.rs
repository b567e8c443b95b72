//! Cornerlot finds the exact best point on a road network for a new store.
//!
//! Tag places as ones to be near or away from. A point's score is the sum, over the tagged places,
//! of influence times road distance, and the best site is the point with the lowest score, anywhere
//! along any road. With a file of people, [`Study`] also answers other [`Goal`]s, plans several
//! stores, and tests the map on the stores that exist.
//!
//! ```
//! use cornerlot::{Study, Tag};
//!
//! let mut study = Study::open(["sample_maps/helsinki.osm.pbf"])?;
//! study.tag(Tag::Positive, "shop", "books")?;
//! study.tag(Tag::Negative, "name", "Starbucks")?;
//! let solution = study.solve()?;
//! let best = &solution.sites[0];
//! println!("Open on {:?}, at {}, {}", best.road, best.x, best.y);
//! assert!((24.93..24.96).contains(&best.x));
//! # Ok::<(), cornerlot::Error>(())
//! ```
#![warn(missing_docs, clippy::unwrap_used, clippy::expect_used)]
#![cfg_attr(test, allow(clippy::unwrap_used, clippy::expect_used))]
#![forbid(unsafe_code)]
// Much of the lower layers is there for the window, and the default build finds what is truly unused.
#![cfg_attr(not(feature = "window"), allow(dead_code, unused_imports))]

mod answer;
mod api;
#[cfg(feature = "window")]
mod app;
mod base;
#[cfg(feature = "bench")]
#[doc(hidden)]
// It times private stages, so it is compiled as a part of the library.
#[path = "../benches/parts/mod.rs"]
pub mod bench;
mod cli;
mod compare;
mod demo;
mod download;
mod draw;
mod engine;
mod export;
mod import;
#[cfg(feature = "window")]
mod session;
mod solver;
mod study;
mod tables;
mod tour;
mod words;

pub use api::{Error, FairTest, Goal, Owner, Plan, Site, Solution, Study, Tag, TrackRecord};
pub use cli::run;
