//! The pieces that the graphics card draws, and what it draws them with.

use bytemuck::{Pod, Zeroable};

use crate::draw::Colour;
use crate::engine::network::RoadClass;
use crate::study::{Cover, Mark};

/// The number of a pen on the graphics card. Where roads overlap, the lower number is on top.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub struct Ink(pub u32);

impl Ink {
    pub const ISLAND: Self = Self(9);
    pub const SHORE: Self = Self(10);
    pub const CLOSED: Self = Self(11);
    pub const PLAIN_DOT: Self = Self(16);

    /// The road that a keep-away distance closes.
    pub const TOO_NEAR: Self = Self(21);
    /// The outline of the reach of the point under the pointer.
    pub const PROBE: Self = Self(22);
    /// Homes with few people, with the usual number, and with many.
    pub const HOMES: [Self; 3] = [Self(23), Self(24), Self(25)];
    /// Untagged places, for each of the palette's families of kinds.
    pub const KINDS: [Self; 6] = [Self(26), Self(27), Self(28), Self(29), Self(30), Self(31)];
    /// The size of the shader's table of pens.
    pub const COUNT: usize = 32;

    pub fn of_road(class: RoadClass) -> Self {
        Self(match class {
            RoadClass::Motorway => 0,
            RoadClass::Trunk => 1,
            RoadClass::Primary => 2,
            RoadClass::Secondary => 3,
            RoadClass::Tertiary => 4,
            RoadClass::Residential => 5,
            RoadClass::Service => 6,
            RoadClass::Path => 7,
            RoadClass::Unknown => 8,
        })
    }

    pub fn of_cover(cover: Cover) -> Self {
        Self(match cover {
            Cover::Beyond => 12,
            Cover::Park => 13,
            Cover::Water => 14,
            Cover::Building => 15,
        })
    }

    pub fn of_mark(mark: Mark) -> Self {
        Self(match mark {
            Mark::POSITIVE => 17,
            Mark::NEGATIVE => 18,
            Mark::Reference => 19,
        })
    }

    pub fn is_cover(self) -> bool {
        (Self::of_cover(Cover::Beyond)..Self::PLAIN_DOT).contains(&self)
    }
}

/// How one [`Ink`] is drawn at the present zoom.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f32,
    /// The heat, where there is one, replaces its colour.
    pub takes_heat: bool,
}

/// A straight piece of road with round ends, or with both ends the same, a dot.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Segment {
    /// From the ground's origin, so that an `f32` is precise enough at street zoom.
    pub ends: [[f32; 2]; 2],
    /// The two samples of the heat that it lies between, and how far between them each end is.
    pub slots: [u32; 2],
    pub shares: [f32; 2],
    pub ink: Ink,
}

#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Corner {
    pub at: [f32; 2],
    pub ink: Ink,
}
