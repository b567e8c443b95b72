//! The manual, the sheet of keys and the credits. Each returns whether it stays open.

pub mod manual;

use egui::RichText;

use super::modal::{DialogChoice, modal};
use crate::app::action::Action;
use crate::app::theme::GAP;
use crate::app::widgets;
use crate::study::OSM_COPYRIGHT_URL;

const GESTURES: [(&str, &str); 10] = [
    ("Pan", "Drag, or arrow keys"),
    ("Zoom at the pointer", "Wheel or pinch"),
    ("Tag or untag a place", "Click"),
    ("Tag a box", "Shift+drag"),
    ("Move a place", "Select it with Inspect, and drag"),
    ("Put a candidate or a corner at the cross", "Space"),
    ("Move what is selected", "Shift+arrow keys"),
    ("What can be done here", "Right-click"),
    ("Select a match", "↑, ↓ and Enter in the search"),
    ("Next control, and press it", "Tab, Space"),
];

const CREDITS: [(&str, &str, &str); 11] = [
    (
        "Method",
        "Lin, Chen, Chiu, Lee and Wang, ISPRS IJGI 11(5):314, 2022",
        "https://doi.org/10.3390/ijgi11050314",
    ),
    (
        "Helsinki sample, tiles",
        "© OpenStreetMap contributors, ODbL",
        OSM_COPYRIGHT_URL,
    ),
    (
        "Downloaded maps",
        "Overture Maps Foundation",
        "https://docs.overturemaps.org/attribution",
    ),
    (
        "Downloaded people",
        "GHS-POP, European Commission, CC BY 4.0",
        "https://human-settlement.emergency.copernicus.eu",
    ),
    (
        "County and state outlines",
        "US Census Bureau, public domain",
        "https://www.census.gov/geographies/mapping-files.html",
    ),
    (
        "Coastline",
        "Natural Earth, public domain",
        "https://www.naturalearthdata.com",
    ),
    ("Towns", "GeoNames, CC BY 4.0", "https://www.geonames.org"),
    (
        "Coordinate systems",
        "The EPSG Dataset, © IOGP, through PROJ",
        "https://epsg.org/terms-of-use.html",
    ),
    (
        "Typeface",
        "Inter, © The Inter Project Authors, SIL Open Font License 1.1",
        "https://rsms.me/inter",
    ),
    ("Icons", "Phosphor Icons, MIT", "https://phosphoricons.com"),
    (
        "Fallback fonts",
        "egui's default fonts, under their own open licences",
        "https://github.com/emilk/egui",
    ),
];

pub fn shortcuts(ctx: &egui::Context) -> bool {
    let outcome = modal(ctx, "Keyboard and mouse", 700.0, &["Close"], |ui| {
        let keys = Action::all()
            .map(|action| (action.label(), action.shortcut_text(ctx)))
            .filter(|(_, keys)| !keys.is_empty());
        let rows: Vec<(String, String)> = GESTURES
            .iter()
            .map(|&(what, how)| (what.to_owned(), how.to_owned()))
            .chain(keys)
            .collect();
        ui.spacing_mut().item_spacing = egui::vec2(32.0, 2.0);
        ui.spacing_mut().interact_size.y = 20.0;
        ui.columns(2, |halves| {
            for (ui, rows) in halves.iter_mut().zip(rows.chunks(rows.len().div_ceil(2))) {
                for (what, how) in rows {
                    widgets::field(ui, what, |ui| {
                        ui.label(RichText::new(how).size(12.0).weak())
                    });
                }
            }
        });
        true
    });
    outcome == DialogChoice::Open
}

pub fn about(ctx: &egui::Context) -> bool {
    let outcome = modal(
        ctx,
        concat!("Cornerlot ", env!("CARGO_PKG_VERSION")),
        560.0,
        &["Close"],
        |ui| {
            ui.label("Where to open the next store: the exact best point on any road.");
            widgets::hint(
                ui,
                "Free software, under the MIT licence or the Apache License 2.0, as you choose.",
            );
            ui.add_space(GAP);
            egui::Grid::new("credits")
                .spacing([16.0, 0.0])
                .show(ui, |ui| {
                    for (what, credit, url) in CREDITS {
                        ui.label(RichText::new(what).size(12.0).weak());
                        ui.hyperlink_to(RichText::new(credit).size(12.0), url)
                            .on_hover_text(url);
                        ui.end_row();
                    }
                });
            ui.add_space(GAP);
            widgets::hint(
                ui,
                "Helsinki's customers and people, and the roads, stores, shops and people of the \
                 built-in San Diego, are synthetic.",
            );
            true
        },
    );
    outcome == DialogChoice::Open
}
