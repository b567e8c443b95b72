//! Starting a question of one's own: on this map, on another town, or from files.

use super::modal::{DialogChoice, line, modal};
use crate::app::command::Commands;
use crate::app::theme::GAP;
use crate::app::view::View;
use crate::app::widgets;
use crate::base::wording::grouped;
use crate::download::{MOST_MEGABYTES, Region};
use crate::session::{Command, Finder, Found, OnChoosing, StudySource};

/// What has been typed so far.
#[derive(Default)]
pub struct NewQuestion {
    title: String,
    town: String,
    found: Vec<Found>,
}

impl NewQuestion {
    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let mut source = None;
        let mut wants_files = false;
        let has_town = !self.town.trim().is_empty();
        let best = self.found.iter().find_map(|found| match found.way {
            OnChoosing::Download(town) => Some((found.name.clone(), Region::of_town(&town))),
            OnChoosing::Go(_) => None,
        });
        let start = match &best {
            Some((name, _)) => format!("Download {name}"),
            None if has_town => "Download".to_owned(),
            None => "Start on this map".to_owned(),
        };
        let outcome = modal(ctx, "New study", 420.0, &[&start, "Cancel"], |ui| {
            widgets::caption(ui, "To start on another town");
            if line(ui, &mut self.town, "Name of a town").changed() {
                self.found = Finder::default().find(&self.town, None);
            }
            for found in &self.found {
                let OnChoosing::Download(town) = found.way else {
                    continue;
                };
                let region = Region::of_town(&town);
                if widgets::table_row(ui, &found.name, &[(&region.size(), 80.0)], false).clicked() {
                    source = Some(StudySource::Area(region));
                }
            }
            let is_offline = view.session.services.is_offline();
            if has_town && is_offline {
                widgets::hint(ui, "Nothing can be downloaded with --offline.");
            } else if best.is_some() {
                widgets::hint(
                    ui,
                    format!(
                        "Roads, places and people. A download stops if it would pass {} MB.",
                        grouped(MOST_MEGABYTES as usize)
                    ),
                );
            } else if has_town {
                widgets::hint(ui, "No town of 1,000 people or more begins so.");
            }
            ui.add_space(GAP);
            widgets::caption(ui, "To start from your own files");
            wants_files = ui.button("Open roads and places…").clicked();
            ui.add_space(GAP);
            widgets::caption(ui, "Title, if you want one");
            widgets::text_box(ui, &mut self.title, "A title for it", f32::INFINITY);
            if has_town {
                best.is_some()
            } else {
                view.study().is_some()
            }
        });
        if let DialogChoice::Chose(_) = outcome {
            source = match best {
                Some((_, region)) => Some(StudySource::Area(region)),
                None => view
                    .study()
                    .map(|study| StudySource::SameMap(Box::new(study.clone()))),
            };
        }

        let is_done = wants_files || source.is_some();
        if is_done {
            out.send(Command::New(
                source,
                Some(self.title.trim().to_owned()).filter(|title| !title.is_empty()),
            ));
        }
        outcome == DialogChoice::Open && !is_done
    }
}
