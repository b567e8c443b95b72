//! What some tagged places are called in a sentence: "museums", "attractions" or "KFC".

use crate::answer::{Answer, TaggedPlace};
use crate::base::wording::{grouped, humanised};
use crate::study::{PlaceInfo, PlaceKind, Role};
use crate::words::figures::without_article;

/// The narrowest word that is true of all of them.
pub struct Noun {
    pub one: String,
    pub many: String,
    /// It is the name of a single place.
    pub is_name: bool,
}

impl Noun {
    pub fn of_role(answer: &Answer, role: Role) -> Self {
        let places: Vec<&TaggedPlace> = answer
            .places
            .tagged
            .iter()
            .filter(|place| place.role == role)
            .collect();
        Self::of(answer, &places)
    }

    pub fn of(answer: &Answer, places: &[&TaggedPlace]) -> Self {
        let infos: Vec<&PlaceInfo> = places
            .iter()
            .filter_map(|place| Some(&*answer.study.data.places.get(place.key)?.info))
            .collect();
        let (Some(first), Some(info)) = (places.first(), infos.first()) else {
            return Self::common("place");
        };
        if places.len() == 1 {
            return Self::proper(&info.short_label(), true);
        }
        // "Far from restaurants" would be untrue of a site with an untagged one next door.
        let is_passed_over = |(key, place): (_, &crate::study::Place)| {
            place.info.category == info.category && answer.places.tagged.find(key).is_none()
        };
        if first.role == Role::Negative
            && info.is_shop()
            && info.common_noun().is_some()
            && answer.study.data.places.iter().any(is_passed_over)
        {
            return Self::common("rival");
        }
        if places.iter().all(|place| place.group == first.group) {
            let group = &answer.places.group_names[first.group as usize];
            return match info.common_noun() {
                Some(noun) if *group == humanised(&info.category) => Self::common(&noun),
                _ => Self::proper(without_article(group), false),
            };
        }
        let kinds: Vec<Option<PlaceKind>> = infos.iter().map(|info| info.kind()).collect();
        match kinds[0] {
            _ if kinds
                .iter()
                .all(|kind| kind.is_some_and(PlaceKind::is_an_attraction)) =>
            {
                Self::common("attraction")
            }
            Some(kind) if kinds.iter().all(|&other| other == Some(kind)) => {
                Self::common(kind.noun())
            }
            _ if first.role == Role::Positive => Self::common("chosen place"),
            _ => Self::common("rival"),
        }
    }

    fn proper(name: &str, is_name: bool) -> Self {
        Self {
            one: name.to_owned(),
            many: name.to_owned(),
            is_name,
        }
    }

    fn common(noun: &str) -> Self {
        Self {
            one: noun.to_owned(),
            many: plural(noun),
            is_name: false,
        }
    }

    pub fn for_count(&self, count: usize) -> &str {
        if count == 1 { &self.one } else { &self.many }
    }

    /// "7 attractions", or one place's name.
    pub fn counted(&self, count: usize) -> String {
        if self.is_name {
            self.one.clone()
        } else {
            format!("{} {}", grouped(count), self.for_count(count))
        }
    }

    /// "the nearest museum", or one place's name.
    pub fn nearest(&self) -> String {
        if self.is_name {
            self.one.clone()
        } else {
            format!("the nearest {}", self.one)
        }
    }
}

fn plural(noun: &str) -> String {
    if let Some((head, rest)) = noun.split_once(" of ") {
        return format!("{} of {rest}", plural(head));
    }
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if noun.ends_with("ch") || noun.ends_with("sh") || noun.ends_with('x') => {
            format!("{noun}es")
        }
        _ if noun.ends_with('s') => noun.to_owned(),
        _ => format!("{noun}s"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn plurals_follow_english() {
        let nouns = [
            "library",
            "place of worship",
            "bench",
            "bowling alley",
            "ruins",
        ];
        assert_eq!(
            nouns.map(super::plural),
            [
                "libraries",
                "places of worship",
                "benches",
                "bowling alleys",
                "ruins"
            ]
        );
    }
}
