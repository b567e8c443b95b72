//! Rows of labelled bars: a site's reasons by group, and the parts of its score.

use crate::answer::{Answer, Bar, GroupReason, Location, Merit, Reasons};
use crate::base::wording::signed;
use crate::draw::{Align, Colour, Palette, Point, Rect, Shape, Text};
use crate::engine::lookalike::Factor;
use crate::study::Mark;
use crate::words;

/// The height of one row.
pub const BAR_ROW: f32 = 30.0;

/// A name, a note and a value on one line, with a bar under them.
pub struct BarRow {
    name: String,
    note: String,
    value: String,
    size: f64,
    colour: Colour,
}

impl BarRow {
    /// A place's part in a score.
    pub fn of_part(palette: &Palette, bar: &Bar) -> Self {
        Self {
            name: bar.name.clone(),
            note: bar.note.clone(),
            value: signed(bar.part),
            size: bar.part.0,
            colour: bar
                .role
                .map_or(palette.dot, |role| palette.mark(Mark::Role(role))),
        }
    }

    /// What a group gains a site, or loses it.
    pub fn of_group(palette: &Palette, answer: &Answer, group: &GroupReason) -> Self {
        Self {
            name: group.name.clone(),
            note: words::group_note(answer, group),
            value: words::share_of_lead(group.share),
            size: group.share,
            colour: if group.share < 0.0 {
                palette.caution
            } else {
                palette.mark(Mark::POSITIVE)
            },
        }
    }

    /// The bars of "Why here", the weightiest first.
    pub fn of_site(
        palette: &Palette,
        answer: &Answer,
        reasons: &Reasons,
        versus: Option<&Reasons>,
    ) -> Vec<Self> {
        match reasons.location.merit {
            Merit::Nearness => {
                let groups = answer.by_group(reasons, versus);
                groups
                    .iter()
                    .filter(|group| group.bears())
                    .map(|group| Self::of_group(palette, answer, group))
                    .collect()
            }
            Merit::Customers(_) => Self::of_customers(palette, answer, reasons, versus),
            Merit::Likeness(_) => Self::of_factors(
                palette,
                answer,
                &reasons.location,
                versus.map(|other| &other.location),
            ),
        }
    }

    /// What shops, the own stores, people and the road each do for a site, against another or an average road.
    fn of_factors(
        palette: &Palette,
        answer: &Answer,
        site: &Location,
        versus: Option<&Location>,
    ) -> Vec<Self> {
        let parts = |site: &Location| {
            site.resemblance
                .as_ref()
                .map(|resemblance| resemblance.parts)
                .unwrap_or_default()
        };
        let [own, other] = [parts(site), versus.map(parts).unwrap_or_default()];
        let leads: [f64; 4] = std::array::from_fn(|index| own[index] - other[index]);
        let whole = leads
            .iter()
            .map(|lead| lead.abs())
            .sum::<f64>()
            .max(f64::MIN_POSITIVE);
        let row = |(factor, lead): (Factor, f64)| Self {
            name: words::factor_name(factor).to_owned(),
            note: words::factor_note(answer, site, factor)
                .unwrap_or_else(|| "none known".to_owned()),
            value: words::share_of_lead(lead / whole),
            size: lead / whole,
            colour: if lead < 0.0 {
                palette.caution
            } else {
                palette.mark(Mark::POSITIVE)
            },
        };
        Factor::ALL.into_iter().zip(leads).map(row).collect()
    }

    /// A site's customers by where they went before, each beside those of the site that it is compared with.
    fn of_customers(
        palette: &Palette,
        answer: &Answer,
        reasons: &Reasons,
        versus: Option<&Reasons>,
    ) -> Vec<Self> {
        let sources = |site: &Reasons| {
            site.location
                .figures
                .as_ref()
                .map(|figures| words::sources(answer, &figures.capture))
                .unwrap_or_default()
        };
        let others = versus.map(sources).unwrap_or_default();
        let rows = sources(reasons)
            .into_iter()
            .enumerate()
            .map(|(index, source)| Self {
                name: source.name.to_owned(),
                note: others
                    .get(index)
                    .map(|other| format!("against {}", other.people))
                    .unwrap_or_default(),
                value: source.people.to_string(),
                size: if source.is_gain {
                    source.people.0
                } else {
                    -source.people.0
                },
                colour: if source.is_gain {
                    palette.mark(Mark::POSITIVE)
                } else {
                    palette.caution
                },
            });
        // An empty row stays if the other site has a figure to set against it.
        rows.filter(|row| row.size != 0.0 || !row.note.is_empty())
            .collect()
    }

    /// As a screen reader says it.
    pub fn spoken(&self) -> String {
        format!("{}: {}", self.name, self.value)
    }

    /// `span` is the least and the greatest size that the width stands for.
    pub fn shapes(
        &self,
        palette: &Palette,
        [left, top]: Point,
        width: f32,
        [least, most]: [f64; 2],
    ) -> [Shape; 5] {
        let x = |size: f64| {
            left + width * ((size - least) / (most - least).max(f64::MIN_POSITIVE)) as f32
        };
        let y = top + 8.0;
        let value =
            Text::new(&self.value, [left + width, y], 11.5, palette.ink).aligned(Align::Right);
        let room = width - value.width() - 14.0;
        let note = Text::new(&self.note, [0.0, y], 11.0, palette.muted);
        let name = Text::new(&self.name, [left, y], 12.0, palette.ink)
            // A long note may not squeeze the name below 45% of the room.
            .within((room - note.width()).max(room * 0.45));
        let note = Text {
            at: [left + name.width() + 6.0, y],
            ..note
        }
        // The half point keeps rounding from cutting a note that just fits.
        .within(room - name.width() + 0.5);
        let from = x(self.size.min(0.0));
        let to = x(self.size.max(0.0));
        [
            Shape::filled(Rect::at([left, y + 10.0], [width, 4.0]), 2.0, palette.well),
            Shape::filled(
                // At least a point wide, so that a tiny part still shows.
                Rect::at([from, y + 10.0], [(to - from).max(1.0), 4.0]),
                2.0,
                self.colour,
            ),
            note.into(),
            name.into(),
            value.into(),
        ]
    }
}

/// The least and the greatest size, with 0 between them.
pub fn span(rows: &[BarRow]) -> [f64; 2] {
    rows.iter().fold([0.0; 2], |[least, most], row| {
        [row.size.min(least), row.size.max(most)]
    })
}

/// The rows one under another, on one scale.
pub fn stacked(palette: &Palette, [left, top]: Point, width: f32, rows: &[BarRow]) -> Vec<Shape> {
    let span = span(rows);
    rows.iter()
        .zip(0_u16..)
        .flat_map(|(row, index)| {
            row.shapes(
                palette,
                [left, top + f32::from(index) * BAR_ROW],
                width,
                span,
            )
        })
        .collect()
}
