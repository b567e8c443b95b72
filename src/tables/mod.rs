//! An answer's tables. Each is built once, here, and the window, the report, the workbook and the terminal all draw it.

mod candidates;
mod sites;
mod table;

pub use candidates::candidates;
pub use sites::sites;
pub use table::{Cell, Column, ColumnKind, Detail, Table};
