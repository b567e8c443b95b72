//! Where a GeoTIFF's cells lie. The tags and keys are those of the OGC's GeoTIFF standard, version 1.1.

use crate::import::crs::Crs;
use geo::GeodesicArea;
use std::io::Cursor;

use tiff::decoder::Decoder;
use tiff::tags::Tag;

use crate::engine::network::Extent;
use crate::engine::network::Position;
use crate::import::error::Fault;

pub type Grid<'a> = Decoder<Cursor<&'a [u8]>>;

/// Some columns and some rows of a grid.
pub type Window = [std::ops::Range<u32>; 2];

const MODEL_TYPE: u16 = 1024;
const GEOGRAPHIC_MODEL: u16 = 2;
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTION_METHOD: u16 = 3075;
const USER_DEFINED: u16 = 32767;

/// From a column and a row to the file's coordinates.
pub struct Georeference {
    /// For x and for y: the step of a column, that of a row, and the centre of the first cell.
    axes: [[f64; 3]; 2],
    pub system: Option<String>,
}

impl Georeference {
    pub fn of(grid: &mut Grid) -> Result<Self, Fault> {
        let keys = grid
            .get_tag_u16_vec(Tag::GeoKeyDirectoryTag)
            .unwrap_or_default();
        // Unless the file says that a cell is a point, its position is that of its corner.
        let to_centre = if key(&keys, RASTER_TYPE) == Some(PIXEL_IS_POINT) {
            0.0
        } else {
            0.5
        };
        let axes = placement(grid)?.map(|[by_column, by_row, origin]| {
            [by_column, by_row, origin + to_centre * (by_column + by_row)]
        });
        let is_in_degrees = key(&keys, MODEL_TYPE)
            .map_or(key(&keys, PROJECTED_SYSTEM).is_none(), |model| {
                model == GEOGRAPHIC_MODEL
            });
        Ok(Self {
            axes,
            system: system(grid, &keys, is_in_degrees),
        })
    }

    pub fn position(&self, column: f64, row: f64) -> Position {
        let [x, y] = self
            .axes
            .map(|[by_column, by_row, origin]| by_column * column + by_row * row + origin);
        Position::new(x, y)
    }

    /// The columns and the rows that a box of degrees covers, if the grid's system is known.
    pub fn window(&self, extent: Extent) -> Option<Window> {
        let crs = self
            .system
            .as_deref()
            .map_or(Some(Crs::degrees()), |text| text.parse().ok())?;
        let [[x_across, x_down, x], [y_across, y_down, y]] = self.axes;
        let determinant = x_across * y_down - x_down * y_across;
        let cell_of = |at: Position| {
            let [east, north] = [at.x - x, at.y - y];
            [
                (east * y_down - north * x_down) / determinant,
                (north * x_across - east * y_across) / determinant,
            ]
        };
        let cells: Vec<[f64; 2]> = crs.rim_of(extent).into_iter().map(cell_of).collect();
        let span = |axis: usize| {
            let along = cells.iter().map(|cell| cell[axis]);
            Some(
                along.clone().reduce(f64::min)?.floor() as u32
                    ..(along.reduce(f64::max)?.ceil() + 1.0) as u32,
            )
        };
        Some([span(0)?, span(1)?])
    }

    /// A function for the ground that the cell at a position covers, in km².
    pub fn cell_areas(&self) -> impl Fn(Position) -> Option<f64> {
        let crs = self
            .system
            .as_deref()
            .map_or(Some(Crs::degrees()), |text| text.parse().ok());
        let to_degrees = crs.map(|crs| crs.to_degrees());
        let [[x_across, x_down, _], [y_across, y_down, _]] = self.axes;
        move |at| {
            let corner = |[across, down]: [f64; 2]| {
                let corner = to_degrees.as_ref()?(Position::new(
                    at.x + x_across * across + x_down * down,
                    at.y + y_across * across + y_down * down,
                ))?;
                Some((corner.x, corner.y))
            };
            let corners: Vec<_> = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
                .into_iter()
                .map(corner)
                .collect::<Option<_>>()?;
            Some(
                geo::Polygon::new(corners.into(), Vec::new())
                    .geodesic_area_signed()
                    .abs()
                    / 1e6,
            )
        }
    }
}

fn key(directory: &[u16], wanted: u16) -> Option<u16> {
    // After a header of four numbers, each entry is a key, a location, a count and a value.
    // Location 0 means that the value is in the entry itself.
    directory
        .chunks_exact(4)
        .skip(1)
        .find(|entry| entry[0] == wanted && entry[1] == 0)
        .map(|entry| entry[3])
}

/// A system with no code is written out among the texts as Esri's WKT, or else as keys of its own.
fn system(grid: &mut Grid, keys: &[u16], is_in_degrees: bool) -> Option<String> {
    let code = key(
        keys,
        if is_in_degrees {
            GEOGRAPHIC_SYSTEM
        } else {
            PROJECTED_SYSTEM
        },
    );
    if let Some(code) = code.filter(|&code| code != USER_DEFINED) {
        return Some(format!("EPSG:{code}"));
    }
    let texts = grid
        .get_tag_ascii_string(Tag::GeoAsciiParamsTag)
        .unwrap_or_default();
    if let Some(wkt) = texts
        .split('|')
        .find_map(|text| text.strip_prefix("ESRI PE String = "))
    {
        return Some(wkt.to_owned());
    }
    from_keys(
        keys,
        &grid
            .get_tag_f64_vec(Tag::GeoDoubleParamsTag)
            .unwrap_or_default(),
    )
}

/// The projections that population grids use, as a PROJ string.
fn from_keys(keys: &[u16], numbers: &[f64]) -> Option<String> {
    const METHODS: [(u16, &str); 4] = [(1, "tmerc"), (10, "laea"), (11, "aea"), (24, "sinu")];
    const PARAMETERS: [(u16, &str); 13] = [
        (2057, "a"),
        (2058, "b"),
        (2059, "rf"),
        (3078, "lat_1"),
        (3079, "lat_2"),
        (3080, "lon_0"),
        (3081, "lat_0"),
        (3082, "x_0"),
        (3083, "y_0"),
        (3088, "lon_0"),
        (3089, "lat_0"),
        (3092, "k"),
        (3077, "to_meter"),
    ];
    let (_, method) = METHODS
        .into_iter()
        .find(|&(code, _)| key(keys, PROJECTION_METHOD) == Some(code))?;
    let mut proj = format!("+proj={method} +ellps=WGS84");
    for entry in keys
        .chunks_exact(4)
        .skip(1)
        .filter(|entry| entry[1] == Tag::GeoDoubleParamsTag.to_u16())
    {
        if let Some((_, name)) = PARAMETERS.iter().find(|(code, _)| *code == entry[0]) {
            proj += &format!(" +{name}={}", numbers.get(usize::from(entry[3]))?);
        }
    }
    Some(proj)
}

/// For x and for y: the step of a column, that of a row, and the origin.
fn placement(grid: &mut Grid) -> Result<[[f64; 3]; 2], Fault> {
    let tags = [
        Tag::ModelTransformationTag,
        Tag::ModelPixelScaleTag,
        Tag::ModelTiepointTag,
    ];
    let [matrix, scale, tie] = tags.map(|tag| grid.get_tag_f64_vec(tag).unwrap_or_default());
    match (&matrix[..], &scale[..], &tie[..]) {
        (&[xx, xy, _, x, yx, yy, _, y, ..], ..) => Ok([[xx, xy, x], [yx, yy, y]]),
        (_, &[width, height, ..], &[column, row, _, x, y, ..]) => Ok([
            [width, 0.0, x - column * width],
            // Rows run down the picture, and y runs up.
            [0.0, -height, y + row * height],
        ]),
        _ => Err(Fault::new(
            "it is a picture that does not say where it lies, and not a GeoTIFF",
        )),
    }
}
