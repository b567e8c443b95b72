//! A coordinate system in PROJJSON, as GeoParquet states it.

use serde_json::Value;

/// Its code, or with none, the same system in WKT. `None` means longitude and latitude.
/// One that is not understood gives its name, which will not parse, so the user is asked for the system.
pub fn definition(crs: &Value) -> Option<String> {
    let by_code = || {
        let id = if crs["id"].is_null() {
            &crs["ids"][0]
        } else {
            &crs["id"]
        };
        Some(format!(
            "{}:{}",
            id["authority"].as_str()?,
            id["code"].to_string().trim_matches('"')
        ))
    };
    let wrapped = [&crs["source_crs"], &crs["components"][0]]
        .into_iter()
        .find(|inner| inner.is_object());
    by_code()
        .or_else(|| definition(wrapped?))
        .or_else(|| wkt(crs))
        .or(crs.as_str().or(crs["name"].as_str()).map(str::to_owned))
}

fn geographic(crs: &Value) -> Option<String> {
    let datum = if crs["datum"].is_null() {
        &crs["datum_ensemble"]
    } else {
        &crs["datum"]
    };
    let ellipsoid = &datum["ellipsoid"];
    let radius = ellipsoid["semi_major_axis"].as_f64()?;
    let flattening = ellipsoid["inverse_flattening"]
        .as_f64()
        .or_else(|| Some(radius / (radius - ellipsoid["semi_minor_axis"].as_f64()?)))?;
    // Another prime meridian would need units of its own.
    if !datum["prime_meridian"].is_null() {
        return None;
    }
    Some(format!(
        r#"GEOGCS[{},DATUM[{},SPHEROID["",{radius},{flattening}]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]"#,
        crs["name"], datum["name"]
    ))
}

fn wkt(crs: &Value) -> Option<String> {
    if crs["type"] != "ProjectedCRS" {
        return geographic(crs);
    }
    let size = |unit: &Value| unit["conversion_factor"].as_f64().unwrap_or(1.0);
    let unit = size(&crs["coordinate_system"]["axis"][0]["unit"]);
    let conversion = &crs["conversion"];
    let mut parameters = String::new();
    for parameter in conversion["parameters"].as_array()? {
        let is_length = parameter["unit"] == "metre" || parameter["unit"]["type"] == "LinearUnit";
        let value = parameter["value"].as_f64()?
            * if is_length {
                size(&parameter["unit"]) / unit
            } else {
                1.0
            };
        parameters += &format!("PARAMETER[{},{value}],", parameter["name"]);
    }
    Some(format!(
        r#"PROJCS[{},{},PROJECTION[{}],{parameters}UNIT["unit",{unit}]]"#,
        crs["name"],
        geographic(&crs["base_crs"])?,
        conversion["method"]["name"]
    ))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::engine::network::Position;
    use crate::import::Crs;

    #[test]
    fn a_projection_with_no_id_is_read_from_its_parameters() {
        let names = [
            "Latitude of natural origin",
            "Longitude of natural origin",
            "Scale factor at natural origin",
            "False easting",
            "False northing",
        ];
        let parameters: Vec<_> = names
            .iter()
            .zip([0.0, -81.0, 0.9996, 500_000.0, 0.0])
            .map(|(name, value)| json!({"name": name, "value": value}))
            .collect();
        let ellipsoid =
            json!({"semi_major_axis": 6_378_137, "inverse_flattening": 298.257_223_563});
        let crs = json!({"type": "ProjectedCRS", "name": "Ours", "base_crs": {"name": "WGS 84", "datum": {"name": "WGS 84", "ellipsoid": ellipsoid}},
            "conversion": {"method": {"name": "Transverse Mercator"}, "parameters": parameters}});
        let point = Position::new(322_000.0, 4_441_000.0);
        let [ours, listed] = [super::definition(&crs).unwrap(), "EPSG:32617".to_owned()]
            .map(|text| text.parse::<Crs>().unwrap().to_degrees()(point).unwrap());
        assert!(
            (ours.x - listed.x).hypot(ours.y - listed.y) < 1e-7,
            "{ours:?}"
        );
    }
}
