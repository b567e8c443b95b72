//! The broad kinds that places are shown and searched by.

use super::places::PlaceInfo;

/// OpenStreetMap calls these amenities too, but nobody opens a store for them.
const FIXTURES: &[&str] = &[
    "bench",
    "waste_basket",
    "waste_disposal",
    "vending_machine",
    "bicycle_parking",
    "motorcycle_parking",
    "parking",
    "parking_space",
    "parking_entrance",
    "post_box",
    "letter_box",
    "recycling",
    "hunting_stand",
    "drinking_water",
    "water_point",
    "watering_place",
    "fountain",
    "shelter",
    "toilets",
    "telephone",
    "clock",
    "grit_bin",
    "bbq",
    "lounger",
    "shower",
    "ticket_validator",
    "loading_dock",
    "bicycle_repair_station",
    "compressed_air",
    "trolley_bay",
    "table",
    "chair",
];

/// What sort of place it is, to someone passing by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::VariantArray)]
pub enum PlaceKind {
    Food,
    Cafe,
    Drink,
    Groceries,
    Money,
    Health,
    Lodging,
    Learning,
    Sight,
    Landmark,
    Park,
    Office,
    Show,
    Sport,
    Car,
    Transit,
    Grooming,
    /// Any other that sells something.
    Shop,
}

impl PlaceKind {
    /// The categories that are of this kind.
    fn categories(self) -> &'static [&'static str] {
        match self {
            Self::Food => &["restaurant", "fast_food", "food_court", "food", "ice_cream"],
            Self::Cafe => &["cafe", "bakery", "coffee", "confectionery"],
            Self::Drink => &["bar", "pub", "biergarten", "nightclub"],
            Self::Groceries => &[
                "supermarket",
                "convenience",
                "greengrocer",
                "grocery",
                "marketplace",
                "deli",
                "kiosk",
            ],
            Self::Money => &["bank", "atm", "bureau_de_change"],
            Self::Health => &[
                "pharmacy", "chemist", "doctors", "dentist", "clinic", "hospital", "optician",
            ],
            Self::Lodging => &[
                "hotel",
                "hostel",
                "motel",
                "guest_house",
                "apartment",
                "camp_site",
                "resort",
            ],
            Self::Learning => &["school", "university", "college", "kindergarten", "library"],
            Self::Sight => &[
                "attraction",
                "place_of_worship",
                "museum",
                "gallery",
                "viewpoint",
                "art_gallery",
                "amusement_park",
                "zoo",
                "aquarium",
                "theme_park",
            ],
            Self::Landmark => &[
                "artwork",
                "monument",
                "memorial",
                "castle",
                "fort",
                "ruins",
                "archaeological_site",
                "lighthouse",
                "historic",
                "historic_site",
            ],
            Self::Park => &[
                "park",
                "playground",
                "garden",
                "dog_park",
                "nature_reserve",
                "beach_resort",
                "marina",
                "picnic_site",
            ],
            Self::Office => &["office", "coworking_space", "townhall"],
            Self::Show => &[
                "cinema",
                "theatre",
                "arts_centre",
                "events_venue",
                "casino",
                "bowling_alley",
                "amusement_arcade",
                "escape_game",
                "movie_theater",
            ],
            Self::Sport => &[
                "fitness_centre",
                "sports_centre",
                "gym",
                "swimming_pool",
                "stadium",
                "sports_hall",
                "water_park",
                "ice_rink",
                "golf_course",
                "miniature_golf",
                "sauna",
                "dance",
            ],
            Self::Car => &["fuel", "charging_station"],
            Self::Transit => &[
                "station",
                "bus_station",
                "bus_stop",
                "tram_stop",
                "ferry_terminal",
                "halt",
                "train_station",
                "aerodrome",
                "airport",
            ],
            Self::Grooming => &["hairdresser", "beauty", "massage", "tattoo"],
            Self::Shop => &["shop", "mall", "department_store"],
        }
    }

    /// What someone might type to find them.
    fn everyday_words(self) -> &'static str {
        match self {
            Self::Food => "food eat eating dinner lunch restaurants takeaway",
            Self::Cafe => "coffee cafes cake",
            Self::Drink => "beer drinks bars pubs nightlife",
            Self::Groceries => "groceries grocery grocer supermarkets",
            Self::Money => "cash money banks",
            Self::Health => "health healthcare doctor drugstore medicine",
            Self::Lodging => "hotels lodging accommodation",
            Self::Learning => "schools education campus students",
            Self::Sight => "attractions attraction sights sightseeing tourists",
            Self::Landmark => "landmarks landmark monuments statues",
            Self::Park => "park parks green outdoors leisure",
            Self::Office => "office offices work workplaces",
            Self::Show => "movies theater entertainment shows",
            Self::Sport => "gym gyms fitness sport",
            Self::Car => "gas petrol",
            Self::Transit => "transit transport train metro subway bus stations",
            Self::Grooming => "barber haircut salon",
            Self::Shop => "shops shopping stores retail",
        }
    }

    /// Whether someone who looks for this kind means the other too.
    pub fn includes(self, other: Self) -> bool {
        self == other
            || matches!(
                (self, other),
                (Self::Shop, Self::Groceries)
                    | (Self::Sight, Self::Show)
                    | (Self::Landmark, Self::Sight)
            )
    }

    /// Whether its everyday words also find the places that have them in their names. "Park" would find
    /// car parks and the Park Hotel, and "office" the post office.
    pub fn is_found_by_name_too(self) -> bool {
        !matches!(self, Self::Park | Self::Office)
    }

    /// Whether people go there for an outing.
    pub fn is_an_attraction(self) -> bool {
        matches!(self, Self::Sight | Self::Landmark | Self::Park | Self::Show)
    }

    /// What one of several categories of this kind is called.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Food => "restaurant",
            Self::Cafe => "café",
            Self::Drink => "bar",
            Self::Groceries => "food shop",
            Self::Money => "bank",
            Self::Health => "health service",
            Self::Lodging => "hotel",
            Self::Learning => "school",
            Self::Sight => "attraction",
            Self::Landmark => "landmark",
            Self::Park => "park",
            Self::Office => "office",
            Self::Show => "venue",
            Self::Sport => "sports venue",
            Self::Car => "filling station",
            Self::Transit => "station",
            Self::Grooming => "salon",
            Self::Shop => "shop",
        }
    }

    pub fn of_category(category: &str) -> Option<Self> {
        let mut kinds = <Self as strum::VariantArray>::VARIANTS.iter().copied();
        kinds.find(|kind| {
            kind.categories()
                .iter()
                .any(|own| own.eq_ignore_ascii_case(category))
        })
    }

    /// The kind that an everyday word in lower case stands for.
    pub fn called(word: &str) -> Option<Self> {
        <Self as strum::VariantArray>::VARIANTS
            .iter()
            .copied()
            .find(|kind| kind.everyday_words().split(' ').any(|own| own == word))
    }
}

impl PlaceInfo {
    /// A list of chains has their names as its categories, and may have their kinds in a column.
    pub fn kind(&self) -> Option<PlaceKind> {
        PlaceKind::of_category(&self.category)
            .or_else(|| PlaceKind::of_category(self.field("kind")?))
            .or_else(|| self.field("shop").map(|_| PlaceKind::Shop))
            .or_else(|| self.field("healthcare").map(|_| PlaceKind::Health))
    }

    /// What a place of its category is called in a sentence, such as "museum". A chain's name is no such word.
    pub fn common_noun(&self) -> Option<String> {
        let category = self.category.as_str();
        if category.is_empty()
            || !category
                .bytes()
                .all(|byte| byte.is_ascii_lowercase() || byte == b'_')
        {
            return None;
        }
        let words = category.replace('_', " ");
        Some(match (category, self.kind()) {
            ("fast_food", _) => "fast-food restaurant".to_owned(),
            ("cafe", _) => "café".to_owned(),
            ("atm", _) => "ATM".to_owned(),
            ("added" | "other", _) => return None,
            ("shop" | "mall" | "department_store", _) => words,
            ("ice_cream" | "convenience", _) | (_, Some(PlaceKind::Shop)) => {
                format!("{words} shop")
            }
            ("fuel" | "beauty" | "doctors" | "historic", Some(kind)) => kind.noun().to_owned(),
            _ => words,
        })
    }

    /// Whether it is a bench, a bin, a car park or the like.
    pub fn is_fixture(&self) -> bool {
        FIXTURES.contains(&self.category.as_str())
    }
}
