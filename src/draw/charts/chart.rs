//! Small plots, drawn alike in the window, in figures and in the report.

use crate::answer::{Answer, Quantity, Record, Threshold};
use crate::base::wording::{number, round_below};
use crate::compare::Sales;
use crate::draw::{Align, Colour, Palette, Point, Rect, Shape, Stroke, Text};
use crate::engine::customers::{CHOICES, EvalNs};
use crate::engine::evidence::Against;
use crate::engine::planning::StorePlan;
use crate::study::{Mark, PlaceKey};
use crate::words;

pub struct Chart {
    pub shapes: Vec<Shape>,
    /// Where each data point is drawn.
    pub points: Vec<Point>,
    plot: Rect,
    ranges: [[f64; 2]; 2],
}

impl Chart {
    /// Axes that span `data`, with their titles.
    fn new(palette: &Palette, rect: Rect, data: &[[f64; 2]], [across, up]: [&str; 2]) -> Self {
        let ranges = [0, 1].map(|axis| {
            let (least, most) = data
                .iter()
                .fold((f64::MAX, f64::MIN), |(least, most), point| {
                    (point[axis].min(least), point[axis].max(most))
                });
            // Equal values have no range to take a share of, and the axis must still have a length.
            let spare = if most > least {
                (most - least) * 0.12
            } else {
                least.abs().max(1.0) * 0.1
            };
            if data.is_empty() {
                [0.0, 1.0]
            } else {
                [least - spare, most + spare]
            }
        });
        let ticks = ranges.map(|[least, most]| {
            let step = round_below((most - least) / 2.4);
            (0..8)
                // Adding 0 turns −0 into 0.
                .map(|index| ((least / step).ceil() + f64::from(index)) * step + 0.0)
                .filter(|&tick| tick <= most)
                .collect::<Vec<_>>()
        });
        let gutter = ticks[1]
            .iter()
            .map(|&tick| crate::draw::shapes::text::width(&number(tick), 10.0, false))
            .fold(0.0, f32::max)
            + 6.0;
        let plot = Rect {
            min: [rect.min[0] + gutter, rect.min[1] + 20.0],
            max: [rect.max[0] - 4.0, rect.max[1] - 32.0],
        };
        let mut chart = Self {
            shapes: Vec::new(),
            points: Vec::new(),
            plot,
            ranges,
        };
        let note = |text: &str, at| Text::new(text, at, 10.0, palette.muted);
        for (axis, &tick) in ticks
            .iter()
            .enumerate()
            .flat_map(|(axis, ticks)| ticks.iter().map(move |tick| (axis, tick)))
        {
            // Only the coordinate on this tick's own axis is used.
            let [x, y] = chart.at([tick; 2]);
            let (from, to, label) = match axis {
                0 => (
                    [x, plot.min[1]],
                    [x, plot.max[1]],
                    note(&number(tick), [x, plot.max[1] + 9.0]).aligned(Align::Centre),
                ),
                _ => (
                    [plot.min[0], y],
                    [plot.max[0], y],
                    note(&number(tick), [plot.min[0] - 5.0, y]).aligned(Align::Right),
                ),
            };
            chart
                .shapes
                .push(Shape::line(from, to, Stroke(0.75, palette.hairline)));
            // A label that would stick out at the right is left off.
            if axis == 1 || x + label.width() / 2.0 <= rect.max[0] {
                chart.shapes.push(label.into());
            }
        }
        chart.shapes.push(Shape::line(
            [plot.min[0], plot.max[1]],
            plot.max,
            Stroke(1.0, palette.muted),
        ));
        chart.shapes.push(
            note(up, [rect.min[0], rect.min[1] + 7.0])
                .within(rect.size()[0])
                .into(),
        );
        chart.shapes.push(
            note(across, [plot.centre()[0], rect.max[1] - 7.0])
                .aligned(Align::Centre)
                .within(plot.size()[0])
                .into(),
        );
        chart.points = data.iter().map(|&point| chart.at(point)).collect();
        chart
    }

    fn at(&self, point: [f64; 2]) -> Point {
        let [x, y] = [0, 1].map(|axis| {
            ((point[axis] - self.ranges[axis][0]) / (self.ranges[axis][1] - self.ranges[axis][0]))
                as f32
                * self.plot.size()[axis]
        });
        [self.plot.min[0] + x, self.plot.max[1] - y]
    }

    fn dot(&mut self, palette: &Palette, centre: Point, radius: f32, fill: Colour) {
        self.shapes.push(Shape::Circle {
            centre,
            radius,
            fill,
            stroke: Stroke(1.0, palette.panel),
        });
    }
}

pub fn thresholds(
    palette: &Palette,
    rect: Rect,
    answer: &Answer,
    stores: &[Threshold],
    selected: Option<PlaceKey>,
) -> Chart {
    let across = if answer.map.network.space.is_globe() {
        "Road nearby, km per km²"
    } else {
        "Road nearby, per unit of area"
    };
    let data: Vec<[f64; 2]> = stores
        .iter()
        .map(|store| [store.road_density, store.influence.0])
        .collect();
    let mut chart = Chart::new(palette, rect, &data, [across, "Threshold"]);
    for (store, at) in stores.iter().zip(chart.points.clone()) {
        let is_selected = selected == Some(store.key);
        chart.dot(
            palette,
            at,
            if is_selected { 5.5 } else { 3.75 },
            if is_selected {
                palette.accent
            } else {
                palette.mark(Mark::NEGATIVE).faded(0.85)
            },
        );
    }
    chart
}

/// Each own store's figure, the least first, beside the line of chance.
pub fn track_record(
    palette: &Palette,
    rect: Rect,
    record: &Record,
    selected: Option<PlaceKey>,
) -> Chart {
    let last = record.stores.len() as f64;
    let up = if record.against == Against::People {
        "Places where people live that it beats, %"
    } else {
        "Road that its site beats, %"
    };
    let mut chart = Chart::new(
        palette,
        rect,
        // Not data: with the 12% that is added at each end, these make the axis span 0 to 100%.
        &[[1.0, 8.0], [last, 92.0]],
        ["Your stores, the least explained first", up],
    );
    let chance = chart.at([0.0, 50.0])[1];
    chart.shapes.push(Shape::line(
        [chart.plot.min[0], chance],
        [chart.plot.max[0], chance],
        Stroke(1.0, palette.muted),
    ));
    chart.shapes.push(
        Text::new(
            "chance",
            [chart.plot.max[0], chance + 8.0],
            10.0,
            palette.muted,
        )
        .aligned(Align::Right)
        .into(),
    );
    chart.points = record
        .stores
        .iter()
        .zip(1..)
        .map(|(&(_, beats), rank)| chart.at([f64::from(rank), 100.0 * beats]))
        .collect();
    for (&(key, beats), at) in record.stores.iter().zip(chart.points.clone()) {
        let (radius, colour) = match beats {
            _ if selected == Some(key) => (5.5, palette.accent),
            ..0.5 => (3.5, palette.caution),
            _ => (3.5, palette.mark(Mark::POSITIVE)),
        };
        chart.dot(palette, at, radius, colour);
    }
    chart
}

/// An axis that runs up to `widest`: its title with any unit, and the size of that unit.
fn axis(answer: &Answer, title: &str, widest: Quantity) -> (String, f64) {
    let (unit, size) = match widest {
        Quantity::Length(length) => answer.units.unit_for(length),
        _ => ("", 1.0),
    };
    (
        if unit.is_empty() {
            title.to_owned()
        } else {
            format!("{title}, {unit}")
        },
        size,
    )
}

/// What a plan gains against its number of stores. Where it flattens, one more stops paying.
pub fn plan_curve(palette: &Palette, rect: Rect, answer: &Answer, plan: &StorePlan) -> Chart {
    let widest = plan
        .curve
        .iter()
        .map(|point| point.1)
        .chain(plan.before)
        .fold(0.0, f64::max);
    let quantity = |value: f64| answer.quantity(answer.goal.amount(value));
    let (up, size) = axis(
        answer,
        words::of_goal(answer.goal).labels().curve,
        quantity(widest),
    );
    // A count is shown as its rise, which would be lost beside what the chain has already.
    let start = if answer.goal.is_more_better() {
        plan.before.unwrap_or(0.0)
    } else {
        0.0
    };
    let height = |value: f64| quantity(value - start).amount() / size;
    let counts: Vec<(usize, f64)> = plan
        .before
        .map(|before| (0, before))
        .into_iter()
        .chain(plan.curve.iter().copied())
        .collect();
    let data: Vec<[f64; 2]> = counts
        .iter()
        .map(|&(count, value)| [count as f64, height(value)])
        .collect();
    let mut chart = Chart::new(palette, rect, &data, ["New stores", &up]);
    chart.shapes.push(Shape::Line {
        points: chart.points.clone(),
        stroke: Stroke(1.75, palette.dot),
    });
    for (&(count, _), at) in counts.iter().zip(chart.points.clone()) {
        let is_planned = count == plan.spots.len();
        chart.dot(
            palette,
            at,
            if is_planned { 5.5 } else { 3.25 },
            if is_planned {
                palette.accent
            } else {
                palette.muted
            },
        );
    }
    chart
}

/// Lines through `[x, y]` points, each with its name in a key along the top.
pub fn lines(
    palette: &Palette,
    rect: Rect,
    series: &[(String, Vec<[f64; 2]>)],
    titles: [&str; 2],
) -> Chart {
    let below_key = Rect {
        min: [rect.min[0], rect.min[1] + 18.0],
        ..rect
    };
    let mut chart = Chart::new(
        palette,
        below_key,
        &series
            .iter()
            .flat_map(|(_, points)| points)
            .copied()
            .collect::<Vec<_>>(),
        titles,
    );
    let mut left = rect.min[0];
    for (index, (name, points)) in series.iter().enumerate() {
        let colour = palette.heat(0.8 * index as f32 / (series.len() - 1).max(1) as f32);
        let points: Vec<Point> = points.iter().map(|&point| chart.at(point)).collect();
        chart.shapes.push(Shape::Line {
            points: points.clone(),
            stroke: Stroke(1.75, colour),
        });
        // The extra dot is the line's sample in the key.
        for at in points.into_iter().chain([[left + 4.0, rect.min[1] + 7.0]]) {
            chart.dot(palette, at, 3.25, colour);
        }
        let label = Text::new(name, [left + 11.0, rect.min[1] + 7.0], 10.0, palette.ink);
        left += label.width() + 20.0;
        chart.shapes.push(label.into());
    }
    chart
}

/// evalNS against k with a line for each n, or against n with a line for each k.
pub fn eval_ns(palette: &Palette, rect: Rect, curves: &EvalNs, against_groups: bool) -> Chart {
    let value = |line: usize, step: usize| {
        if against_groups {
            curves.means[step][line]
        } else {
            curves.means[line][step]
        }
    };
    let (letter, across) = if against_groups {
        ("n", "k, groups per place")
    } else {
        ("k", "n, traits per group")
    };
    let line = |line: usize| {
        (
            format!("{letter} = {}", CHOICES[line]),
            (0..CHOICES.len())
                .map(|step| [CHOICES[step].into(), value(line, step)])
                .collect(),
        )
    };
    lines(
        palette,
        rect,
        &(0..CHOICES.len()).map(line).collect::<Vec<_>>(),
        [across, "evalNS"],
    )
}

/// Each own store's sales against its estimated customers.
pub fn sales(palette: &Palette, rect: Rect, sales: &Sales) -> Chart {
    let data: Vec<[f64; 2]> = sales
        .stores
        .iter()
        .map(|&(_, customers, amount)| [customers.0, amount])
        .collect();
    let mut chart = Chart::new(palette, rect, &data, ["Estimated customers", &sales.column]);
    for at in chart.points.clone() {
        chart.dot(palette, at, 4.0, palette.accent);
    }
    chart
}
