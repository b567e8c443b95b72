//! Figures, slides and the report, as SVG.

pub mod blocks;
pub mod figure;
pub mod flow;
pub mod map;
pub mod report;
mod side;
mod story;
pub mod wide_table;
