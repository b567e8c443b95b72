//! How a study gets into the session and out of it.

pub mod autosave;
mod changing;
pub mod defaults;
pub mod destination;
pub mod opening;
pub mod outcome;
pub mod preview;
pub mod prompt;
pub mod saving;
