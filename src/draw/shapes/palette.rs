//! Every colour of the map and of the window, light and dark.

use crate::study::{Cover, Mark, PlaceKind, Role};

/// sRGB with straight alpha.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub [u8; 4]);

const fn rgb(hex: u32) -> Colour {
    Colour([(hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 255])
}

impl Colour {
    pub const CLEAR: Self = Self([0; 4]);

    pub fn faded(self, opacity: f32) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f32::from(alpha) * opacity) as u8])
    }

    pub fn towards(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            (f32::from(self.0[channel]) * (1.0 - share) + f32::from(other.0[channel]) * share)
                .round() as u8
        }))
    }
}

#[derive(Debug, PartialEq)]
pub struct Palette {
    pub is_dark: bool,
    pub panel: Colour,
    /// Fields, and controls at rest.
    pub well: Colour,
    pub hairline: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub accent: Colour,
    /// Text and glyphs on the accent or on a marker.
    pub on_accent: Colour,
    pub caution: Colour,
    pub land: Colour,
    beyond: Colour,
    park: Colour,
    water: Colour,
    building: Colour,
    pub road: Colour,
    pub island: Colour,
    pub dot: Colour,
    positive: Colour,
    negative: Colour,
    reference: Colour,
    /// From better to worse. Lightness changes steadily along it, so it reads without colour vision.
    /// In both themes magenta is best and blue-grey worst, and it has none of the tiles' orange and yellow.
    pub ramp: [Colour; 7],
    /// For the roads of a plan's stores, after Okabe and Ito, and last for those of the stores that exist.
    /// None is blue, which is the pins'.
    pub territories: [Colour; 7],
    /// For the families of [`Palette::family`].
    pub kinds: [Colour; 6],
    /// The layer of homes. It is warm, as no park or water is.
    pub homes: Colour,
}

impl Palette {
    pub const LIGHT: Self = Self {
        is_dark: false,
        panel: rgb(0xFFFFFF),
        well: rgb(0xF1F3F7),
        hairline: rgb(0xDFE3EA),
        ink: rgb(0x171C26),
        muted: rgb(0x626B7C),
        accent: rgb(0x2563EB),
        on_accent: rgb(0xFFFFFF),
        caution: rgb(0xB45309),
        land: rgb(0xF8F8F6),
        beyond: rgb(0xECEDEC),
        park: rgb(0xE2EDDC),
        water: rgb(0xD3E3EE),
        building: rgb(0xEBEAE7),
        road: rgb(0xB4BAC4),
        island: rgb(0xCDD1D8),
        dot: rgb(0x9BA4B3),
        positive: rgb(0x0B9484),
        negative: rgb(0x2B3240),
        reference: rgb(0xE9A400),
        ramp: [
            rgb(0x6B0050),
            rgb(0xA3067A),
            rgb(0xC2409B),
            rgb(0xB070C4),
            rgb(0x9C93D6),
            rgb(0x9DB4E0),
            rgb(0xB3D0E4),
        ],
        territories: [
            rgb(0xD55E00),
            rgb(0x009E73),
            rgb(0xC2579B),
            rgb(0xB89B00),
            rgb(0x7B2D8E),
            rgb(0x7A4A21),
            rgb(0x7D8798),
        ],
        kinds: [
            rgb(0xD9680F),
            rgb(0x3D7CC9),
            rgb(0x8A56C9),
            rgb(0x3C9440),
            rgb(0xD0424E),
            rgb(0x6B7585),
        ],
        homes: rgb(0xF6DDB8),
    };

    pub const DARK: Self = Self {
        is_dark: true,
        panel: rgb(0x161A22),
        well: rgb(0x222834),
        hairline: rgb(0x2C3340),
        ink: rgb(0xE9ECF2),
        muted: rgb(0x98A2B5),
        accent: rgb(0x6B9DFF),
        on_accent: rgb(0x0E1117),
        caution: rgb(0xF5B44C),
        land: rgb(0x10131A),
        beyond: rgb(0x1A1D24),
        park: rgb(0x131E1B),
        water: rgb(0x122233),
        building: rgb(0x191D26),
        road: rgb(0x4C5567),
        island: rgb(0x323946),
        dot: rgb(0x5E687B),
        positive: rgb(0x2DD4BF),
        negative: rgb(0xD5DAE4),
        reference: rgb(0xFFC83D),
        ramp: [
            rgb(0xFFA6E4),
            rgb(0xF772D0),
            rgb(0xD55CC4),
            rgb(0xA65AC0),
            rgb(0x7659B2),
            rgb(0x4E5698),
            rgb(0x344C70),
        ],
        territories: [
            rgb(0xFF8A4C),
            rgb(0x2FD0A0),
            rgb(0xF08CC8),
            rgb(0xF0E442),
            rgb(0xC06BE0),
            rgb(0xC9A27E),
            rgb(0x707B90),
        ],
        kinds: [
            rgb(0xF59E52),
            rgb(0x7DB2F0),
            rgb(0xBB96F0),
            rgb(0x74C878),
            rgb(0xF5858E),
            rgb(0x98A2B5),
        ],
        homes: rgb(0x43331D),
    };

    pub fn of(is_dark: bool) -> &'static Self {
        if is_dark { &Self::DARK } else { &Self::LIGHT }
    }

    /// Which of the [`Self::kinds`] a kind has. Eighteen colours could not be told apart, so like kinds share one.
    pub fn family(kind: PlaceKind) -> usize {
        use PlaceKind as Kind;
        match kind {
            Kind::Food | Kind::Cafe | Kind::Drink => 0,
            Kind::Shop | Kind::Groceries | Kind::Grooming => 1,
            Kind::Sight | Kind::Landmark | Kind::Show | Kind::Lodging => 2,
            Kind::Park | Kind::Sport => 3,
            Kind::Health => 4,
            Kind::Money | Kind::Learning | Kind::Office | Kind::Car | Kind::Transit => 5,
        }
    }

    pub fn kind(&self, kind: PlaceKind) -> Colour {
        self.kinds[Self::family(kind)]
    }

    /// The band under the road that a keep-away distance closes.
    pub fn too_near(&self) -> Colour {
        self.land.towards(self.negative, 0.1)
    }

    pub fn cover(&self, cover: Cover) -> Colour {
        match cover {
            Cover::Beyond => self.beyond,
            Cover::Park => self.park,
            Cover::Water => self.water,
            Cover::Building => self.building,
        }
    }

    pub fn mark(&self, mark: Mark) -> Colour {
        match mark {
            Mark::Role(Role::Positive) => self.positive,
            Mark::Role(Role::Negative) => self.negative,
            Mark::Reference => self.reference,
        }
    }

    /// The ramp at 0 for the best road and 1 for the worst.
    pub fn heat(&self, position: f32) -> Colour {
        let along = position.clamp(0.0, 1.0) * (self.ramp.len() - 1) as f32;
        let before = (along as usize).min(self.ramp.len() - 2);
        self.ramp[before].towards(self.ramp[before + 1], along - before as f32)
    }
}
