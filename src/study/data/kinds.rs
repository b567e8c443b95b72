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
            Self::Lodging => &["hotel", "hostel", "motel", "guest_house", "apartment"],
            Self::Learning => &["school", "university", "college", "kindergarten", "library"],
            Self::Sight => &[
                "attraction",
                "place_of_worship",
                "museum",
                "gallery",
                "viewpoint",
                "artwork",
                "monument",
                "memorial",
                "zoo",
                "aquarium",
                "theme_park",
            ],
            Self::Show => &["cinema", "theatre", "arts_centre", "events_venue", "casino"],
            Self::Sport => &[
                "fitness_centre",
                "sports_centre",
                "gym",
                "swimming_pool",
                "stadium",
            ],
            Self::Car => &["fuel", "charging_station"],
            Self::Transit => &[
                "station",
                "bus_station",
                "bus_stop",
                "tram_stop",
                "ferry_terminal",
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
            Self::Health => "health doctor drugstore medicine",
            Self::Lodging => "hotels lodging accommodation",
            Self::Learning => "schools education campus students",
            Self::Sight => "attractions sights sightseeing tourists landmarks",
            Self::Show => "movies theater entertainment shows",
            Self::Sport => "gym gyms fitness sport",
            Self::Car => "gas petrol",
            Self::Transit => "transit transport train metro subway bus",
            Self::Grooming => "barber haircut salon",
            Self::Shop => "shops shopping stores retail",
        }
    }

    /// Whether someone who looks for this kind means the other too.
    pub fn includes(self, other: Self) -> bool {
        self == other
            || matches!(
                (self, other),
                (Self::Shop, Self::Groceries) | (Self::Sight, Self::Show)
            )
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
        let of = |category: &str| {
            let mut kinds = <PlaceKind as strum::VariantArray>::VARIANTS.iter().copied();
            kinds.find(|kind| {
                kind.categories()
                    .iter()
                    .any(|own| own.eq_ignore_ascii_case(category))
            })
        };
        of(&self.category)
            .or_else(|| of(self.field("kind")?))
            .or_else(|| self.field("shop").map(|_| PlaceKind::Shop))
    }

    /// Whether it is a bench, a bin, a car park or the like.
    pub fn is_fixture(&self) -> bool {
        FIXTURES.contains(&self.category.as_str())
    }
}
