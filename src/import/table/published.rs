//! The check-in data sets that are published with no header, known by the look of their first row.

use crate::import::table::Notation;

/// Each with a letter for the look of every cell, as [`look`] gives them.
const LAYOUTS: [(&str, &str); 7] = [
    // Gowalla and Brightkite, from Stanford's SNAP.
    ("ntddn", "user time lat lon poi"),
    ("ntddw", "user time lat lon poi"),
    // Foursquare in New York and Tokyo, and then worldwide, from Dingqi Yang.
    (
        "nvvwddnt",
        "user poi category_id category lat lon time_zone time",
    ),
    ("nvtn", "user poi time time_zone"),
    ("vddww", "id lat lon category country"),
    ("ngnn", "user gender twitter_friends twitter_followers"),
    ("nv", "user poi"),
];

fn look(cell: &str) -> char {
    match Notation::Point.number(cell) {
        // A Foursquare id.
        _ if cell.len() == 24 && cell.bytes().all(|byte| byte.is_ascii_hexdigit()) => 'v',
        Some(_) if cell.contains('.') => 'd',
        Some(_) => 'n',
        None if cell.matches(':').count() == 2 => 't',
        None if ["male", "female"].contains(&cell) => 'g',
        None => 'w',
    }
}

/// The columns' names, if this is the first row of such a file.
pub fn header_of(row: &[String]) -> Option<impl Iterator<Item = &'static str> + use<>> {
    let looks: String = row.iter().map(|cell| look(cell)).collect();
    LAYOUTS
        .iter()
        .find(|(own, _)| *own == looks)
        .map(|(_, names)| names.split(' '))
}
