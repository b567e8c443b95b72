//! An answer's tables. Each is built once, here, and the window, the report, the workbook and the terminal all draw it.

pub mod header;
mod scorecard;
mod site_columns;
mod sites;
mod table;

pub use scorecard::Scored;
pub use site_columns::NAMING_COLUMNS;
pub use sites::SitesTable;
pub use table::{Cell, Column, ColumnKind, Detail, Table};
