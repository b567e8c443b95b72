//! The legend, which names every mark on the map.

use crate::answer::{Answer, Basis, RuledGroup};
use crate::base::wording::number;
use crate::draw::layers::home_dots;
use crate::draw::shapes::{markers, text};
use crate::draw::{Align, Colour, HeatScale, Look, Palette, Point, Rect, Shape, Stroke, Text};
use crate::engine::market::Side;
use crate::study::{AreaRole, Evidence, Mark, Role};
use crate::words;

/// From the map's edge.
pub const MARGIN: f32 = 12.0;

fn card(palette: &Palette, rect: Rect) -> Shape {
    Shape::Box {
        rect,
        radius: 8.0,
        fill: palette.panel,
        stroke: Stroke(1.0, palette.hairline),
    }
}

#[derive(Clone, Copy)]
enum Symbol {
    Mark(Mark),
    /// Whether it is in the running.
    Candidate(bool),
    Area(AreaRole),
    KeepAway,
    Store(Side),
    /// An own store in the fair test, and whether it was found.
    Hidden(bool),
    Closed,
    Masked,
    Trail,
    /// Around the stores whose thresholds are in this third.
    Ring(usize),
    /// A disc of this one of the homes' sizes.
    Homes {
        class: usize,
        is_shaded: bool,
    },
    TradeArea,
    Band(Colour),
    /// For a row that only qualifies the one above.
    None,
}

impl Symbol {
    fn draw(self, shapes: &mut Vec<Shape>, palette: &Palette, at: Point) {
        match self {
            Self::Mark(mark) => markers::mark(shapes, palette, mark, at, 5.5),
            Self::KeepAway => markers::keep_away(shapes, palette, at, 5.0),
            Self::Band(colour) => {
                shapes.push(Shape::filled(Rect::around(at, [14.0, 7.0]), 3.5, colour))
            }
            Self::Store(side) => markers::store(shapes, palette, side, at, 5.5),
            Self::Hidden(is_found) => markers::hidden_store(shapes, palette, is_found, at, 6.0),
            Self::TradeArea => {
                let (fill, stroke) = markers::trade_area_paint(palette);
                shapes.push(Shape::Box {
                    rect: Rect::around(at, [13.0, 9.0]),
                    radius: 3.0,
                    fill,
                    stroke,
                });
            }
            Self::Homes { class, is_shaded } => {
                let (fill, size) = home_dots::disc(palette, is_shaded, class);
                shapes.push(Shape::Circle {
                    centre: at,
                    radius: 4.5 * size,
                    fill,
                    stroke: Stroke::NONE,
                })
            }
            Self::Closed => markers::closed_store(shapes, palette, at, 5.5),
            Self::Masked => markers::masked(shapes, palette, at, 6.0),
            Self::Trail => markers::trail_stop(shapes, palette, at),
            Self::Ring(third) => {
                let (fill, stroke) = markers::threshold_ring(palette, third);
                shapes.push(Shape::Circle {
                    centre: at,
                    radius: 5.5,
                    fill,
                    stroke,
                });
            }

            Self::None => {}
            Self::Candidate(is_running) => {
                let (fill, colour) = (
                    palette.panel,
                    markers::candidate_colour(palette, is_running),
                );
                let stroke = Stroke(1.5, colour);
                let letter = Text::new(words::letter(0), at, 7.5, colour);
                shapes.push(Shape::Box {
                    rect: Rect::around(at, [11.0; 2]),
                    radius: 2.5,
                    fill,
                    stroke,
                });
                shapes.push(letter.bold().aligned(Align::Centre).into());
            }
            Self::Area(role) => {
                let (fill, stroke) = markers::area_paint(palette, role);
                shapes.push(Shape::Box {
                    rect: Rect::around(at, [13.0, 9.0]),
                    radius: 0.0,
                    fill,
                    stroke,
                });
            }
        }
    }
}

/// The most groups whose rules are listed.
const MOST_GROUPS: usize = 5;

/// The groups' rules and the reach, each with its name and value.
fn rules(answer: &Answer, look: &Look, palette: &Palette) -> Vec<(Symbol, String, String)> {
    let group = |group: &RuledGroup| {
        let symbol = if group.rules.keep_away.is_some() {
            Symbol::KeepAway
        } else {
            Symbol::None
        };
        (
            symbol,
            group.name.clone(),
            words::rule_summary(
                crate::study::GroupRules {
                    side: None,
                    ..group.rules
                },
                answer.units,
            ),
        )
    };
    let is_drawn = !look.explained.is_empty() && answer.found.plan().is_none();
    let reach = if is_drawn { answer.shown_reach() } else { None };
    let reach = reach.map(|reach| {
        (
            Symbol::TradeArea,
            "Trade area".to_owned(),
            answer.units.show(reach),
        )
    });
    let like_mine = answer.study.question.lookalike.like_mine.filter(|&share| {
        share > 0.0
            && answer.learnt.is_some()
            && (answer.found.plan().is_none() || matches!(answer.basis(), Basis::Likeness(_)))
            && answer.found.heat.is_some()
            && look.has_heat
    });
    let like_mine = like_mine.map(|_| {
        (
            Symbol::Band(palette.island),
            "Unlike my sites".to_owned(),
            "no store".to_owned(),
        )
    });
    let closed = answer
        .closings
        .iter()
        .map(|closings| closings.closed.len())
        .filter(|&count| count > 0 && look.has_sites);
    let closed = closed.map(|count| (Symbol::Closed, "To close".to_owned(), number(count as f64)));
    let mut unreached = None;
    if let Basis::Tags = answer.basis()
        && answer.unreached_score().is_some()
        && answer.found.heat.is_some()
        && look.has_heat
    {
        let name = "Nothing in reach".to_owned();
        unreached = Some((Symbol::Band(palette.island), name, String::new()));
    }
    let mut groups: Vec<&RuledGroup> = answer
        .places
        .ruled_groups
        .iter()
        .take(MOST_GROUPS)
        .collect();
    groups.sort_by_key(|group| group.rules.keep_away.is_some());
    closed
        .chain(groups.into_iter().map(group))
        .chain(like_mine)
        .chain(unreached)
        .chain(reach)
        .collect()
}

/// What the map has, each with its name and count.
fn entries<'a>(answer: &'a Answer, look: &'a Look) -> Vec<(Symbol, &'a str, usize)> {
    if look.untagged == crate::draw::layers::dots::Untagged::NorAnyTagged {
        return Vec::new();
    }
    let study = &answer.study;
    let case = look.chains.as_ref();
    let [positives, negatives] =
        [Role::Positive, Role::Negative].map(|role| answer.places.tagged.count(role));
    let stars = match answer.basis() {
        Basis::Likeness(_) => "Starred",
        _ if study.data.evidence == Evidence::None => "Reference, with no effect yet",
        Basis::Tags | Basis::People(_) => Mark::Reference.meaning(),
    };
    let marks = [
        // A masked store pulls, and has a row of its own.
        (
            Symbol::Mark(Mark::POSITIVE),
            case.map_or(Mark::POSITIVE.meaning(), |case| &case.rival),
            positives.saturating_sub(look.masked.iter().len()),
        ),
        (
            Symbol::Mark(Mark::NEGATIVE),
            case.map_or(Mark::NEGATIVE.meaning(), |case| &case.own),
            negatives,
        ),
        (
            Symbol::Mark(Mark::Reference),
            stars,
            answer.places.references.len(),
        ),
    ];
    let mut lots = [
        (Symbol::Candidate(true), "Candidates", 0),
        (Symbol::Candidate(false), "Ruled out", 0),
    ];
    if look.has_sites {
        for (id, _) in study.data.candidates.iter() {
            lots[usize::from(answer.found.is_ruled_out(id))].2 += 1;
        }
    }
    let areas = [
        (AreaRole::Within, "Areas to search in"),
        (AreaRole::Avoid, "Areas to avoid"),
    ]
    .map(|(role, name)| {
        (
            Symbol::Area(role),
            name,
            study
                .question
                .areas
                .iter()
                .filter(|area| area.role == role)
                .count(),
        )
    });
    let mut stores = Vec::from([Side::Own, Side::Rival].map(|side| {
        // A tagged store is drawn, and counted, by its tag.
        let untagged = answer
            .stores_of(side)
            .filter(|store| answer.places.tagged.find(store.key).is_none());
        let name = case.map_or(side.label(), |case| {
            if side == Side::Own {
                &case.own
            } else {
                &case.rival
            }
        });
        let symbol = if case.is_some() {
            Symbol::Mark(super::look::Chains::mark(side))
        } else {
            Symbol::Store(side)
        };
        (symbol, name, untagged.count())
    }));
    if let Some(test) = &look.fair_test {
        let [found, _] = test.counts();
        stores.splice(
            ..1,
            [
                (Symbol::Hidden(true), "Stores found again", found),
                (
                    Symbol::Hidden(false),
                    "Stores missed",
                    test.stores.len() - found,
                ),
            ],
        );
    }
    marks
        .into_iter()
        .chain(stores)
        .chain(lots)
        .chain(areas)
        .filter(|&(.., count)| count > 0)
        .collect()
}

/// The smallest and the largest of the homes' discs, each with what it holds.
fn people(answer: &Answer) -> Vec<(Symbol, String, String)> {
    let Some(population) = &answer.population else {
        return Vec::new();
    };
    if answer.study.selection.hides_people {
        return Vec::new();
    }
    let shading = home_dots::Shading::of(answer).zip(answer.study.data.homes.as_ref());
    let names = match shading {
        Some((shading, homes)) => {
            let [low, high] = shading.limits.map(number);
            let name = crate::base::wording::humanised(homes.columns()[shading.column]);
            vec![
                (0, format!("{name} under {low}")),
                (1, format!("{low} to {high}")),
                (2, format!("{high} or more")),
            ]
        }
        None => {
            let [few, many] = home_dots::size_limits(population).map(number);
            vec![
                (0, format!("Under {few} {}", population.noun)),
                (2, format!("{many} {} or more", population.noun)),
            ]
        }
    };
    names
        .into_iter()
        .map(|(class, name)| {
            (
                Symbol::Homes {
                    class,
                    is_shaded: shading.is_some(),
                },
                name,
                String::new(),
            )
        })
        .collect()
}

/// The marks that are no part of the answer.
fn annotations(look: &Look) -> Vec<(Symbol, String, String)> {
    let mut rows = Vec::new();
    if look.masked.is_some() {
        rows.push((Symbol::Masked, "The masked store"));
    }
    if !look.trail.is_empty() {
        rows.push((Symbol::Trail, "The pin's trail"));
    }
    if !look.thresholds.is_empty() {
        rows.extend([
            (Symbol::Ring(0), "Lowest third of thresholds"),
            (Symbol::Ring(1), "Middle third"),
            (Symbol::Ring(2), "Highest third"),
        ]);
    }
    rows.into_iter()
        .map(|(symbol, name)| (symbol, name.to_owned(), String::new()))
        .collect()
}

/// The legend's room: the bottom left corner, or a top one if that hides fewer pins.
fn clear_corner(frame: Rect, size: Point, pins: &[Rect]) -> Rect {
    let Rect {
        min: [left, top],
        max: [right, bottom],
    } = frame.grown(-MARGIN);
    let usual = Rect::at([left, bottom - size[1]], size);
    let others = [[left, top], [right - size[0], top]].map(|corner| Rect::at(corner, size));
    let hidden = |room: &Rect| pins.iter().filter(|pin| pin.overlaps(*room)).count();
    // `min_by_key` takes the first of equals, so a tie leaves it in the usual corner.
    [usual]
        .into_iter()
        .chain(others)
        .min_by_key(hidden)
        .unwrap_or(usual)
}

/// The least width of what the legend holds.
const WIDTH: f32 = 156.0;

fn ramp_key(palette: &Palette, [left, y]: Point, answer: &Answer, scale: &HeatScale) -> Vec<Shape> {
    let title = words::of_goal(answer.goal).labels().heat;
    let last_coloured = HeatScale::ramp_position(scale.rank(scale.cutoff));
    let step = |step: u8| {
        // 52 steps of 3 points make up `WIDTH`.
        let position = (f32::from(step) + 0.5) / 52.0;
        let colour = if position <= last_coloured {
            palette.heat(position)
        } else {
            palette.island
        };
        Shape::filled(
            Rect::at(
                [left + f32::from(step) * 3.0, y + 11.0],
                // Each step runs under the next, so that no seam shows between them.
                [if step == 51 { 3.0 } else { 4.0 }, 8.0],
            ),
            0.0,
            colour,
        )
    };
    let note = |text: &str, share: f32, align| {
        Text::new(text, [left + WIDTH * share, y + 29.0], 10.0, palette.muted)
            .aligned(align)
            .into()
    };
    let mut shapes: Vec<Shape> = (0..52).map(step).collect();
    shapes.extend([
        Text::new(title, [left, y], 11.0, palette.ink).bold().into(),
        note("Better", 0.0, Align::Left),
    ]);
    match answer.found.stability() {
        Some(_) => shapes.push(note("Not nearly as good", 1.0, Align::Right)),
        None => shapes.extend([
            note("top 25%", HeatScale::ramp_position(0.25), Align::Centre),
            note("Worse", 1.0, Align::Right),
        ]),
    }
    shapes
}

fn territory_key(palette: &Palette, [left, y]: Point, answer: &Answer) -> Vec<Shape> {
    let swatch = |x: f32, colour| Shape::filled(Rect::at([x, y + 11.0], [13.0, 8.0]), 2.0, colour);
    let note = |text: &str, x: f32, align| {
        Text::new(text, [x, y + 29.0], 10.0, palette.muted)
            .aligned(align)
            .into()
    };
    let [new @ .., existing] = palette.territories;
    let has_no_plan = answer.colours_own_stores();
    let mut shapes: Vec<Shape> = new
        .into_iter()
        .zip(0_u8..)
        .take(if has_no_plan {
            answer.stores_of(Side::Own).count()
        } else {
            answer.found.sites.len()
        })
        .map(|(colour, index)| swatch(left + 15.0 * f32::from(index), colour))
        .collect();
    shapes.extend([
        Text::new("Roads, by nearest store", [left, y], 11.0, palette.ink)
            .bold()
            .into(),
        note(
            if has_no_plan {
                "Each of your open stores"
            } else {
                "New"
            },
            left,
            Align::Left,
        ),
    ]);
    if !has_no_plan && answer.stores_of(Side::Own).next().is_some() {
        shapes.extend([
            swatch(left + WIDTH - 13.0, existing),
            note("Existing", left + WIDTH, Align::Right),
        ]);
    }
    shapes
}

/// Draws the legend, in the bottom left corner unless it would hide `pins` there. Returns the
/// room that it takes, or `None` if there is nothing to explain.
pub fn legend(
    shapes: &mut Vec<Shape>,
    palette: &Palette,
    frame: Rect,
    (answer, look): (&Answer, &Look),
    scale: Option<&HeatScale>,
    pins: &[Rect],
) -> Option<Rect> {
    const ROW: f32 = 19.0;
    let counts = entries(answer, look)
        .into_iter()
        .map(|(symbol, name, count)| (symbol, name.to_owned(), number(count as f64)));
    let entries: Vec<_> = counts
        .chain(people(answer))
        .chain(rules(answer, look, palette))
        .chain(annotations(look))
        .collect();
    // It widens for a long name, up to a third of the map.
    let needed = |(_, name, value): &(Symbol, String, String)| {
        text::width(&format!("{name}  {value}"), 11.0, false) + 24.0
    };
    let width = entries
        .iter()
        .map(needed)
        .fold(0.0, f32::max)
        .min(frame.size()[0] / 3.0)
        .max(WIDTH);
    let has_pin =
        look.has_sites && look.has_pins && scale.is_some() && !answer.found.sites.is_empty();
    let height = ROW * (entries.len() + usize::from(has_pin)) as f32
        + if scale.is_some() { 52.0 } else { 0.0 };
    if height == 0.0 {
        return None;
    }
    let rect = clear_corner(frame, [width + 24.0, height + 16.0], pins);
    shapes.push(card(palette, rect));
    let left = rect.min[0] + 12.0;
    let mut y = rect.min[1] + 8.0 + ROW / 2.0;
    if let Some(scale) = scale {
        shapes.extend(if scale.is_territories {
            territory_key(palette, [left, y], answer)
        } else {
            ramp_key(palette, [left, y], answer, scale)
        });
        y += 52.0;
    }
    if has_pin {
        markers::pin(
            shapes,
            palette,
            palette.accent,
            [left + 6.0, y + 7.0],
            4.8,
            None,
        );
        shapes.push(
            Text::new(
                if answer.found.plan().is_some() {
                    "New stores"
                } else if answer.found.sites.len() > 1 {
                    "Best sites"
                } else {
                    "Best site"
                },
                [left + 19.0, y],
                11.0,
                palette.ink,
            )
            .into(),
        );
        y += ROW;
    }
    for (symbol, name, count) in entries {
        symbol.draw(shapes, palette, [left + 6.0, y]);
        let count = Text::new(count, [left + width, y], 11.0, palette.muted)
            .within(0.6 * width)
            .aligned(Align::Right);
        shapes.push(
            Text::new(name, [left + 19.0, y], 11.0, palette.ink)
                .within(width - 22.0 - count.width())
                .into(),
        );
        shapes.push(count.into());
        y += ROW;
    }
    Some(rect)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_legend_leaves_its_corner_only_for_a_pin() {
        let corner = |pins: &[Point]| {
            let pins: Vec<Rect> = pins.iter().map(|&at| Rect::around(at, [20.0; 2])).collect();
            clear_corner(Rect::at([0.0; 2], [800.0, 600.0]), [100.0; 2], &pins).min
        };
        assert_eq!(corner(&[[400.0, 300.0]]), [12.0, 488.0]);
        assert_eq!(corner(&[[50.0, 550.0]]), [12.0, 12.0]);
        assert_eq!(corner(&[[50.0, 550.0], [50.0, 50.0]]), [688.0, 12.0]);
    }
}
