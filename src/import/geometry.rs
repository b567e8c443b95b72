//! Shapes from WKT, WKB and whatever else geozero can walk through.

use std::f64::consts::TAU;

use geozero::error::GeozeroError;
use geozero::{GeomProcessor, GeozeroGeometry};

use super::layer::RowShape;
use super::limits::NESTING;
use crate::engine::network::Position;
use crate::engine::search::Outline;

/// An arc becomes straight pieces that each turn by at most this, which shortens it by a part in 20,000.
const ARC_STEP: f64 = TAU / 180.0;

impl RowShape {
    pub fn from_wkt(text: &str) -> Option<Self> {
        // PostGIS's extended WKT begins with "SRID=4326;".
        let text = text
            .rsplit_once(';')
            .map_or(text, |(_, after_srid)| after_srid);

        let mut builder = Builder::default();
        (nesting(text) <= NESTING
            && geozero::wkt::read_wkt(&mut text.as_bytes(), &mut builder).is_ok())
        .then_some(builder.shape)
    }

    pub fn from_geopackage(mut blob: &[u8]) -> Result<Self, GeozeroError> {
        let mut builder = Builder::default();
        geozero::wkb::process_gpkg_geom(&mut blob, &mut builder).map(|()| builder.shape)
    }

    /// PostGIS's extended WKB, or the standard's.
    pub fn from_wkb(bytes: &[u8]) -> Result<Self, GeozeroError> {
        Self::from_geozero(&geozero::wkb::Ewkb(bytes))
            .or_else(|_| Self::from_geozero(&geozero::wkb::Wkb(bytes)))
    }

    /// WKB in hexadecimal, as a database prints it.
    pub fn from_hex(text: &str) -> Option<Self> {
        Self::from_wkb(&hex_bytes(text)?).ok()
    }

    pub fn from_geozero(geometry: &impl GeozeroGeometry) -> Result<Self, GeozeroError> {
        let mut builder = Builder::default();
        geometry.process_geom(&mut builder).map(|()| builder.shape)
    }
}

/// How deep the brackets of a text go.
pub fn nesting(text: &str) -> usize {
    let depths = text.bytes().scan(0_usize, |depth, byte| {
        *depth = (*depth + usize::from(byte == b'(')).saturating_sub(usize::from(byte == b')'));
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

fn hex_bytes(text: &str) -> Option<Vec<u8>> {
    // PostgreSQL prints bytes after "\x".
    let digits = text.trim_start_matches("\\x");
    // WKB begins with its byte order, and the shortest, an empty line, has nine bytes.
    let is_wkb = digits.len() >= 18 && (digits.starts_with("01") || digits.starts_with("00"));
    let byte = |at: usize| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok();
    is_wkb.then(|| (0..digits.len()).step_by(2).map(byte).collect())?
}

/// The coordinate system that a cell of extended WKT or WKB names.
pub fn system_in(cell: &str) -> Option<String> {
    const HAS_SRID: u32 = 0x2000_0000;
    if let Some(rest) = cell.strip_prefix("SRID=") {
        return Some(format!("EPSG:{}", rest.split_once(';')?.0));
    }
    let bytes = hex_bytes(cell)?;
    let from_bytes = if bytes[0] == 1 {
        u32::from_le_bytes
    } else {
        u32::from_be_bytes
    };
    let word = |at: usize| bytes[at..].first_chunk().copied().map(from_bytes);
    // The byte order is followed by the type with its flags, and then by the code.
    let code = word(5).filter(|&code| code > 0)?;
    (word(1)? & HAS_SRID != 0 && RowShape::from_wkb(&bytes).is_ok()).then(|| format!("EPSG:{code}"))
}

/// The points after `start` of the arc that runs through `middle` to `end`.
pub fn arc([start, middle, end]: [Position; 3]) -> Vec<Position> {
    // Measured from `start`, so that large projected coordinates lose no precision.
    let [[ax, ay], [bx, by]] = [middle, end].map(|point| [point.x - start.x, point.y - start.y]);
    let turn = ax * by - ay * bx;
    let [a, b] = [ax * ax + ay * ay, bx * bx + by * by];
    // The circle's centre. In a whole circle, `middle` lies opposite `start`.
    let [cx, cy] = if start == end {
        [ax / 2.0, ay / 2.0]
    } else {
        [
            (by * a - ay * b) / (2.0 * turn),
            (ax * b - bx * a) / (2.0 * turn),
        ]
    };
    let radius = cx.hypot(cy);
    // Three points that are nearly in line give a huge radius or NaN, and are kept straight.
    if !(radius > 0.0 && radius < 1e6 * a.max(b).sqrt()) {
        return vec![middle, end];
    }
    let first = (-cy).atan2(-cx);
    let anticlockwise = if start == end {
        TAU
    } else {
        ((by - cy).atan2(bx - cx) - first).rem_euclid(TAU)
    };
    let sweep = if turn < 0.0 {
        anticlockwise - TAU
    } else {
        anticlockwise
    };
    let steps = (sweep.abs() / ARC_STEP).ceil().max(2.0);
    let point = |step: u32| {
        let (sin, cos) = (first + sweep * f64::from(step) / steps).sin_cos();
        Position::new(start.x + cx + radius * cos, start.y + cy + radius * sin)
    };
    (1..steps as u32).map(point).chain([end]).collect()
}

/// Collects what geozero reads into a [`RowShape`]. Unlike geozero's own builder, it does not
/// reserve the sizes that a damaged file claims.
#[derive(Default)]
struct Builder {
    shape: RowShape,
    line: Option<Vec<Position>>,
    polygon: Option<Outline>,
    /// The parts so far of a line that mixes arcs and straight pieces.
    compound: Option<Vec<Position>>,
    depth: usize,
}

type Processed = geozero::error::Result<()>;

impl GeomProcessor for Builder {
    fn xy(&mut self, x: f64, y: f64, _: usize) -> Processed {
        self.line
            .as_mut()
            .unwrap_or(&mut self.shape.points)
            .push(Position::new(x, y));
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Processed {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Processed {
        self.line = Some(Vec::new());
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Processed {
        if let Some(compound) = &mut self.compound {
            compound.extend(self.line.take().into_iter().flatten());
            // Each part begins with the point that the one before ended on.
            compound.dedup();
        }
        self.polygon
            .as_mut()
            .unwrap_or(&mut self.shape.lines)
            .extend(self.line.take().filter(|line| !line.is_empty()));
        Ok(())
    }

    fn circularstring_begin(&mut self, size: usize, index: usize) -> Processed {
        self.linestring_begin(false, size, index)
    }

    fn circularstring_end(&mut self, index: usize) -> Processed {
        if let Some(line) = self.line.as_mut().filter(|line| line.len() >= 3) {
            // Each arc is three points, and shares its last with the next.
            let arcs = line
                .windows(3)
                .step_by(2)
                .flat_map(|three| arc([three[0], three[1], three[2]]));
            *line = [line[0]].into_iter().chain(arcs).collect();
        }
        self.linestring_end(false, index)
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> Processed {
        self.compound = Some(Vec::new());
        Ok(())
    }

    fn compoundcurve_end(&mut self, index: usize) -> Processed {
        self.line = self.compound.take();
        self.linestring_end(false, index)
    }

    fn curvepolygon_begin(&mut self, size: usize, index: usize) -> Processed {
        self.polygon_begin(false, size, index)
    }

    fn curvepolygon_end(&mut self, index: usize) -> Processed {
        self.polygon_end(false, index)
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Processed {
        self.polygon = Some(Vec::new());
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Processed {
        self.shape
            .polygons
            .extend(self.polygon.take().filter(|rings| !rings.is_empty()));
        Ok(())
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Processed {
        self.depth += 1;
        if self.depth > NESTING {
            Err(GeozeroError::GeometryFormat)
        } else {
            Ok(())
        }
    }

    fn geometrycollection_end(&mut self, _: usize) -> Processed {
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }
}
