//! The bundled list of EPSG's and Esri's coordinate systems and their datums.
//! `assets/make_systems.py` writes it, and describes its lines.

use std::io::Read;
use std::sync::LazyLock;

use super::datum_shift::Shift;

static TEXT: LazyLock<String> = LazyLock::new(|| {
    let packed = include_bytes!("../../../assets/coordinate_systems.tsv.gz");
    let mut text = String::new();
    _ = flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text);
    text
});

/// The lines of one kind, without their mark.
fn lines(mark: &'static str) -> impl Iterator<Item = &'static str> {
    TEXT.lines().filter_map(move |line| line.strip_prefix(mark))
}

/// One coordinate system of the list.
pub struct Listed {
    code: &'static str,
    esri_name: &'static str,
    checksum: &'static str,
    datum: &'static str,
    /// Its projection and ellipsoid, with no shift.
    pub proj: &'static str,
}

impl Listed {
    fn all() -> impl Iterator<Item = Self> {
        lines("S\t").filter_map(|line| {
            let mut cells = line.split('\t');
            Some(Self {
                code: cells.next()?,
                esri_name: cells.next()?,
                checksum: cells.next()?,
                datum: cells.next()?,
                proj: cells.next()?,
            })
        })
    }

    /// EPSG's, or else Esri's.
    pub fn with_code(code: u32) -> Option<Self> {
        let code = code.to_string();
        Self::all().find(|listed| listed.code == code)
    }

    /// A `.prj` may keep a name after its numbers were edited, so the sum of those has to agree too.
    pub fn with_esri_name(name: &str, checksum: f64) -> Option<Self> {
        let agrees = |listed: &Self| {
            listed
                .checksum
                .parse()
                .is_ok_and(|own: f64| (own - checksum).abs() < 2e-3)
        };
        Self::all().find(|listed| listed.esri_name.eq_ignore_ascii_case(name) && agrees(listed))
    }

    pub fn shifts(&self) -> Vec<Shift> {
        self.datum
            .parse()
            .ok()
            .and_then(|datum| lines("D\t").nth(datum))
            .map(shifts_in)
            .unwrap_or_default()
    }
}

/// The shifts of the datum that has this name in EPSG's spelling or in Esri's.
pub fn shifts_of(datum: &str) -> Vec<Shift> {
    let letters = |name: &str| {
        name.replace(|c: char| !c.is_alphanumeric() && c != '+', "")
            .to_lowercase()
    };
    // Esri begins a datum's name with "D_", and writes underscores for spaces.
    let wanted = letters(datum.strip_prefix("D_").unwrap_or(datum));
    let is_named = |line: &&str| {
        line.split('\t')
            .take(1)
            .flat_map(|names| names.split('|'))
            .any(|name| letters(name) == wanted)
    };
    lines("D\t")
        .find(is_named)
        .map(shifts_in)
        .unwrap_or_default()
}

fn shifts_in(line: &str) -> Vec<Shift> {
    let shift = |cell: &str| {
        let numbers: Vec<f64> = cell
            .split(' ')
            .filter_map(|number| number.parse().ok())
            .collect();
        Some(Shift::new(numbers.try_into().ok()?))
    };
    line.split('\t').skip(1).filter_map(shift).collect()
}
