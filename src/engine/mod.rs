//! The algorithms. They take roads, places and people as values, and touch no file and no screen.

pub mod catchment;
pub mod customers;
pub mod evidence;
pub mod goal;
pub mod gtree;
pub mod land;
pub mod lookalike;
pub mod market;
pub mod network;
pub mod planning;
pub mod search;
pub mod towns;
pub mod trade_area;
