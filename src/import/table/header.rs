//! Finding a table's header under its title.

use super::{names, plain};

/// The header is looked for among this many rows that are not empty.
pub const HEAD_ROWS: usize = 30;

/// How many of the cells are names of known columns.
pub fn known_names(row: &[String]) -> usize {
    row.iter()
        .map(|cell| plain(cell))
        .filter(|cell| {
            names::ALL
                .iter()
                .any(|names| names.contains(&cell.as_str()))
        })
        .count()
}

/// Whether the row has two numbers with decimals, as no header has. Pasted rows often come without one.
fn holds_coordinates(row: &[String]) -> bool {
    let numbers = row.iter().filter_map(|cell| super::typed_number(cell));
    numbers.filter(|number| number.fract() != 0.0).count() >= 2
}

/// The names of a header that may take two rows, as with merged cells, and the last of its rows.
fn whole_header(head: &[(usize, Vec<String>)], header: usize) -> (Vec<String>, usize) {
    let cell = |row: usize, column: usize| head[row].1.get(column).map_or("", String::as_str);
    let is_pair = |upper: usize| {
        let (Some((upper_number, above)), Some((lower_number, below))) =
            (head.get(upper), head.get(upper + 1))
        else {
            return false;
        };
        let columns = || 0..above.len().max(below.len());
        let are_words = above
            .iter()
            .chain(below)
            .all(|cell| super::typed_number(cell).is_none());
        // Two of three signs: each row has a gap where the other has a name, and the lower one has known names.
        let fills = |own: usize, other: usize| {
            columns().any(|column| !cell(own, column).is_empty() && cell(other, column).is_empty())
        };
        let is_title = above.iter().filter(|cell| !cell.is_empty()).count() < 2;
        let has_more = head.len() > upper + 2;
        *lower_number == upper_number + 1
            && has_more
            && are_words
            && !is_title
            && [
                fills(upper, upper + 1),
                fills(upper + 1, upper),
                known_names(below) >= 2,
            ]
            .into_iter()
            .filter(|&sign| sign)
            .count()
                >= 2
    };
    let Some(upper) = header
        .checked_sub(1)
        .into_iter()
        .chain([header])
        .find(|&upper| is_pair(upper))
    else {
        return (head[header].1.clone(), header);
    };
    let name = |column: usize| match (cell(upper, column), cell(upper + 1, column)) {
        (above, "") => above.to_owned(),
        (above, remark) if remark.starts_with('(') => format!("{above} {remark}").trim().to_owned(),
        (_, below) => below.to_owned(),
    };
    (
        (0..head[upper].1.len().max(head[upper + 1].1.len()))
            .map(name)
            .collect(),
        upper + 1,
    )
}

/// The columns' names, of which some may be empty, and how many of the first rows are no data.
/// Each row comes with its number in the file.
pub fn find_header(head: &[(usize, Vec<String>)]) -> Option<(Vec<String>, usize)> {
    if let Some(names) = super::published::header_of(&head.first()?.1) {
        return Some((names.map(str::to_owned).collect(), 0));
    }
    let filled = |row: &[String]| row.iter().filter(|cell| !cell.is_empty()).count();
    let mut widths: Vec<usize> = head.iter().map(|(_, row)| filled(row)).collect();
    widths.sort_unstable();
    let usual = widths[widths.len() / 2];
    let by_names = head.iter().position(|(_, row)| known_names(row) >= 2);
    // With no known names, the header is the first row that is four fifths as full as the
    // median one, which a title is not. Its corner may be empty, as in a matrix.
    let by_width = head.iter().position(|(_, row)| {
        filled(row) >= usual.min(2)
            && (filled(row) + usize::from(row[0].is_empty())) * 5 >= usual * 4
    });
    let header = by_names.or(by_width)?;
    if by_names.is_none() && holds_coordinates(&head[header].1) {
        let width = head.iter().map(|(_, row)| row.len()).max()?;
        return Some((vec![String::new(); width], header));
    }
    let (names, last) = whole_header(head, header);
    Some((names, last + 1))
}
