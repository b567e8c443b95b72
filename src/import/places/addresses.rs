//! Matching a written address to those of the loaded map, with no service.
//!
//! An address is taken apart into words, with the usual abbreviations spelled out. A number and
//! the words next to it, on either side, are looked up as a house and its street, and the longest
//! street wins. A house that the map has in several towns needs its town too, and one that the map
//! puts in another town is no match. Nothing is guessed
//! by nearness of spelling or of number, since a wrong position would go unnoticed.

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
    let plain = folded(text).replace('ß', "ss").replace('\'', "");
    plain
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty() && !["no", "nr"].contains(word))
        .map(spelled_out)
        .collect()
}

/// After a street, these begin a part of a house and name no town.
const PARTS_OF_A_HOUSE: [&str; 9] = [
    "suite", "ste", "unit", "apt", "floor", "bldg", "building", "shop", "stock",
];

/// Whether both name a town, or both a postcode, and yet they share no word.
fn contradicts(written: &[String], known: &[String]) -> bool {
    let is_name = |word: &String| {
        word.chars().count() > 2
            && word.chars().all(char::is_alphabetic)
            && !PARTS_OF_A_HOUSE.contains(&word.as_str())
    };
    let is_postcode = |word: &String| word.len() >= 4 && word.chars().all(|c| c.is_ascii_digit());
    let both = |is_such: &dyn Fn(&String) -> bool| {
        written.iter().any(is_such) && known.iter().any(is_such)
    };
    (both(&is_name) || both(&is_postcode)) && !known.iter().any(|word| written.contains(word))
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
        let words = words(written);
        let mut best: Option<((usize, usize), &Vec<_>, usize)> = None;
        for start in
            (0..words.len()).filter(|&at| words[at].starts_with(|c: char| c.is_ascii_digit()))
        {
            // A number may go on, as in "12 a" or "12-14".
            for end in (start + 1..=words.len()).take(2) {
                // The street follows the number in English and French, and precedes it in German.
                let after = (end + 1..=words.len())
                    .take(MOST_WORDS)
                    .map(|last| end..last);
                let before = (0..start).rev().take(MOST_WORDS).map(|first| first..start);
                for street in after.chain(before) {
                    let rest = end.max(street.end);
                    let key = (words[start..end].concat(), words[street].concat());
                    let merit = (key.1.len(), key.0.len());
                    if let Some(doors) = self.doors.get(&key)
                        && best.is_none_or(|(most, ..)| merit > most)
                    {
                        best = Some((merit, doors, rest));
                    }
                }
            }
        }
        let (_, doors, rest) = best?;
        let possible = doors.iter().filter(|(_, town)| {
            town.iter().any(|word| words.contains(word)) || !contradicts(&words[rest..], town)
        });
        self.one_house(&possible.collect::<Vec<_>>(), &words)
    }

    /// The door whose town agrees best, unless another far off agrees as well.
    fn one_house(&self, doors: &[&Door], words: &[String]) -> Option<Position> {
        let agreement = |town: &[String]| town.iter().filter(|word| words.contains(word)).count();
        let most = doors.iter().map(|(_, town)| agreement(town)).max()?;
        let mut likeliest = doors
            .iter()
            .filter(|(_, town)| agreement(town) == most)
            .map(|&&(position, _)| position);
        let first = likeliest.next()?;
        likeliest
            .all(|other| self.space.ground(first, other) <= ONE_HOUSE)
            .then_some(first)
    }
}
