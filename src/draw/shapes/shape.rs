//! The few things that a painter must be able to draw.

use super::text;
use crate::draw::Colour;

/// In points, with y down.
pub type Point = [f32; 2];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn at([x, y]: Point, [width, height]: Point) -> Self {
        Self {
            min: [x, y],
            max: [x + width, y + height],
        }
    }

    pub fn around([x, y]: Point, [width, height]: Point) -> Self {
        Self::at([x - width / 2.0, y - height / 2.0], [width, height])
    }

    pub fn size(self) -> Point {
        [self.max[0] - self.min[0], self.max[1] - self.min[1]]
    }

    pub fn centre(self) -> Point {
        [
            (self.min[0] + self.max[0]) / 2.0,
            (self.min[1] + self.max[1]) / 2.0,
        ]
    }

    pub fn grown(self, margin: f32) -> Self {
        Self {
            min: self.min.map(|value| value - margin),
            max: self.max.map(|value| value + margin),
        }
    }

    pub fn contains(self, point: Point) -> bool {
        (0..2).all(|axis| self.min[axis] <= point[axis] && point[axis] <= self.max[axis])
    }

    pub fn overlaps(self, other: Self) -> bool {
        (0..2).all(|axis| self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis])
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke(pub f32, pub Colour);

impl Stroke {
    pub const NONE: Self = Self(0.0, Colour::CLEAR);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// One line of text, centred vertically on `at`.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    pub text: String,
    pub at: Point,
    pub size: f32,
    pub colour: Colour,
    pub bold: bool,
    pub align: Align,
    pub halo: Option<Colour>,
    /// Clockwise about `at`, in radians.
    pub angle: f32,
}

impl Text {
    pub fn new(text: impl AsRef<str>, at: Point, size: f32, colour: Colour) -> Self {
        let text = crate::base::wording::shortened(text.as_ref(), 300);
        Self {
            text,
            at,
            size,
            colour,
            bold: false,
            align: Align::Left,
            halo: None,
            angle: 0.0,
        }
    }

    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub fn aligned(self, align: Align) -> Self {
        Self { align, ..self }
    }

    pub fn haloed(self, halo: Colour) -> Self {
        Self {
            halo: Some(halo),
            ..self
        }
    }

    pub fn width(&self) -> f32 {
        text::width(&self.text, self.size, self.bold)
    }

    /// Cut short with an ellipsis, if it is wider than `width`.
    pub fn within(self, width: f32) -> Self {
        Self {
            text: text::fitted(&self.text, self.size, self.bold, width),
            ..self
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Shape {
    Circle {
        centre: Point,
        radius: f32,
        fill: Colour,
        stroke: Stroke,
    },
    Box {
        rect: Rect,
        radius: f32,
        fill: Colour,
        stroke: Stroke,
    },
    Convex {
        points: Vec<Point>,
        fill: Colour,
        stroke: Stroke,
    },
    /// An outer ring and its holes.
    Area {
        rings: Vec<Vec<Point>>,
        fill: Colour,
        stroke: Stroke,
    },
    Line {
        points: Vec<Point>,
        stroke: Stroke,
    },
    Text(Text),
}

impl Shape {
    pub fn line(from: Point, to: Point, stroke: Stroke) -> Self {
        Self::Line {
            points: vec![from, to],
            stroke,
        }
    }

    pub fn filled(rect: Rect, radius: f32, fill: Colour) -> Self {
        Self::Box {
            rect,
            radius,
            fill,
            stroke: Stroke::NONE,
        }
    }
}

impl From<Text> for Shape {
    fn from(text: Text) -> Self {
        Self::Text(text)
    }
}
