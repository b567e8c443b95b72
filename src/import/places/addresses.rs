//! Matching a written address to those of the loaded map, with no service.
//!
//! An address is cut at its commas, and each part into words, with the usual abbreviations spelled
//! out and any unit or suite dropped. A number and the words next to it, on either side, are looked
//! up as a house and its street, and the longest street wins. A house that the map has in several
//! towns needs its town too, and one that the map puts in another town is no match. Nothing is guessed
//! by nearness of spelling or of number, since a wrong position would go unnoticed.

use crate::import::guess::is_among;
use rustc_hash::FxHashMap;

use crate::base::wording::folded;
use crate::engine::network::{Position, Space};
use crate::study::{Address, Data};

/// Doors with one address that are no farther apart than this, in metres, are one house.
const ONE_HOUSE: f64 = 300.0;
const MOST_WORDS: usize = 7;
const SHORT_FORMS: [(&str, &str); 29] = [
    ("st", "street"),
    ("saint", "street"),
    ("rd", "road"),
    ("ave", "avenue"),
    ("av", "avenue"),
    ("avenida", "avenue"),
    ("blvd", "boulevard"),
    ("bd", "boulevard"),
    ("dr", "drive"),
    ("ln", "lane"),
    ("ct", "court"),
    ("pl", "place"),
    ("sq", "square"),
    ("hwy", "highway"),
    ("pkwy", "parkway"),
    ("ter", "terrace"),
    ("cir", "circle"),
    ("cres", "crescent"),
    ("trl", "trail"),
    ("mt", "mount"),
    ("r", "rue"),
    ("n", "north"),
    ("s", "south"),
    ("e", "east"),
    ("w", "west"),
    ("ne", "northeast"),
    ("nw", "northwest"),
    ("se", "southeast"),
    ("sw", "southwest"),
];

/// "Saint" and "Street" share a short form, so they are one word here.
fn words(text: &str) -> Vec<String> {
    let spelled_out = |word: &str| match (
        SHORT_FORMS.iter().find(|(short, _)| *short == word),
        word.strip_suffix("str"),
    ) {
        (Some((_, long)), _) => (*long).to_owned(),
        // German joins the short form to the name, as in "Hauptstr."
        (None, Some(start)) => format!("{start}strasse"),
        (None, None) => word.to_owned(),
    };
    let plain = folded(&text.replace('½', " 1/2"))
        .replace('#', " unit ")
        .replace('ß', "ss")
        .replace('\'', "");
    // Numbers that are joined, as in "12-14" and "2/15", are one word, and none of their parts is the house.
    let pieces = plain.split(|c: char| !c.is_alphanumeric() && !"-/".contains(c));
    let pieces = pieces.flat_map(|piece| {
        if is_number(piece) {
            vec![piece]
        } else {
            piece.split(['-', '/']).collect()
        }
    });
    let mut words: Vec<String> = Vec::new();
    for word in pieces.filter(|word| !word.is_empty() && !["no", "nr"].contains(word)) {
        match words.last_mut() {
            Some(number) if is_number(number) && ["1/2", "bis", "ter"].contains(&word) => {
                *number += word
            }
            _ => words.push(spelled_out(&word.replace(
                '-',
                if word.ends_with(char::is_numeric) {
                    "-"
                } else {
                    ""
                },
            ))),
        }
    }
    words
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

/// After a street's name, one of these makes it another street.
const OTHER_STREETS: &str = "extension ext extended spur connector bypass loop cutoff branch alley way row mews close path walk rear frontage service";

/// One of these, with the number or letter after it, is a part of a house.
const PARTS_OF_A_HOUSE: &str = "suite ste unit apt apartment flat floor fl bldg building shop room rm space spc stock top box lot plot parcel";

fn without_units(mut words: Vec<String>) -> Vec<String> {
    let is_label = |word: &String| word.contains(char::is_numeric) || word.chars().count() == 1;
    while let Some(at) = words.windows(2).position(|pair| {
        is_among(&pair[0], PARTS_OF_A_HOUSE) && (is_label(&pair[1]) || pair[1] == "unit")
    }) {
        let end = if words[at + 1] == "unit" {
            at + 1
        } else {
            at + 2
        };
        words.drain(at..end);
    }
    words
}

/// Whether the rest of an address puts it in the door's town: `None` if either does not say.
fn is_in_town(rest: &[Vec<String>], known: &[String]) -> Option<bool> {
    // A state's two letters name no town.
    let names = |words: &[String]| -> Vec<String> {
        words
            .iter()
            .filter(|word| word.chars().count() > 2 && word.chars().all(char::is_alphabetic))
            .cloned()
            .collect()
    };
    let postcode = |words: &[String]| {
        words
            .iter()
            .find(|word| word.len() >= 4 && is_number(word))
            .map(|code| code.split('-').next().unwrap_or(code).to_owned())
    };
    let town = names(known);
    let written: Vec<Vec<String>> = rest
        .iter()
        .map(|part| names(part))
        .filter(|names| !names.is_empty())
        .collect();
    let by_name = (!town.is_empty() && !written.is_empty()).then(|| written.contains(&town));
    let by_postcode = postcode(&rest.concat())
        .zip(postcode(known))
        .map(|(written, known)| written == known);
    by_name.into_iter().chain(by_postcode).reduce(|a, b| a || b)
}

/// The ways to read a part of an address as a number and a street, each with the words that it leaves after them.
fn readings(words: &[String]) -> Vec<((String, String), &[String])> {
    let mut readings = Vec::new();
    let Some(start) = words.iter().position(|word| is_number(word)) else {
        return readings;
    };
    // A letter may go with the number, as in "12 a".
    let ends = |start: usize| {
        [start + 1, start + 2].into_iter().filter(move |&end| {
            end == start + 1
                || words
                    .get(end - 1)
                    .is_some_and(|word| word.len() == 1 && !is_number(word))
        })
    };
    // The street follows the number in English and French.
    for end in ends(start) {
        for last in (end + 1..=words.len()).take(MOST_WORDS) {
            readings.push((
                (words[start..end].concat(), words[end..last].concat()),
                &words[last..],
            ));
        }
    }
    // In German it comes first, and it is all that does: "Alte Hauptstrasse" is not "Hauptstrasse".
    if start > 0 {
        for start in (start..words.len()).filter(|&at| is_number(&words[at])) {
            // "12 a" is not 12.
            if let Some(end) = ends(start).next_back() {
                readings.push((
                    (words[start..end].concat(), words[..start].concat()),
                    &words[end..],
                ));
            }
        }
    }
    readings
}

/// A position, and the words of its town.
type Door = (Position, Vec<String>);

/// The doors of a map, by house number and street.
pub struct AddressBook {
    space: Space,
    doors: FxHashMap<(String, String), Vec<Door>>,
}

impl AddressBook {
    pub fn of(data: &Data) -> Self {
        let mut doors = FxHashMap::<_, Vec<_>>::default();
        for Address {
            number,
            street,
            town,
            position,
        } in data.addresses.iter()
        {
            // One building may list several house numbers.
            for number in number.split([';', ',']) {
                doors
                    .entry((words(number).concat(), words(street).concat()))
                    .or_default()
                    .push((*position, words(town)));
            }
        }
        Self {
            space: data.roads.space,
            doors,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.doors.is_empty()
    }

    /// `written` may go on with the town and the postcode.
    pub fn find(&self, written: &str) -> Option<Position> {
        let mut parts: Vec<Vec<String>> = Vec::new();
        for part in written
            .split(',')
            .map(|part| without_units(words(part)))
            .filter(|part| !part.is_empty())
        {
            // A comma may stand between a street and its number, on either side.
            let is_bare =
                |words: &[String]| matches!(words, [only] if is_number(only) && only.len() < 5);
            match &mut parts[..] {
                [first]
                    if is_bare(first)
                        || (is_bare(&part) && !first.iter().any(|word| is_number(word))) =>
                {
                    first.extend(part)
                }
                _ => parts.push(part),
            }
        }
        let found = parts.iter().enumerate().flat_map(|(index, part)| {
            readings(part)
                .into_iter()
                .filter_map(move |(key, after)| Some((index, self.doors.get(&key)?, key, after)))
        });
        let (index, doors, _, after) =
            found.max_by_key(|(_, _, (number, street), _)| (street.len(), number.len()))?;
        // "Mill Street NW" is another street than "Mill Street", though "North Ashby" may follow it.
        let goes_on = after.first().is_some_and(|next| {
            SHORT_FORMS.iter().any(|(_, long)| long == next) || is_among(next, OTHER_STREETS)
        });
        let rest = [&[after.to_vec()], &parts[index + 1..]].concat();
        let everything = [&parts[..index], &rest[..]].concat();
        let is_this_street =
            |(_, town): &&Door| !goes_on || town.is_empty() || after.first() == town.first();
        let judged = doors.iter().filter(is_this_street).map(|(position, town)| {
            (
                *position,
                if is_in_town(&everything, town) == Some(true) {
                    Some(true)
                } else {
                    is_in_town(&rest, town)
                },
            )
        });
        let possible: Vec<_> = judged
            .filter(|&(_, is_in)| is_in.unwrap_or(!goes_on))
            .collect();
        self.one_house(&possible)
    }

    /// The door that is known to be in the town, or else any, unless another far off is as likely.
    fn one_house(&self, doors: &[(Position, Option<bool>)]) -> Option<Position> {
        let best = doors.iter().map(|door| door.1).max()?;
        let mut likeliest = doors
            .iter()
            .filter(|door| door.1 == best)
            .map(|door| door.0);
        let first = likeliest.next()?;
        likeliest
            .all(|other| self.space.ground(first, other) <= ONE_HOUSE)
            .then_some(first)
    }
}
