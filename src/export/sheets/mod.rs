//! Tables as CSV, GeoJSON and workbooks.

pub mod csv_file;
pub mod for_scripts;
pub mod readable;
pub mod write;
