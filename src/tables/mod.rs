//! An answer's tables. Each is built once, here, and the window, the report, the workbook and the terminal all draw it.

pub mod header;
mod scorecard;
mod sites;
mod table;

pub use scorecard::Scored;
pub use sites::{NAMING_COLUMNS, SitesTable};
pub use table::{Cell, Column, ColumnKind, Detail, Table};
