//! Small things that every other module uses. None of them knows of roads or studies.

pub mod correlation;
pub mod disk;
pub mod ids;
pub mod notation;
pub mod progress;
pub mod quantity;
pub mod stage;
pub mod string_list;
pub mod wording;
