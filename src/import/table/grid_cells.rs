//! The ids of grid cells that say where the cell is: the European grid's, and H3's.

use crate::engine::network::Position;

/// The European grid's, where an id does not name another.
const LAEA: &str = "3035";

/// The EPSG code and the centre of `CRS3035RES100mN3021600E4229300`, or of the shorter `100mN30216E42293`.
fn european(id: &str) -> Option<(&str, Position)> {
    // Eurostat puts a country and an underscore before it.
    let id = id.rsplit('_').next()?;
    let long = id
        .strip_prefix("CRS")
        .and_then(|rest| rest.split_once("RES"));
    let (code, rest) = long.unwrap_or((LAEA, id));
    let (size, corner) = rest.split_once("mN")?;
    let metres = match size.strip_suffix('k') {
        Some(kilometres) => 1000 * u64::from(kilometres.parse::<u32>().ok()?),
        None => size.parse::<u32>().ok()?.into(),
    };
    // The short form leaves out as many zeros as the cell's size ends in.
    let zeros = (1..10)
        .take_while(|&power| metres > 0 && metres % 10_u64.pow(power) == 0)
        .count();
    let unit = if long.is_some() {
        1.0
    } else {
        10_f64.powi(zeros as i32)
    };
    let (north, east) = corner.split_once('E')?;
    let [x, y] = [east, north]
        .map(|digits| Some(f64::from(digits.parse::<u32>().ok()?) * unit + metres as f64 / 2.0));
    Some((code, Position::new(x?, y?)))
}

fn hexagon(id: &str) -> Option<Position> {
    let cell = match id.len() {
        15 => id.parse::<h3o::CellIndex>().ok()?,
        18 => h3o::CellIndex::try_from(id.parse::<u64>().ok()?).ok()?,
        _ => return None,
    };
    let centre = h3o::LatLng::from(cell);
    Some(Position::new(centre.lng(), centre.lat()))
}

/// In the system of [`system_of`], or else in degrees.
pub fn centre(id: &str) -> Option<Position> {
    european(id)
        .map(|(_, centre)| centre)
        .or_else(|| hexagon(id))
}

pub fn system_of(id: &str) -> Option<String> {
    european(id).map(|(code, _)| format!("EPSG:{code}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_gives_its_cells_centre() {
        for id in ["CRS3035RES100mN3021600E4229300", "100mN30216E42293"] {
            assert_eq!(
                (centre(id), system_of(id).as_deref()),
                (
                    Some(Position::new(4_229_350.0, 3_021_650.0)),
                    Some("EPSG:3035")
                )
            );
        }
        assert_eq!(
            centre("1kmN3021E4229"),
            Some(Position::new(4_229_500.0, 3_021_500.0))
        );
        let san_francisco = centre("8928308280fffff").unwrap();
        assert!(
            (san_francisco.x + 122.418).abs() < 1e-3 && (san_francisco.y - 37.777).abs() < 1e-3
        );
        assert_eq!(centre("060730001001000"), None);
    }
}
