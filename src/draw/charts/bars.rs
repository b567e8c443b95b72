//! Rows of labelled bars: a site's reasons by group, and the parts of its score.

use crate::answer::{Answer, Bar, GroupReason, Location, Merit, Reasons};
use crate::base::wording::signed;
use crate::draw::{Align, Colour, Palette, Point, Rect, Shape, Stroke, Text};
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

    /// What a group does for a site.
    pub fn of_group(palette: &Palette, group: &GroupReason, label: words::GroupLabel) -> Self {
        Self::of_share(palette, label.name, label.note, group.share)
    }

    fn of_share(palette: &Palette, name: String, note: String, share: f64) -> Self {
        let colour = if share < 0.0 {
            palette.caution
        } else {
            palette.mark(Mark::POSITIVE)
        };
        Self {
            name,
            note,
            value: words::verdict(share).to_owned(),
            size: share,
            colour,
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
                let mut groups = answer.by_group(reasons, versus);
                groups.retain(GroupReason::bears);
                let shown = words::key_figures(answer, reasons);
                groups
                    .iter()
                    .zip(words::group_labels(answer, reasons, &groups, &shown))
                    .map(|(group, label)| Self::of_group(palette, group, label))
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
        let mut rows = Vec::new();
        for (factor, lead) in Factor::ALL.into_iter().zip(leads) {
            let note = match words::factor_note(answer, site, factor) {
                // The site's large figures give these.
                Some(_)
                    if factor == Factor::Shops
                        || (factor == Factor::OwnStores && site.figures.is_some()) =>
                {
                    String::new()
                }
                note => note.unwrap_or_else(|| "none known".to_owned()),
            };
            rows.push(Self::of_share(
                palette,
                words::factor_name(factor).to_owned(),
                note,
                lead / whole,
            ));
        }
        rows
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
    ) -> [Shape; 6] {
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
            .within((room - note.width()).max(room * 0.7));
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
            Shape::line(
                [x(0.0), y + 8.5],
                [x(0.0), y + 15.5],
                Stroke(1.25, palette.ink),
            ),
            note.into(),
            name.into(),
            value.into(),
        ]
    }
}

/// The least and the greatest size, with room on both sides of 0.
pub fn span(rows: &[BarRow]) -> [f64; 2] {
    const MARGIN: f64 = 0.1;
    let longest = rows.iter().map(|row| row.size.abs()).fold(0.0, f64::max);
    rows.iter().fold(
        [-MARGIN * longest, MARGIN * longest],
        |[least, most], row| [row.size.min(least), row.size.max(most)],
    )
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
