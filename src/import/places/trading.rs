//! Which rows of a list are stores that trade today.

use crate::base::wording::counted;
use crate::engine::network::Position;
use crate::import::guess::{self, is_among};
use crate::import::table::{RawTable, yes_or_no};
use crate::study::{Warning, WarningKind};

const CLOSING_DATES: &str =
    "enddate dateclosed closedon closeddate closedate closingdate closuredate storeclosedate";
const OPENING_DATES: &str = "opendate openingdate dateopened openeddate storeopendate";
const FLAGS: &str = "isopen isactive active isclosed closed permanentlyclosed";
const STATUSES: &str =
    "status storestatus businessstatus operatingstatus locationstatus sitestatus";

#[derive(Clone, Copy, PartialEq)]
enum State {
    Trading,
    Closed,
    NotYetOpen,
}

/// What a cell of the column with this plain name says.
fn state(column: &str, cell: &str, today: &str) -> State {
    let words = guess::words(cell);
    let says = |list: &str| {
        words.iter().any(|word| is_among(word, list)) || is_among(&words.concat(), list)
    };
    let is_closed = match column {
        _ if cell.is_empty() => false,
        _ if is_among(column, OPENING_DATES) => {
            return if is_past(cell, today) == Some(false) {
                State::NotYetOpen
            } else {
                State::Trading
            };
        }
        _ if is_among(column, CLOSING_DATES) => {
            yes_or_no(cell) == Some(true) || is_past(cell, today) == Some(true)
        }
        "isopen" | "isactive" | "active" => yes_or_no(cell) == Some(false),
        _ if is_among(column, FLAGS) => yes_or_no(cell) == Some(true),
        _ if says("temporarily temporary temp") => false,
        _ if says(
            "soon planned proposed future pipeline construction preopening notyetopen notopenyet",
        ) =>
        {
            return State::NotYetOpen;
        }
        _ => says(
            "closed permanentlyclosed closedpermanently inactive terminated defunct shuttered former ceased outofbusiness",
        ),
    };
    if is_closed {
        State::Closed
    } else {
        State::Trading
    }
}

/// A date that begins with its year is compared as text. Of any other only the year is sure, so one of this year is `None`.
fn is_past(date: &str, today: &str) -> Option<bool> {
    let year = guess::words(date)
        .into_iter()
        .find(|word| word.len() == 4 && word.parse::<u16>().is_ok_and(|year| year > 1800))?;
    if date.starts_with(&year) {
        return Some(date.replace('/', "-").as_str() <= today);
    }
    (year != today[..4]).then(|| year.as_str() < &today[..4])
}

/// Many lists keep the places that have closed, and those that are still to open.
pub fn keep_the_trading(
    table: &RawTable,
    rows: &mut Vec<(usize, Position)>,
    notes: &mut Vec<Warning>,
) {
    let today = jiff::Zoned::now().date().to_string();
    for name in [CLOSING_DATES, FLAGS, STATUSES, OPENING_DATES]
        .iter()
        .flat_map(|names| names.split(' '))
    {
        let Some(column) = table.column(&[name]) else {
            continue;
        };
        let header = &table.columns[column];
        let state_of = |&(row, _): &(usize, Position)| state(name, table.cell(row, column), &today);
        let count = |wanted: State| rows.iter().filter(|row| state_of(row) == wanted).count();
        let [closed, unopened] = [State::Closed, State::NotYetOpen].map(count);
        if name == "enddate" && closed == rows.len() && closed > 0 {
            let message = format!(
                "Every row's “{header}” has passed, so it is taken for the end of a period, and not of the store."
            );
            notes.push(Warning::new(WarningKind::Guessed, message));
            continue;
        }
        for (count, kind, why) in [
            (closed, WarningKind::NotStores, "closed"),
            (unopened, WarningKind::SkippedRows, "not yet open"),
        ] {
            if count > 0 {
                notes.push(Warning::new(
                    kind,
                    format!(
                        "Left out as {why}: {}, by the column “{header}”.",
                        counted(count, "place")
                    ),
                ));
            }
        }
        rows.retain(|row| state_of(row) == State::Trading);
    }
}
