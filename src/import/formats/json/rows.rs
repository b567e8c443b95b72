//! Plain JSON, such as a store locator's: the longest list of objects in it is the table.

use crate::import::table::{Notation, TableBuilder};
use serde_json::{Map, Value};

use crate::import::{Fault, Layer};

pub fn read(text: &str) -> Result<Layer, Fault> {
    let values = serde_json::Deserializer::from_str(text)
        .into_iter()
        .collect::<Result<Vec<Value>, _>>();
    let whole = Value::Array(values.map_err(|why| Fault::damaged("JSON", why))?);
    if let Some(rows) = whole[0]
        .as_array()
        .filter(|rows| rows.len() > 1 && rows.iter().all(Value::is_array))
    {
        return of_lists(rows);
    }
    let mut layer = Layer::default();
    for (row, number) in longest_list(&whole).into_iter().zip(1..) {
        layer.table.begin_row(number);
        let mut cells = Vec::new();
        flatten(row, "", &mut cells);
        for (name, value) in cells {
            crate::import::formats::properties::set(&mut layer.table, &name, value)?;
        }
    }
    if layer.table.columns.is_empty() {
        Err(Fault::new(
            "it is JSON with no features and no list of rows",
        ))
    } else {
        Ok(layer)
    }
}

/// A header and its rows, each a list, as the US Census's API sends them.
fn of_lists(rows: &[Value]) -> Result<Layer, Fault> {
    let mut builder = TableBuilder::default();
    for (row, number) in rows.iter().zip(1..) {
        let text = |cell: &Value| match cell {
            Value::String(text) => text.clone(),
            Value::Null => String::new(),
            other => other.to_string(),
        };
        let cells: Vec<String> = row.as_array().into_iter().flatten().map(text).collect();
        builder.add(number, cells.iter().map(String::as_str).enumerate())?;
    }
    Ok(Layer {
        table: builder.finish(Notation::Point)?,
        ..Layer::default()
    })
}

/// The rows may also be the values of an object, under their ids.
fn longest_list(value: &Value) -> Vec<&Map<String, Value>> {
    let items: Vec<&Value> = match value {
        Value::Array(items) => items.iter().collect(),
        Value::Object(fields) => fields.values().collect(),
        _ => return Vec::new(),
    };
    let own: Vec<_> = items.iter().filter_map(|item| item.as_object()).collect();
    let are_alike = own.len() == items.len()
        && own
            .windows(2)
            .all(|pair| pair[0].keys().next() == pair[1].keys().next());
    if own.len() > 1 && (value.is_array() || are_alike) {
        return own;
    }
    let inner = items
        .into_iter()
        .map(longest_list)
        .max_by_key(Vec::len)
        .unwrap_or_default();
    if inner.is_empty() && value.is_array() {
        own
    } else {
        inner
    }
}

/// A nested field goes by its own name, or if that is taken, by its path.
fn flatten<'a>(fields: &'a Map<String, Value>, path: &str, cells: &mut Vec<(String, &'a Value)>) {
    for (name, value) in fields.iter().filter(|(_, value)| !value.is_object()) {
        let is_taken = cells.iter().any(|(own, _)| own == name);
        // A bare pair of numbers is in GeoJSON's order.
        match value.as_array().map(Vec::as_slice) {
            Some([x, y]) if name == "coordinates" && x.is_number() => {
                cells.extend([("lon".to_owned(), x), ("lat".to_owned(), y)])
            }
            _ => cells.push((
                if is_taken {
                    format!("{path}{name}")
                } else {
                    name.clone()
                },
                value,
            )),
        }
    }
    // Nested fields come second, so that the outer ones keep the plain names.
    for (name, inner) in fields
        .iter()
        .filter_map(|(name, value)| Some((name, value.as_object()?)))
    {
        flatten(inner, &format!("{path}{name}."), cells);
    }
}
