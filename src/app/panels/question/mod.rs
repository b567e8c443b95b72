//! The panels on the left, which ask.

pub mod areas;
pub mod goal;
pub mod group_rules;
pub mod inspector;
pub mod own_store;
pub mod place_list;
pub mod plan;
pub mod sides;
pub mod travel;
pub mod unplaced;
