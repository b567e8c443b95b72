//! The import preview's part for a layer of roads: which classes carry cars, and where the speeds are.

use egui::{RichText, Ui};

use crate::app::widgets;
use crate::base::quantity::{Length, UnitSystem};
use crate::base::wording::shortened;
use crate::import::{Layer, RoadChoices, SpeedUnit, class_lengths, ground_in, own_class_column};
use crate::study::Filter;

/// A column with more values than this is not listed.
const MOST_CLASSES: usize = 60;

/// The column of classes that is shown, with each value's length.
#[derive(Default)]
pub struct ClassList {
    layer: Option<usize>,
    column: Option<usize>,
    classes: Vec<(String, String)>,
}

impl ClassList {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        (index, layer): (usize, &Layer),
        choices: &mut RoadChoices,
        units: UnitSystem,
    ) {
        let names = &layer.table.columns;
        let mut has_changed = self.layer.replace(index) != Some(index);
        if has_changed {
            self.column = own_class_column(&layer.table);
        }
        ui.horizontal(|ui| {
            let label = |ui: &mut Ui, text| ui.label(RichText::new(text).size(12.0).weak());
            label(ui, "Classes");
            let columns = names
                .iter()
                .cloned()
                .enumerate()
                .map(|(column, name)| (Some(column), name));
            has_changed |= widgets::choice(
                ui,
                "Classes",
                112.0,
                &mut self.column,
                [(None, "–".to_owned())].into_iter().chain(columns),
            );
            label(ui, "Speeds");
            let columns = names.iter().map(|name| (Some(name.clone()), name.clone()));
            widgets::choice(
                ui,
                "Speeds",
                112.0,
                &mut choices.speed_column,
                [(None, "Automatic".to_owned())].into_iter().chain(columns),
            );
            let units =
                [SpeedUnit::Kmh, SpeedUnit::Mph].map(|unit| (Some(unit), unit.label().to_owned()));
            widgets::choice(
                ui,
                "Speed unit",
                112.0,
                &mut choices.speed_unit,
                [(None, "As signed there".to_owned())]
                    .into_iter()
                    .chain(units),
            );
        });
        // Measuring goes over the whole layer, so it is not done on every frame.
        if has_changed {
            self.measure(layer, units);
        }
        let Some(column) = self.column else { return };
        widgets::hint(
            ui,
            "Untick the classes that carry no cars, such as railways, paths and streams.",
        );
        ui.columns(3, |thirds| {
            for (index, (class, length)) in self.classes.iter().enumerate() {
                let filter = Filter::new(&names[column], class);
                let mut is_road = !choices.not_roads.contains(&filter);
                if thirds[index % 3]
                    .checkbox(&mut is_road, format!("{} · {length}", shortened(class, 20)))
                    .changed()
                {
                    choices.not_roads.retain(|other| *other != filter);
                    if !is_road {
                        choices.not_roads.push(filter);
                    }
                }
            }
        });
    }

    fn measure(&mut self, layer: &Layer, units: UnitSystem) {
        let crs = layer.system();
        let show = |length| {
            // With no coordinate system, the unit of the file's lengths is unknown.
            units.show(if crs.is_some() {
                Length::metres(length)
            } else {
                Length::File(length)
            })
        };
        let lengths = self
            .column
            .into_iter()
            .flat_map(|column| class_lengths(layer, column, ground_in(crs.as_ref())));
        self.classes = lengths
            .take(MOST_CLASSES)
            .map(|(class, length)| (class, show(length)))
            .collect();
    }
}
