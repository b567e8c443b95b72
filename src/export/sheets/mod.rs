//! Tables as CSV, GeoJSON and workbooks.

pub mod clipboard;
pub mod csv_file;
pub mod for_scripts;
pub mod readable;
pub mod trade_areas;
pub mod write;
