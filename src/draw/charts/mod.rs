//! Bars and plots, drawn alike in the window, in figures and in the report.

pub mod bars;
pub mod chart;
