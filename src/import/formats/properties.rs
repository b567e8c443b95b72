//! A feature's nested values as the flat cells of a row.

use serde_json::Value;

use crate::import::Fault;
use crate::import::table::RawTable;

/// Where Overture, Foursquare and Google keep what other tables have a plain column for.
const NESTED: [(&str, &str, &str); 9] = [
    ("taxonomy", "/primary", "taxonomy"),
    ("location", "/name", "name"),
    ("location", "/address", "address"),
    ("names", "/primary", "name"),
    ("categories", "/primary", "category"),
    ("brand", "/names/primary", "brand"),
    ("addresses", "/0/freeform", "address"),
    ("addresses", "/0/locality", "city"),
    ("fsq_category_labels", "/0", "category"),
];

/// Sets a cell of the table's last row. Any other list or object is kept as its JSON.
pub fn set(table: &mut RawTable, name: &str, value: &Value) -> Result<(), Fault> {
    let mut known = NESTED.iter().filter(|(own, ..)| *own == name).peekable();
    match value {
        Value::Null => Ok(()),
        // Yelp lists them in a text, and once did in an array. A filter finds any between semicolons.
        Value::String(list) if name == "categories" && !list.starts_with(['{', '[']) => {
            set_categories(table, list.split(", "))
        }
        Value::Array(list) if name == "categories" && list.iter().all(Value::is_string) => {
            set_categories(table, list.iter().filter_map(Value::as_str))
        }
        // GDAL writes nested values as JSON in a text.
        Value::String(text) if known.peek().is_some() && text.starts_with(['{', '[']) => {
            match serde_json::from_str(text) {
                Ok(nested) => set(table, name, &nested),
                Err(_) => table.set(name, text),
            }
        }
        Value::String(text) => table.set(name, text),
        _ if known
            .clone()
            .any(|(_, path, _)| value.pointer(path).is_some()) =>
        {
            for (_, path, plain) in known {
                let text = value
                    .pointer(path)
                    .and_then(Value::as_str)
                    .unwrap_or_default();
                // Foursquare's category is a path, "Dining and Drinking > Cafe", whose end says
                // most.
                table.set(plain, text.rsplit(" > ").next().unwrap_or(text))?;
            }
            Ok(())
        }
        other => table.set(name, &other.to_string()),
    }
}

fn set_categories<'a>(
    table: &mut RawTable,
    list: impl Iterator<Item = &'a str>,
) -> Result<(), Fault> {
    let list = list.collect::<Vec<_>>().join(";");
    table.set("categories", &list)?;
    table.set("category", &list)
}
