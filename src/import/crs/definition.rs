//! The many ways in which a coordinate system is written: a code, WKT, a PROJ string or a Python dict.

use super::catalogue::{Listed, shifts_of};
use super::datum_shift::Shift;

/// A PROJ string, and the shifts of its datum if the string has none of its own.
pub type Definition = (String, Vec<Shift>);

/// What proj4wkt calls the projections that Esri has its own names for.
const ESRI_METHODS: [(&str, &str); 3] = [
    ("\"Double_Stereographic\"", "\"Oblique_Stereographic\""),
    ("\"Gauss_Kruger\"", "\"Transverse_Mercator\""),
    ("\"Cassini\"", "\"Cassini_Soldner\""),
];

pub fn read(text: &str) -> Option<Definition> {
    if text.contains('[') {
        return from_wkt(text);
    }
    let text = if text.starts_with('{') {
        from_dict(text)
    } else {
        text.to_owned()
    };
    let named = text
        .split_whitespace()
        .find(|part| part.starts_with("+init="))
        .unwrap_or(&text);
    // In `EPSG:7415+5709`, the second code is that of the heights.
    let code = named
        .rsplit([':', '/'])
        .next()?
        .split('+')
        .next()?
        .trim()
        .parse();
    match code {
        Ok(code) if !named.starts_with("+proj") => from_code(code),
        // PROJ shifts NAD27 by grid files, which are not bundled, so the listed shifts stand in.
        _ if text.contains("+datum=NAD27") => Some((
            text.replace("+datum=NAD27", "+ellps=clrk66"),
            shifts_of("North_American_1927"),
        )),
        _ => text.starts_with('+').then(|| (text.clone(), Vec::new())),
    }
}

fn from_code(code: u32) -> Option<Definition> {
    // Google's and Esri's older codes for Web Mercator.
    let listed = Listed::with_code(if matches!(code, 900_913 | 102_100) {
        3857
    } else {
        code
    })?;
    Some((listed.proj.to_owned(), listed.shifts()))
}

/// `{'proj': 'utm', 'zone': 32}` as a PROJ string.
fn from_dict(text: &str) -> String {
    let bare = text.replace(['{', '}', '\'', '"'], "");
    let entries = bare.split(',').filter_map(|entry| entry.split_once(':'));
    let part = |(key, value): (&str, &str)| match value.trim() {
        "False" => String::new(),
        "True" => format!("+{} ", key.trim()),
        value => format!("+{}={value} ", key.trim()),
    };
    entries.map(part).collect()
}

fn from_wkt(whole: &str) -> Option<Definition> {
    // Far more than any real system has. It bounds how deep the parser can be sent.
    if whole.matches('[').count() > 400 {
        return None;
    }
    let wkt = horizontal_part(whole)?;
    let compact: String = wkt.split_whitespace().collect();
    // Web Mercator projects as if on a sphere, so its parameters alone would mislead.
    if [
        "Mercator_Auxiliary_Sphere",
        "Pseudo-Mercator",
        "Pseudo_Mercator",
    ]
    .iter()
    .any(|name| compact.contains(name))
    {
        return from_code(3857);
    }
    // The system's own code closes the text; the ones before it belong to its parts.
    let own_code = compact
        .rsplit_once("[\"EPSG\",")
        .map(|(_, rest)| rest)
        .filter(|rest| rest.matches(']').count() == 2);
    if let Some(known) = own_code
        .and_then(|rest| rest.trim_matches(['"', ']']).parse().ok())
        .and_then(from_code)
    {
        return Some(known);
    }
    let has_own_shift = compact.contains("TOWGS84");
    if let Some(listed) = Listed::with_esri_name(wkt.split('"').nth(1)?, checksum(&compact))
        && !has_own_shift
    {
        return Some((listed.proj.to_owned(), listed.shifts()));
    }
    let renamed = ESRI_METHODS
        .iter()
        .fold(wkt.to_owned(), |wkt, (esri, usual)| {
            wkt.replace(esri, usual)
        });
    let proj = proj4wkt::wkt_to_projstring(wkt)
        .or_else(|_| proj4wkt::wkt_to_projstring(&renamed))
        .ok()?;
    if has_own_shift {
        return Some((proj, Vec::new()));
    }
    let unshifted: Vec<&str> = proj
        .split_whitespace()
        .filter(|part| !part.starts_with("+towgs84"))
        .collect();
    let datum = compact
        .split_once("DATUM[\"")
        .and_then(|(_, rest)| rest.split('"').next());
    Some((
        unshifted.join(" "),
        datum.map(shifts_of).unwrap_or_default(),
    ))
}

/// The first system of x and y, without the system of heights that may follow it or be wrapped up with it.
fn horizontal_part(wkt: &str) -> Option<&str> {
    let starts = ["PROJCS[", "PROJCRS[", "GEOGCS[", "GEOGCRS[", "GEODCRS["]
        .iter()
        .filter_map(|word| wkt.find(word));
    let part = &wkt[starts.min()?..];
    let mut depth = 0;
    let mut is_quoted = false;
    let end = part.bytes().position(|byte| {
        is_quoted ^= byte == b'"';
        if !is_quoted {
            depth += i32::from(byte == b'[') - i32::from(byte == b']');
        }
        !is_quoted && byte == b']' && depth == 0
    })?;
    Some(&part[..=end])
}

/// The sum of the sizes of the parameters and the units.
fn checksum(compact: &str) -> f64 {
    let value = |rest: &str| {
        rest.split_once("\",")?
            .1
            .split([']', ','])
            .next()?
            .parse::<f64>()
            .ok()
    };
    ["PARAMETER[", "UNIT["]
        .iter()
        .flat_map(|word| compact.split(word).skip(1))
        .filter_map(value)
        .map(f64::abs)
        .sum()
}
