//! The scale bar, and the credits under it.

use super::legend::MARGIN;
use crate::base::quantity::UnitSystem;
use crate::base::wording::{number, round_below};
use crate::draw::shapes::text;
use crate::draw::{Align, Camera, Palette, Point, Rect, Shape, Stroke, Text};

/// Breaks between two credits where it can, and inside one only where it must.
fn credit_lines(credits: &str, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for credit in credits.split(" · ") {
        match lines.last_mut() {
            Some(last) if text::width(&format!("{last} · {credit}"), 10.0, false) <= room => {
                *last += " · ";
                *last += credit;
            }
            _ => lines.extend(text::wrapped(credit, 10.0, room)),
        }
    }
    lines
}

/// The credits and the scale bar above them, in the bottom right corner. The bar moves left, off any of the `places`.
/// Returns the room that each takes.
pub fn credits_and_scale(
    shapes: &mut Vec<Shape>,
    palette: &Palette,
    camera: &Camera,
    credits: &str,
    units: UnitSystem,
    places: &[Point],
) -> [Rect; 2] {
    let [right, bottom] = camera.frame.max;
    // The lines leave room for the legend at the left.
    let lines = credit_lines(credits, (camera.frame.size()[0] - 216.0).max(150.0));
    let width = lines
        .iter()
        .map(|line| text::width(line, 10.0, false) + 12.0)
        .fold(0.0, f32::max);
    let plate = Rect {
        min: [right - width, bottom - 14.0 * lines.len() as f32 - 4.0],
        max: [right, bottom],
    };
    shapes.push(Shape::filled(plate, 0.0, palette.panel.faded(0.85)));
    for (index, line) in lines.iter().enumerate() {
        shapes.push(
            Text::new(
                line,
                [right - 6.0, plate.min[1] + 9.0 + 14.0 * index as f32],
                10.0,
                palette.muted,
            )
            .aligned(Align::Right)
            .into(),
        );
    }

    // The bar is the longest round length that fits in 110 points.
    let most = 110.0 * camera.ground_per_point();
    let (unit, size) = units.unit_for(camera.space.length(most));
    let round = round_below(most / size);
    let length = (round * size / camera.ground_per_point()) as f32;
    let y = plate.min[1] - 10.0;
    let room = |end: f32| Rect {
        min: [end - length, y - 18.0],
        max: [end, y + 2.0],
    };
    let mut ends = (0_u8..20)
        .map(|step| right - MARGIN - 12.0 * f32::from(step))
        .take_while(|end| end - length > camera.frame.min[0] + MARGIN);
    let end = ends
        .find(|&end| !places.iter().any(|&at| room(end).grown(8.0).contains(at)))
        .unwrap_or(right - MARGIN);
    let points = vec![
        [end - length, y - 5.0],
        [end - length, y],
        [end, y],
        [end, y - 5.0],
    ];
    // A wide stroke in the land's colour sets the bar off from the roads beneath.
    shapes.extend(
        [Stroke(3.5, palette.land), Stroke(1.25, palette.ink)].map(|stroke| Shape::Line {
            points: points.clone(),
            stroke,
        }),
    );
    let label = format!(
        "{} {}",
        number(round),
        match unit {
            "" if round == 1.0 => "unit",
            "" => "units",
            named => named,
        }
    );
    shapes.push(
        Text::new(label, [end - length / 2.0, y - 10.0], 10.5, palette.ink)
            .haloed(palette.land)
            .aligned(Align::Centre)
            .into(),
    );
    [plate, room(end)]
}
