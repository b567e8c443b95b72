//! An answer's tables. Each is built once, here, and the window, the report, the workbook and the terminal all draw it.

mod comparison;
mod sites;
mod table;

pub use comparison::{NAMING_COLUMNS, SitesTable};
pub use sites::sites;
pub use table::{Cell, Column, ColumnKind, Detail, Table};
